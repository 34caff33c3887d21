// What the real UiAutomator2 and XCUITest drivers accept, read from their own code.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';

export const ciCache = process.env.RNBG_CI_CACHE ?? join(homedir(), '.cache', 'rnbg-ci');
const folder = join(ciCache, 'appium-drivers');

export const hasRealDrivers = existsSync(join(folder, 'versions'));

const ENTRY = `
  export { executeMethodMap as androidMethods } from './appium-uiautomator2-driver/execute-method-map.js';
  export { default as androidConstraints } from './appium-uiautomator2-driver/constraints.js';
  export { executeMethodMap as iosMethods } from './appium-xcuitest-driver/execute-method-map.js';
  export { desiredCapConstraints as iosConstraints } from './appium-xcuitest-driver/desired-caps.js';`;

const ANDROID_DRIVER = `
  import { executeMethodMap } from './appium-android-driver/execute-method-map.js';
  export { ANDROID_DRIVER_CONSTRAINTS as commonCapConstraints } from './appium-android-driver/constraints.js';
  export const AndroidDriver = { executeMethodMap };`;

// The tables need nothing from the drivers' own dependencies, which are not installed.
const ANYTHING = `
  const anything = new Proxy(function () {}, { get: () => anything, apply: () => anything });
  module.exports = Object.create(anything);`;

const withoutDependencies = {
  name: 'without-dependencies',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]|\/helpers\/index\.js$/ }, ({ path }) => ({
      path,
      namespace: 'absent',
    }));
    bundler.onLoad({ filter: /./, namespace: 'absent' }, ({ path }) => ({
      contents: path === 'appium-android-driver' ? ANDROID_DRIVER : ANYTHING,
      resolveDir: folder,
    }));
  },
};

export async function readRealDrivers() {
  const { outputFiles } = await build({
    stdin: { contents: ENTRY, resolveDir: folder },
    ...{ bundle: true, format: 'iife', globalName: 'tables', write: false, plugins: [withoutDependencies] },
  });
  const tables = new Function(`${outputFiles[0].text}; return tables;`)();
  return {
    android: { methods: tables.androidMethods, constraints: tables.androidConstraints },
    ios: { methods: tables.iosMethods, constraints: tables.iosConstraints },
  };
}

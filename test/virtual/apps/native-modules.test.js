import { expect, test } from 'vitest';
import { rnbg, runScenario } from '../../support/cli.js';
import { folderWith } from '../../support/folders.js';
import { logsIn, packageFiles, scenarioFile } from './support.js';

const libraries = {
  ...packageFiles('camera', {
    'index.js': `import { NativeModules, NativeEventEmitter } from 'react-native';
      const { shoot } = NativeModules.Camera;
      new NativeEventEmitter(NativeModules.Camera).addListener('shot', () => {});
      export { shoot };`,
  }),
  ...packageFiles('eager', {
    'index.js': `import { TurboModuleRegistry } from 'react-native';
      TurboModuleRegistry.getEnforcing('Eager').install();
      export const work = () => 'real';`,
  }),
  ...packageFiles('expo-thing', {
    'index.js': `import { requireNativeModule } from 'expo';
      export const { readAsync } = requireNativeModule('ExpoThing');`,
  }),
  'index.js': `
    import { shoot } from 'camera';
    import { work } from 'eager';
    import { readAsync } from 'expo-thing';
    (async () => {
      for (const use of [shoot, work, readAsync]) {
        try { console.log('gave ' + await use()); } catch (error) { console.log('failed: ' + error.message); }
      }
    })();`,
};

const outcomes = async (cwd) => (await logsIn(cwd)).filter((line) => /^(gave|failed)/.test(line));

test('an unmodelled module lets the app load, and fails by name when it is used', async () => {
  expect(await outcomes(folderWith({ ...libraries, ...scenarioFile() }))).toEqual([
    expect.stringMatching(/^failed: Camera\.shoot .* Map "Camera" .*`mocks` in rnbg\.config\.yaml/),
    expect.stringMatching(/^failed: eager\.work .*Eager\.install.* Map "eager" /),
    expect.stringMatching(/^failed: ExpoThing\.readAsync .* Map "ExpoThing" /),
  ]);
});

test('mocks stand in for a native module or a package', async () => {
  const cwd = folderWith({
    ...libraries,
    ...scenarioFile(),
    'rnbg.config.yaml':
      'mocks:\n  Camera: mocks/camera.ts\n  eager: mocks/eager.js\n  ExpoThing: mocks/thing.js\n',
    'mocks/camera.ts': "export default { shoot: (): string => 'photo' };",
    'mocks/eager.js': "export const work = () => 'mock';",
    'mocks/thing.js': "exports.readAsync = async () => 'thing';",
  });
  expect(await outcomes(cwd)).toEqual(['gave photo', 'gave mock', 'gave thing']);
});

test("a package's own error on import still crashes the app", async () => {
  const files = packageFiles('broken', { 'index.js': "throw new Error('really broken');" });
  const cwd = folderWith({ ...files, 'index.js': "import 'broken';", ...scenarioFile() });
  await expect(logsIn(cwd)).rejects.toThrow('really broken');
});

test('an app that calls an unmodelled module while it loads fails with its name', async () => {
  const app = "require('react-native').NativeModules.Analytics.start();";
  const result = await runScenario({ steps: ['launchApp'] }, { app });
  expect(result.status).toBe('failed');
  expect(JSON.stringify(result.steps)).toContain('Analytics.start cannot be used');
});

async function notesOf(app, files) {
  const cwd = folderWith({ ...libraries, ...files, 'index.js': app, ...scenarioFile() });
  const { stdout } = await rnbg(['run', 'scenario.json', '--device', 'virtual-android'], { cwd });
  return stdout.split('\n').filter((line) => /^ +note .*`mocks`/.test(line));
}

test('a use that the app catches is still shown, once, with the package to mock', async () => {
  const files = packageFiles('@acme/photos', {
    'index.js': "import { shoot } from 'camera'; export const take = () => [shoot()];",
  });
  const app = "import { take } from '@acme/photos'; for (const _ of [1, 2]) try { take(); } catch {}";
  expect(await notesOf(app, files)).toEqual([expect.stringMatching(/Camera\.shoot.* Map "camera" /)]);
});

test('an import alone is not noted', async () => {
  expect(await notesOf("import 'camera'; import 'eager';")).toEqual([]);
});

test.each([
  ['cloud', [expect.stringMatching(/cloud threw, .* Cloud\. Map "cloud" /)]],
  ['pure', []],
])('when %s fails in words of its own', async (name, expected) => {
  const fails = "export function connect() { throw new Error('no default app'); }";
  const files = {
    ...packageFiles('cloud', { 'index.js': `require('react-native').NativeModules.Cloud; ${fails}` }),
    ...packageFiles('pure', { 'index.js': fails }),
  };
  const app = `import 'cloud'; import { connect } from '${name}'; connect();`;
  expect(await notesOf(app, files)).toEqual(expected);
});

test('a keyboard provider can attach its handlers', async () => {
  const app = `import { NativeModules } from 'react-native';
    import { useEvent } from 'react-native-reanimated';
    useEvent().workletEventHandler.registerForEvents(1);
    console.log(NativeModules.KeyboardController.getConstants().keyboardBorderRadius);`;
  expect(await logsIn(folderWith({ 'index.js': app, ...scenarioFile() }))).toEqual(['0']);
});

test('crash reports are taken, and a library may define a global', async () => {
  const app = `import { NativeModules } from 'react-native';
    import { polyfillGlobal } from 'react-native/Libraries/Utilities/PolyfillFunctions';
    polyfillGlobal('answer', () => 42);
    NativeModules.RNSentry.initNativeSdk({}).then((ready) => console.log(ready, answer));`;
  expect(await logsIn(folderWith({ 'index.js': app, ...scenarioFile() }))).toEqual(['true 42']);
});

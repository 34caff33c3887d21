import { expect, test } from 'vitest';
import { runScenario } from '../../support/cli.js';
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

import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { adbPath, startRig } from '../android/rig/index.js';
import { rnbg, rnbgJson } from '../support/cli.js';
import { folderWith } from '../support/folders.js';
import { describeWith } from '../support/requirements.js';
import { androidSdk, needsAndroidSdk } from './tools.js';

describeWith({ ...needsAndroidSdk, adb: adbPath }, 'installing the harness through the real adb', () => {
  let rig, env;

  beforeAll(async () => {
    rig = await startRig();
    for (const name of ['build-tools', 'platforms'])
      symlinkSync(join(androidSdk, name), join(rig.env.ANDROID_HOME, name));
    env = { ...rig.env, PATH: process.env.PATH };
  });
  afterAll(() => rig?.stop());

  async function deviceWithoutHarness() {
    const device = await rig.attach({ installed: false });
    onTestFinished(device.detach);
    return device;
  }

  test('harness install puts it on the only device', async () => {
    const device = await deviceWithoutHarness();
    const { json, exitCode } = await rnbgJson(['harness', 'install', 'android'], { env });
    expect(json).toMatchObject({ path: expect.stringMatching(/\.apk$/), devices: [{ id: device.serial }] });
    expect([exitCode, device.installed]).toEqual([0, true]);
  });

  test('run installs it when it is absent, and says so', async () => {
    const device = await deviceWithoutHarness();
    const cwd = folderWith({
      's.json': JSON.stringify({ name: 's', steps: [{ assertState: 'notRunning' }] }),
    });
    const { exitCode, stdout } = await rnbg(['run', 's.json', '--device', device.serial], { env, cwd });
    expect(stdout).toContain('rnbg builds and installs it');
    expect([exitCode, device.installed]).toEqual([0, true]);
  });

  test('an install that the device refuses exits 3 with its reason', async () => {
    const device = await deviceWithoutHarness();
    device.install = () => 'Failure [INSTALL_FAILED_UPDATE_INCOMPATIBLE: signatures do not match]\n';
    const { exitCode, stderr } = await rnbg(['harness', 'install', 'android'], { env });
    expect(exitCode).toBe(3);
    expect(stderr).toContain('INSTALL_FAILED_UPDATE_INCOMPATIBLE');
  });
});

test.each([
  [['ios'], 3, 'There is no ios device'],
  [['android', '--device', 'virtual'], 2, 'has its harness built in'],
])('harness install %j does not settle for the virtual device', async (args, exitCode, message) => {
  expect(await rnbg(['harness', 'install', ...args])).toMatchObject({
    exitCode,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

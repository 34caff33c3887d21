import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { beforeAll, describe, expect, test } from 'vitest';
import { findAndroidSdk } from '../../src/harness/android-sdk.ts';
import { rnbg, rnbgJson } from '../support/cli.js';
import { folderWith } from '../support/folders.js';
import { describeWith } from '../support/requirements.js';
import { androidSdk, needsAndroidSdk } from './tools.js';

const BUILD = ['harness', 'build', 'android'];
const TOOLS = ['aapt2', 'zipalign', 'lib/d8.jar', 'lib/apksigner.jar'];

describeWith(needsAndroidSdk, 'rnbg harness build android', () => {
  const tool = async (name, ...args) =>
    (await execa(join(androidSdk, 'build-tools', '35.0.0', name), args)).stdout;
  const signerOf = async (apk) =>
    /certificate SHA-256 digest: (\w+)/.exec(await tool('apksigner', 'verify', '--print-certs', apk))[1];
  let env, builds, apk;

  beforeAll(async () => {
    const home = join(folderWith(), "a user's home");
    mkdirSync(home);
    symlinkSync(androidSdk, join(home, 'Android SDK'));
    env = {
      PATH: process.env.PATH,
      ANDROID_HOME: join(home, 'Android SDK'),
      RNBG_CACHE_DIR: join(home, 'the cache'),
      RNBG_STATE_DIR: join(home, 'the state'),
    };
    builds = await Promise.all([rnbg(BUILD, { env }), rnbg(BUILD, { env })]);
    apk = builds[0].stdout;
  }, 300_000);

  test('two builds at once, in paths with spaces, end with the same APK and leave nothing else', () => {
    expect(builds).toMatchObject([0, 1].map(() => ({ exitCode: 0, stdout: apk, stderr: '' })));
    expect(readdirSync(join(env.RNBG_CACHE_DIR, 'harness'))).toHaveLength(1);
    expect(readdirSync(env.RNBG_STATE_DIR)).toEqual(['harness-key']);
  });

  test('the APK is signed, aligned, and has its resource table uncompressed, as Android 11 demands', async () => {
    expect(await tool('apksigner', 'verify', '--verbose', apk)).toMatch(/^Verified using v2 scheme.*true$/m);
    expect(await tool('zipalign', '-c', '-v', '4', apk)).toMatch(/resources\.arsc \(OK\)/);
  });

  test('its manifest says what the app is and needs', async () => {
    const badging = await tool('aapt2', 'dump', 'badging', apk);
    expect(badging).toMatch(/^package: name='dev.rnbg.harness' .*versionName='[^']*-native'/);
    for (const line of ["sdkVersion:'24'", "targetSdkVersion:'36'", 'application-debuggable'])
      expect(badging).toContain(line);
    expect(badging).toContain("launchable-activity: name='dev.rnbg.harness.MainActivity'");
    for (const name of [
      'INTERNET',
      'ACCESS_NETWORK_STATE',
      'RECEIVE_BOOT_COMPLETED',
      'FOREGROUND_SERVICE_DATA_SYNC',
    ])
      expect(badging).toContain(`'android.permission.${name}'`);
    const manifest = await tool('aapt2', 'dump', 'xmltree', '--file', 'AndroidManifest.xml', apk);
    expect(manifest).toMatch(/scheme\(\w+\)="rnbg-harness"/);
    expect(manifest).toMatch(/foregroundServiceType\(\w+\)=0x0*1$/m);
    expect(manifest).toMatch(/networkSecurityConfig\(\w+\)=@/);
    expect(manifest).not.toContain('usesCleartextTraffic');
  });

  test('its dex holds each class that the manifest names, and no lambda that Android 7 cannot run', async () => {
    const dump = await tool('dexdump', '-d', apk);
    for (const name of ['HarnessApplication', 'MainActivity', 'HarnessJobService', 'UploadService'])
      expect(dump).toContain(`Class descriptor  : 'Ldev/rnbg/harness/${name};'`);
    expect(dump).not.toContain('invoke-custom');
  });

  test('a later build comes from the cache, and --output names a file or a folder', async () => {
    const cwd = folderWith({ 'old.apk': 'old' });
    const toFile = await rnbgJson([...BUILD, '--output', 'old.apk', '--verbose'], { env, cwd });
    expect(toFile.json).toEqual({ platform: 'android', path: join(cwd, 'old.apk') });
    expect(toFile.stderr).not.toContain('aapt2');
    expect(readFileSync(toFile.json.path)).toEqual(readFileSync(apk));
    const toFolder = await rnbg([...BUILD, '--output', 'new/folder'], { env, cwd });
    expect(toFolder.stdout).toBe(join(cwd, 'new', 'folder', 'rnbg-harness.apk'));
    expect(existsSync(toFolder.stdout)).toBe(true);
  });

  test('an --output that cannot be written exits 2', async () => {
    const { exitCode, stderr } = await rnbg([...BUILD, '--output', 'file/a.apk'], {
      env,
      cwd: folderWith({ file: '' }),
    });
    expect(exitCode).toBe(2);
    expect(stderr).toMatch(/Cannot write .*a\.apk/);
  });

  test('other tools give another build, signed with the same key', async () => {
    const rebuilt = await rnbg(BUILD, { env: { ...env, ANDROID_HOME: androidSdk } });
    expect(rebuilt.stdout).not.toBe(apk);
    expect(await signerOf(rebuilt.stdout)).toBe(await signerOf(apk));
  });

  test('a tool that fails exits 3 with its output, and caches nothing', async () => {
    const sdk = sdkWith(['35.0.0'], ['android-35']);
    const aapt2 = join(sdk, 'build-tools', '35.0.0', 'aapt2');
    rmSync(aapt2);
    writeFileSync(aapt2, '#!/bin/sh\necho out of luck >&2\nexit 7\n', { mode: 0o755 });
    const cache = folderWith();
    const { exitCode, stderr } = await rnbg(BUILD, {
      env: { ...env, ANDROID_HOME: sdk, RNBG_CACHE_DIR: cache },
    });
    expect(exitCode).toBe(3);
    expect(stderr).toMatch(/aapt2 compile failed with exit code 7[^]*out of luck/);
    expect(readdirSync(join(cache, 'harness'))).toEqual([]);
  });
});

/** The shape of an SDK, with empty files. */
function sdkWith(buildTools, platforms, without = []) {
  const paths = [
    ...buildTools.flatMap((version) => TOOLS.map((tool) => `build-tools/${version}/${tool}`)),
    ...platforms.map((name) => `platforms/${name}/android.jar`),
  ];
  return folderWith(
    Object.fromEntries(paths.filter((path) => !without.includes(path)).map((path) => [path, ''])),
  );
}

describe('finding the tools', () => {
  test.each([
    [
      ['9.0.0', '34.0.0', '36.1.0', '36.0.0'],
      ['android-34', 'android-36', 'android-36.1', 'android-Baklava'],
      '36.1.0',
      'android-36.1',
    ],
    [['34.0.0'], ['android-34', 'android-36'], '34.0.0', 'android-34'],
    [['34.0.0'], ['android-33', 'android-35', 'android-36'], '34.0.0', 'android-35'],
    [['35.0.0', '37.0.0'], ['android-35'], '35.0.0', 'android-35'],
  ])('among build-tools %j and %j it takes %s and %s', (buildTools, platforms, version, platform) => {
    const sdk = sdkWith(buildTools, platforms, ['build-tools/37.0.0/lib/d8.jar']);
    expect(findAndroidSdk({ ANDROID_SDK_ROOT: sdk })).toMatchObject({
      d8: join(sdk, 'build-tools', version, 'lib', 'd8.jar'),
      androidJar: join(sdk, 'platforms', platform, 'android.jar'),
    });
  });

  test("with no variable it looks in Android Studio's folder", () => {
    const home = folderWith();
    const sdk = join(home, process.platform === 'darwin' ? 'Library/Android/sdk' : 'Android/Sdk');
    cpSync(sdkWith(['36.0.0'], ['android-36']), sdk, { recursive: true });
    expect(findAndroidSdk({ HOME: home, LOCALAPPDATA: home }).androidJar).toContain(sdk);
  });

  test.each([
    ['an SDK', () => undefined, /ANDROID_HOME is not set[^]*sdkmanager/],
    ['the folder', () => join(folderWith(), 'gone'), /gone, which does not exist/],
    ['build-tools', () => sdkWith(['30.0.3'], ['android-36']), /no build-tools[^]*sdkmanager "build-tools;/],
    [
      'd8',
      () => sdkWith(['36.0.0'], ['android-36'], ['build-tools/36.0.0/lib/d8.jar']),
      /no d8 in build-tools 36.0.0[^]*sdkmanager/,
    ],
    [
      'a platform',
      () => sdkWith(['36.0.0'], ['android-30']),
      /no platform[^]*sdkmanager "platforms;android-/,
    ],
  ])('without %s it exits 3 and says what installs it', async (_, sdk, message) => {
    const { exitCode, stderr } = await rnbg(BUILD, { env: { ANDROID_HOME: sdk(), HOME: folderWith() } });
    expect(exitCode).toBe(3);
    expect(stderr).toMatch(message);
  });

  // Elsewhere Android Studio's own JDK may be found.
  test.runIf(process.platform === 'linux').each([
    ['no javac', undefined, 'there is no javac'],
    ["macOS's placeholder", 'echo "Unable to locate a Java Runtime." >&2; exit 1', 'there is no javac'],
    [
      'an old JDK',
      'printf "    java.home = /old\\n    java.specification.version = 1.8\\n" >&2',
      '/old is version 8',
    ],
  ])('with %s it exits 3 and says what installs a JDK', async (_, script, message) => {
    const PATH = folderWith();
    if (script) writeFileSync(join(PATH, 'javac'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    const env = { PATH, JAVA_HOME: undefined, ANDROID_HOME: sdkWith(['36.0.0'], ['android-36']) };
    const { exitCode, stderr } = await rnbg(BUILD, { env });
    expect(exitCode).toBe(3);
    expect(stderr).toContain(message);
    expect(stderr).toContain('apt-get install');
  });
});

import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { AdbTransport } from '../../src/devices/android/adb-transport.ts';
import { rnbg, rnbgJson } from '../support/cli.js';
import { folderWith } from '../support/folders.js';
import { adbPath, until } from './rig/index.js';
import { describeOnRig, passed, verdictOf } from './support.js';

const SSID = `Joe's "café"; $5`;
const EVERYTHING = {
  ...{
    network: 'metered',
    battery: 9,
    storageLow: true,
    doze: true,
    standbyBucket: 'rare',
    batterySaver: true,
  },
  ...{ dataSaver: true, backgroundRestricted: true, screen: 'off' },
};
const HOLD = [{ shell: 'getprop holding' }, { wait: '5m' }];

const journalOf = ({ env, serial }) =>
  join(env.RNBG_STATE_DIR, 'journal', `${encodeURIComponent(serial)}.json`);

/** Starts a run that takes the steps and then waits. */
async function holding(device, steps) {
  const run = device.begin([...steps, ...HOLD]);
  await until(() => device.called('getprop holding') || run.exitCode !== null, 'the steps');
  return { run };
}

describeOnRig('device conditions through adb', (phone) => {
  test.concurrent.for([30, 36])(
    'API %i: after SIGKILL, restore puts every condition back',
    async (api, context) => {
      const device = await phone(context, { api });
      device.change({ networks: { [SSID]: 'none' }, bucket: 'working_set' });
      const before = structuredClone(device.settings);
      const { run } = await holding(device, [{ setServer: {} }, { setDevice: EVERYTHING }]);
      expect(device.phone.conditions).toMatchObject({ ...EVERYTHING, charging: false });
      expect(device.tunnels.size).toBe(1);
      expect(await device.rnbg('jobs')).toMatchObject({
        exitCode: 3,
        stderr: expect.stringContaining('in use by another rnbg run'),
      });

      run.kill('SIGKILL');
      await run;
      await until(() => !device.log.isFollowed, 'the end of `adb logcat`');
      expect(device.settings).not.toEqual(before);
      const { json, exitCode } = await rnbgJson(['restore'], { env: device.env });
      expect({ exitCode, ...json }).toMatchObject({
        exitCode: 0,
        restored: [{ changes: expect.arrayContaining(['doze', 'battery']) }],
        failed: [],
      });
      expect(device.settings).toEqual(before);
      expect(device.tunnels.size).toBe(0);
      expect((await rnbg(['restore'], { env: device.env })).stdout).toBe('Nothing to restore.');
    },
  );

  test.concurrent(
    "Ctrl-C puts the conditions back, someone else's battery override included",
    async (context) => {
      const device = await phone(context);
      await device.shell('dumpsys battery unplug; dumpsys battery set level 40; cmd power set-mode 1');
      const before = structuredClone(device.settings);
      const { run } = await holding(device, [
        { setDevice: { network: 'offline', batterySaver: false } },
        { setDevice: { charging: true } },
      ]);
      expect(device.phone.conditions).toMatchObject({
        network: 'offline',
        charging: true,
        batterySaver: false,
      });
      run.kill('SIGINT');
      expect((await run).exitCode).toBe(130);
      expect(device.settings).toEqual(before);
      expect(existsSync(journalOf(device))).toBe(false);
    },
  );

  test.concurrent(
    'a disconnect in mid-run exits 3, and the next run puts the device back',
    async (context) => {
      const device = await phone(context);
      const before = structuredClone(device.settings);
      const { run } = await holding(device, [{ setDevice: { doze: true } }]);
      device.unplug();
      const { exitCode, stdout } = await run;
      expect(exitCode).toBe(3);
      expect(stdout).toMatch(/is offline|no longer connected|broke in the middle/);
      expect(await device.rnbg('jobs')).toMatchObject({
        exitCode: 3,
        stderr: expect.stringContaining('adb reconnect'),
      });
      expect((await rnbg(['restore'], { env: device.env })).exitCode).toBe(3);

      await device.plugIn();
      expect((await device.rnbg('jobs')).stdout).toContain('Put back what an earlier run left');
      expect(device.settings).toEqual(before);
    },
  );

  test.concurrent('a connection that is cut during a look is not read as "no process"', async (context) => {
    const device = await phone(context);
    await device.run([{ launchApp: { params: { behavior: 'none' } } }]);
    device.intercept(/^pidof/, () => (device.called('getprop cut') ? device.unplug() : undefined));
    expect((await device.run([{ shell: 'getprop cut' }, { assertState: 'notRunning' }])).exitCode).toBe(3);
  });

  test.concurrent.for([
    [
      'dumpsys deviceidle force-idle',
      { doze: true },
      'Unable to go deep idle; stopped at INACTIVE\n',
      /did not set doze[^]*stopped at INACTIVE/,
    ],
    ['am set-standby-bucket', { standbyBucket: 'rare' }, '', /reads back as active/],
    ['cmd netpolicy get', { dataSaver: true }, 'Unknown command: get\n', /does not tell its dataSaver/],
  ])(
    'a `%s` that has no effect exits 3 and leaves nothing changed',
    async ([command, conditions, out, cause], context) => {
      const device = await phone(context);
      const before = structuredClone(device.settings);
      device.intercept(new RegExp(`^${command}`), () => ({ out }));
      const result = await device.run([{ setDevice: conditions }]);
      expect(result.exitCode).toBe(3);
      expect(JSON.stringify(result.problem)).toMatch(cause);
      expect(device.settings).toEqual(before);
    },
  );

  test.concurrent(
    'Doze ends although the screen is off, and a device without a modem goes offline',
    async (context) => {
      const device = await phone(context, { api: 30 });
      device.intercept(/^svc data/, () => ({ code: 1 }));
      const before = structuredClone(device.settings);
      const asleep = { setDevice: { screen: 'off', charging: false, doze: true, network: 'offline' } };
      const checks = {
        shell: 'dumpsys deviceidle get deep | grep ACTIVE && dumpsys connectivity | grep none',
      };
      expect(verdictOf(await device.run([asleep, { setDevice: { doze: false } }, checks]))).toEqual(passed);
      expect(device.settings).toEqual(before);
    },
  );

  test.concurrent('mobile data comes back although its setting never showed the change', async (context) => {
    const device = await phone(context);
    device.intercept(/^settings get global mobile_data/, () => ({ out: '1\n' }));
    const before = structuredClone(device.settings);
    expect(verdictOf(await device.run([{ setDevice: { network: 'offline' } }]))).toEqual(passed);
    expect(device.settings).toEqual(before);
  });

  test.concurrent('the Wi-Fi that adb is using stays on, and can be metered', async (context) => {
    const device = await phone(context);
    // This adb gives the device on loopback the name that wireless debugging would.
    const name = 'adb-R5CT1-aBc._adb-tls-connect._tcp';
    const adb = `#!/bin/sh
      [ "$1" = devices ] && echo '${name} device' && exit
      shift 2
      exec '${adbPath}' -s ${device.serial} "$@"`;
    const sdk = folderWith({ 'platform-tools/adb': adb });
    chmodSync(join(sdk, 'platform-tools', 'adb'), 0o755);
    const set = (network) =>
      rnbg(['run', 'wifi.yaml', '--device', name], {
        cwd: folderWith({ 'wifi.yaml': `steps: [setDevice: { network: ${network} }]` }),
        env: { ...device.env, ANDROID_HOME: sdk },
      });
    expect(await set('offline')).toMatchObject({
      exitCode: 3,
      stdout: expect.stringContaining('adb itself is connected over it'),
    });
    expect((await set('metered')).exitCode).toBe(0);
    expect(device.called('svc')).toBe(false);
  });

  test.concurrent('a battery of 0% would switch the device off, so it is 1%', async (context) => {
    const device = await phone(context);
    const steps = [{ setDevice: { battery: 0 } }, { shell: 'dumpsys battery | grep "level: 1$"' }];
    expect(verdictOf(await device.run(steps))).toEqual(passed);
  });

  test.concurrent(
    'a journal of version 1 is restored, and one that cannot be read is kept',
    async (context) => {
      const device = await phone(context);
      const write = (text) => writeFileSync(journalOf(device), text);
      const restore = () => rnbg(['restore'], { env: device.env });
      mkdirSync(join(device.env.RNBG_STATE_DIR, 'journal'));
      device.change({ dataSaver: true });
      write(`{"version":1,"device":"${device.serial}","platform":"android","entries":[
      {"setting":"dataSaver","previous":"off"},{"setting":"standbyBucket","app":"com.example.removed","previous":"active"},
      {"setting":"yetToBeInvented","previous":"1"}]}`);
      expect(await restore()).toMatchObject({
        exitCode: 3,
        stderr: expect.stringContaining('only a newer rnbg'),
      });
      expect(device.settings.dataSaver).toBe(false);
      expect(JSON.parse(readFileSync(journalOf(device), 'utf8')).entries).toEqual([
        { setting: 'yetToBeInvented', previous: '1' },
      ]);
      for (const [text, cause] of [
        ['{"version":2}', 'newer rnbg'],
        ['{"vers', 'damaged'],
      ]) {
        write(text);
        expect(await restore()).toMatchObject({ exitCode: 3, stderr: expect.stringContaining(cause) });
        expect(readFileSync(journalOf(device), 'utf8')).toBe(text);
      }
    },
  );

  test.concurrent('an unauthorized device and one that is too old exit 3 with the fix', async (context) => {
    const locked = await phone(context, { authorized: false });
    const { json } = await rnbgJson(['devices'], { env: locked.env });
    expect(json.devices).toContainEqual(
      expect.objectContaining({ id: locked.serial, state: 'unauthorized' }),
    );
    expect(
      await locked
        .rnbg('simulate', 'fetch')
        .then(({ exitCode, stdout, stderr }) => [exitCode, stdout + stderr]),
    ).toEqual([3, expect.stringContaining('Allow USB debugging')]);
    const old = await phone(context, { api: 23 });
    expect(await old.rnbg('jobs')).toMatchObject({
      exitCode: 3,
      stderr: expect.stringContaining('needs 24 or newer'),
    });
  });
});

test('a missing adb exits 3 with the fix', async () => {
  const { exitCode, stderr } = await rnbg(['jobs', '--device', 'emulator-5554'], {
    env: { ANDROID_HOME: folderWith() },
  });
  expect([exitCode, stderr]).toEqual([3, expect.stringContaining('platform-tools')]);
});

test.for([
  ['192.0.2.7:5555', true],
  ['adb-R5CT1-aBc._adb-tls-connect._tcp', true],
  ['127.0.0.1:5555', false],
  ['R5CT1', false],
])('adb reaches %s over Wi-Fi: %s', ([id, overWifi]) => {
  expect(new AdbTransport(undefined, { id, kind: 'physical' }).overWifi).toBe(overWifi);
});

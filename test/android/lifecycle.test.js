import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { SCREENSHOT } from './rig/commands/system.js';
import { SYSTEM_PID } from './rig/log.js';
import { describeOnRig, eventsOf, fetchApp, passed, verdictOf } from './support.js';

const hang = { launchApp: { params: { behavior: 'hang' } } };
const idle = { launchApp: { params: { behavior: 'none' } } };
const silence = () => ({ code: 0 });
const AWKWARD = `it's a "$HOME" \`id\` $(id); * &`;

describeOnRig("the app's lifecycle through adb", (phone) => {
  test.concurrent.for([28, 34])('API %i: prompts, links, the screen and a swipe', async (api, context) => {
    const device = await phone(context, { api });
    const result = await device.run([
      ...[
        idle,
        'interruptApp',
        'backgroundApp',
        { openLink: 'rnbg-harness://a?b=1&c=$d' },
        { assertLog: 'url=rnbg-harness://a?b=1&c=$d' },
      ],
      ...[{ setDevice: { screen: 'off' } }, 'resumeApp', 'swipeAway', { assertState: 'notRunning' }],
    ]);
    expect(verdictOf(result)).toEqual(passed);
    const away = ['foreground', 'background'];
    expect(eventsOf(result, 'app.state').map(({ state }) => state)).toEqual([
      'notRunning',
      ...away,
      ...away,
      ...away,
      ...away,
      'notRunning',
    ]);
    expect(await device.run([{ openLink: 'nobody://home' }])).toMatchObject({
      exitCode: 1,
      message: expect.stringContaining('unable to resolve'),
    });
  });

  test.concurrent.for([
    [34, true, 'kill -9'],
    [30, true, 'kill -15'],
    [34, false, 'am stop-app'],
    [30, false, 'am crash'],
  ])(
    'API %i, debuggable %s: a process that runs a job is killed with `%s`',
    async ([api, debuggable, command], context) => {
      const device = await phone(context, { api, debuggable });
      const result = await device.run([
        hang,
        'backgroundApp',
        { runTask: { unlessRunning: true } },
        'killApp',
        { assertState: 'notRunning' },
      ]);
      expect(verdictOf(result)).toEqual(passed);
      expect(eventsOf(result, 'task.interrupted')).toHaveLength(1);
      expect(device.called(command)).toBe(true);
    },
  );

  test.concurrent(
    '`am kill` is repeated until the app has sunk far enough, and new params reach a task that outlived it',
    async (context) => {
      const device = await phone(context, { api: 24, debuggable: false, app: fetchApp() });
      const launch = (n) => [{ launchApp: { params: { n } } }, { assertLog: `props {"n":${n}}` }];
      expect(verdictOf(await device.run([...launch(1), 'killApp', ...launch(2)]))).toEqual(passed);
    },
  );

  test.concurrent('the app is killed only once its activity has stopped', async (context) => {
    const device = await phone(context);
    const paused = `    * Hist #0: ActivityRecord{1 u0 ${device.appId}/.MainActivity t7}\n      state=PAUSED\n`;
    const pausedAtKill = [];
    let isPaused = false;
    let looks = 0;
    device.intercept(/^dumpsys activity activities/, () => {
      isPaused = device.called('input keyevent 3') && ++looks <= 2;
      return isPaused && { out: paused };
    });
    device.intercept(/^kill/, () => void pausedAtKill.push(isPaused));
    expect(verdictOf(await device.run([idle, 'killApp']))).toEqual(passed);
    expect(pausedAtKill).toEqual([false]);
  });

  test.concurrent('a kill that kills nothing fails with the cause', async (context) => {
    const device = await phone(context, { api: 30, debuggable: false });
    device.intercept(/^am crash/, silence);
    const result = await device.run([hang, 'backgroundApp', { runTask: { unlessRunning: true } }, 'killApp']);
    expect(result).toMatchObject({
      exitCode: 1,
      message: expect.stringMatching(/ended nothing.*running a job/),
    });
    expect(await device.run(['stopApp', 'killApp'])).toMatchObject({
      exitCode: 1,
      message: expect.stringContaining('not running'),
    });
  });

  test.concurrent.for([
    ['am start', [idle], 'did not start'],
    ['input keyevent 3', [idle, 'backgroundApp'], 'still in the foreground'],
    ['am force-stop', [idle, 'stopApp'], 'ended nothing'],
    ['am stack remove', [idle, 'swipeAway'], 'still there'],
  ])('`%s` that does nothing and exits with 0 fails its step', async ([command, steps, cause], context) => {
    const device = await phone(context);
    device.intercept(new RegExp(`^${command}`), silence);
    expect(await device.run(steps)).toMatchObject({ exitCode: 1, message: expect.stringContaining(cause) });
  });

  test.concurrent(
    "an ANR or a native crash of the app fails the scenario, and another app's does not",
    async (context) => {
      const device = await phone(context);
      const anr = (name) =>
        device.log.write(
          SYSTEM_PID,
          'E',
          'ActivityManager',
          `ANR in ${name}\nPID: 9\nReason: No response to onStopJob\n  5% 77/com.other.mail`,
        );
      const native = (name) =>
        device.log.write(
          77,
          'F',
          'DEBUG',
          `pid: ${device.pid}, tid: 9, name: js  >>> ${name} <<<\nsignal 11 (SIGSEGV)\nbacktrace:\n  #00 pc 01 libhermes.so`,
        );
      device.intercept(/^getprop (anr|native)/, ([, kind, name]) => ({ anr, native })[kind](name));
      const other = `${device.appId}.other`;
      expect(
        verdictOf(await device.run([idle, { shell: `getprop anr ${other}; getprop native ${other}` }])),
      ).toEqual(passed);
      const stuck = await device.run([{ shell: `getprop anr ${device.appId}` }]);
      expect(stuck).toMatchObject({
        exitCode: 1,
        message: expect.stringContaining('No response to onStopJob'),
      });
      expect(JSON.stringify(stuck)).not.toContain('com.other.mail');
      expect(await device.run([{ shell: `getprop native ${device.appId}` }])).toMatchObject({
        exitCode: 1,
        problem: { detail: expect.stringContaining('libhermes.so') },
      });
    },
  );

  test.concurrent(
    'an activity dump that cannot be read does not pass for the background',
    async (context) => {
      const device = await phone(context);
      device.intercept(/^dumpsys activity activities/, () => ({ out: 'Bad activity command\n' }));
      expect(verdictOf(await device.run([idle, { assertState: 'foreground' }, 'backgroundApp']))).toEqual(
        passed,
      );
      expect(device.phone.appState).toBe('background');
    },
  );

  test.concurrent('a frozen process is suspended, also on a device without pidof', async (context) => {
    const device = await phone(context);
    device.intercept(/^pidof/, () => ({ err: 'sh: pidof: not found\n', code: 127 }));
    expect(
      await device.run([idle, 'backgroundApp', { assertState: { state: 'suspended', within: '1s' } }]),
    ).toMatchObject({ exitCode: 1 });
    device.frozen = true;
    expect(verdictOf(await device.run([{ assertState: 'suspended' }]))).toEqual(passed);
  });

  test.concurrent.for([26, 34])(
    'API %i: spaces, quotes and $ arrive intact in params, file names and shell steps',
    async (api, context) => {
      const device = await phone(context, { api, app: fetchApp() });
      const name = `${AWKWARD.replaceAll(/["*]/g, '')}.txt`;
      const params = { [AWKWARD]: AWKWARD, flag: false, count: -3, nested: { a: [1] } };
      const own = join(device.phone.folders.documents, name);
      writeFileSync(own, "the app's own");
      const result = await device.run({
        files: { [name]: '70kB' },
        steps: [
          { assertFile: { file: name, equals: name } },
          { launchApp: { params } },
          { assertLog: 'props {' },
          { shell: `getprop 'a b' "c'd" '$e' # unclosed "` },
          { takeScreenshot: 'shot' },
        ],
      });
      expect(verdictOf(result)).toEqual(passed);
      expect(eventsOf(result, 'log').map(({ text }) => text)).toContain(
        `props ${JSON.stringify({ ...params, nested: '{"a":[1]}' })}`,
      );
      expect(device.calls).toContainEqual(['getprop', 'a b', "c'd", '$e']);
      expect(readFileSync(own, 'utf8')).toBe("the app's own");
      expect(readFileSync(resolve(result.cwd, result.artifacts[0]))).toEqual(SCREENSHOT);
      expect(await device.run([{ assertFile: { file: 'absent', within: '1s' } }])).toMatchObject({
        exitCode: 1,
      });
      expect(await device.run([{ shell: 'exit 7' }])).toMatchObject({
        exitCode: 1,
        problem: { observed: expect.stringContaining('7') },
      });
    },
  );

  test.concurrent(
    'files come back after clearState, and a release build is skipped for them',
    async (context) => {
      const device = await phone(context);
      const scenario = {
        files: { 'a.bin': '1kB' },
        steps: [{ launchApp: { clearState: true } }, { assertFile: 'a.bin' }],
      };
      expect(verdictOf(await device.run(scenario))).toEqual(passed);
      expect(existsSync(join(device.phone.folders.documents, 'a.bin'))).toBe(false);
      device.debuggable = false;
      expect(await device.run(scenario)).toMatchObject({
        exitCode: 3,
        status: 'skipped',
        message: expect.stringContaining('debuggable'),
      });
    },
  );

  test.concurrent('an app that is not installed is named, and installApp confirms it', async (context) => {
    const device = await phone(context, { installed: false, app: fetchApp() });
    expect(await device.simulate('fetch')).toMatchObject({
      exitCode: 3,
      message: expect.stringContaining('not installed'),
    });
    const steps = [{ installApp: 'app.apk' }, 'launchApp'];
    expect(await device.run(steps, { 'app.apk': 'not a zip' })).toMatchObject({
      exitCode: 3,
      problem: { detail: expect.stringContaining('NOT_APK') },
    });
    expect(verdictOf(await device.run(steps, { 'app.apk': 'PK' }))).toEqual(passed);
  });

  test.concurrent("the tunnel is set up again after a reboot, and Metro's is left alone", async (context) => {
    const device = await phone(context);
    const upload = [
      { launchApp: { params: { behavior: 'none', uploadOnLaunch: true } } },
      { assertUpload: { file: 'video.mp4', within: '1m' } },
    ];
    const files = { 'video.mp4': '300kB' };
    expect(
      verdictOf(
        await device.run({
          files,
          steps: [
            { setDevice: { battery: 12 } },
            'reboot',
            { shell: 'dumpsys battery | grep "level: 12"' },
            ...upload,
          ],
        }),
      ),
    ).toEqual(passed);

    const metro = createServer().listen(0, '127.0.0.1');
    context.onTestFinished(() => void metro.close());
    await once(metro, 'listening');
    const others = `tcp:${metro.address().port}`;
    await device.adb('reverse', 'tcp:8081', others);
    await device.adb('reverse', 'tcp:8383', others);
    expect(await device.run({ files, steps: upload })).toMatchObject({
      exitCode: 3,
      message: expect.stringContaining('port 8383'),
    });
    device.receiverPort = 9000;
    expect(
      verdictOf(
        await device.run({ files, steps: upload }, { 'rnbg.config.yaml': 'receiver: { port: 9000 }' }),
      ),
    ).toEqual(passed);
    expect([...device.tunnels]).toEqual([
      ['tcp:8081', others],
      ['tcp:8383', others],
    ]);
  });
});

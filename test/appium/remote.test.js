import { randomBytes, randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { freePort } from '../../src/devices/appium/server.js';
import { createDevice, until } from '../android/rig/index.js';
import { Model } from '../ios/rig/model.js';
import { rnbgJson } from '../support/cli.js';
import { folderWith } from '../support/folders.js';
import { describeWith } from '../support/requirements.js';
import { gridNeeds, startGrid } from './rig/grid.js';
import { appiumNeeds, startAppiumRig } from './rig/index.js';
import { SCREENSHOT } from './rig/screen.js';
import { AWKWARD, entryFor, FORM_APP, FORM_STEPS, projectWith, runIn, startIn, statesOf } from './support.js';

const UPLOAD = {
  files: { 'a.bin': '20KB' },
  steps: [
    { launchApp: { params: { file: 'a.bin' } } },
    { tapOn: 'Upload' },
    { assertUpload: { file: 'a.bin', within: '1m' } },
  ],
};

describeWith(appiumNeeds, 'a remote device', () => {
  let rig;
  let server;
  beforeAll(async () => {
    rig = await startAppiumRig();
    server = await rig.startServer('--allow-insecure=uiautomator2:adb_shell');
  });
  afterAll(() => rig.stop());

  function behindAppium(device, platformName, { onTestFinished }, options) {
    const udid = randomUUID();
    onTestFinished(() => device.close());
    const project = (scenarios, config) =>
      projectWith(scenarios, {
        appId: device.appId,
        appium: { capabilities: { platformName, udid } },
        ...config,
      });
    const run = (scenarios, args = [], config = {}) =>
      runIn(project(scenarios, config), ['--appium-url', server.url, ...args]);
    return Object.assign(rig.attach(device, udid, options), { device, udid, project, run });
  }
  const android = async (context, app, options) =>
    behindAppium(await createDevice({ entry: entryFor(app) }), 'Android', context, options);
  const ios = async (context, app, kind = 'iphone') =>
    behindAppium(
      await Model.create({ kind, appId: app ? 'com.example.app' : 'dev.rnbg.harness', entry: entryFor(app) }),
      'iOS',
      context,
    );

  test('Android runs tasks, conditions and an upload through mobile: shell, in one session', async (context) => {
    const phone = await android(context, undefined, { isDefault: true });
    const port = await freePort();
    phone.device.connectToHost = () => connect(port, '127.0.0.1');
    const task = [
      'launchApp',
      'backgroundApp',
      'runTask',
      { assertTask: { state: 'finished', within: '1m' } },
      { setDevice: { battery: 20 } },
    ];
    const run = await phone.run([task, UPLOAD, ['reboot']], ['--receiver-host', '127.0.0.1'], {
      receiver: { port },
      appium: {},
    });
    expect(run.verdicts).toEqual(['passed', 'passed', expect.stringMatching(/^skipped: reboot/)]);
    expect(run.scenarios[0].device).toMatchObject({
      id: `${phone.udid}@${new URL(server.url).host}`,
      kind: 'remote',
    });
    expect(phone.device.settings.battery.level).not.toBe(20);
    expect(phone.sessions).toHaveLength(1);
    expect(phone.commands.at(-1)).toBe('deleteSession');
  });

  test('Android passes each log line once, fails what is false, and skips what needs the receiver', async (context) => {
    const phone = await android(context, FORM_APP);
    const twice = [
      ...FORM_STEPS,
      { tapOn: 'Upload' },
      { wait: '1500ms' },
      { assertLog: { text: `greeted ${AWKWARD}`, count: 2 } },
    ];
    const run = await phone.run([
      twice,
      [{ assertLog: { text: 'greeted', within: '500ms' } }],
      [{ assertUpload: 'started' }],
    ]);
    expect(run.verdicts).toEqual([
      'passed',
      expect.stringMatching(/^failed/),
      expect.stringMatching(/^skipped: .*--receiver-host/),
    ]);
  });

  test('Android notes a log that lost lines between two reads', async (context) => {
    const phone = await android(context, FORM_APP);
    phone.answers.click = (element) => {
      phone.device.log.entries.length = 0;
      return phone.usual.click(element);
    };
    const launch = ['launchApp', { wait: '1s' }];
    const run = await phone.run([launch, [...launch, { tapOn: 'Upload' }, { assertLog: 'greeted' }]]);
    const hasGap = ({ timeline }) => timeline.some(({ text }) => text?.includes('lines may be missing'));
    expect(run.scenarios.map(hasGap)).toEqual([false, true]);
  });

  test('Android gets a build that is larger than one request, whole', async (context) => {
    const phone = await android(context, FORM_APP);
    const apk = Buffer.concat([Buffer.from('PK'), randomBytes(9 * 2 ** 20)]);
    let received;
    phone.device.installed = false;
    phone.device.intercept(/^pm install/, (words) => ({
      out: phone.device.install((received = readFileSync(words.at(-1)))),
    }));
    const cwd = phone.project([[{ installApp: '../app.apk' }]]);
    writeFileSync(join(cwd, 'app.apk'), apk);
    expect((await runIn(cwd, ['--appium-url', server.url])).verdicts).toEqual(['passed']);
    expect(received.equals(apk)).toBe(true);
    expect((await phone.device.shell('ls /data/local/tmp')).stdout).toBe('');
  });

  test('with --split, a device that stops answering hands its scenario to the other', async (context) => {
    const [dying, other] = [await android(context), await android(context)];
    dying.answers['mobile: shell'] = (command) => {
      if (command.includes('am start')) dying.device.powered = false;
      if (!dying.device.powered) throw new Error('adb: device offline');
      return dying.usual['mobile: shell'](command);
    };
    const run = await dying.run(
      [['launchApp'], ['launchApp'], ['launchApp']],
      ['--device', `${dying.udid},${other.udid}`, '--split'],
    );
    expect(run.verdicts).toEqual(['passed', 'passed', 'passed']);
    expect(run.scenarios.flatMap(({ attempts = [] }) => attempts).map(({ status }) => status)).toEqual([
      'error',
    ]);
  });

  test('Ctrl-C puts the device back and ends the session', async (context) => {
    const phone = await android(context);
    const running = startIn(phone.project([[{ setDevice: { battery: 20 } }, { wait: '10m' }]]), [
      '--appium-url',
      server.url,
    ]);
    await until(() => phone.device.settings.battery.level === 20, 'the battery');
    running.kill('SIGINT');
    expect((await running).exitCode).toBe(130);
    expect(phone.device.settings.battery.level).not.toBe(20);
    expect(phone.commands.at(-1)).toBe('deleteSession');
  });

  test('rnbg restore undoes what a killed run left', async (context) => {
    const phone = await android(context);
    const cwd = phone.project([[{ setDevice: { battery: 20 } }, { wait: '10m' }]]);
    const env = { RNBG_STATE_DIR: folderWith() };
    const running = startIn(cwd, ['--appium-url', server.url], env);
    await until(() => phone.device.settings.battery.level === 20, 'the battery');
    running.kill('SIGKILL');
    await running;
    const { json } = await rnbgJson(['restore', '--appium-url', server.url], { cwd, env });
    expect(json).toMatchObject({ restored: [{ device: expect.stringContaining(phone.udid) }], failed: [] });
    expect(phone.device.settings.battery.level).not.toBe(20);
  });

  test('a server that refuses the shell has its flag named', async (context) => {
    const phone = await android(context);
    const strict = await rig.startServer();
    const run = await runIn(phone.project([['launchApp']]), ['--appium-url', strict.url]);
    expect(run.exitCode).toBe(3);
    expect(run.error.hint).toContain('--allow-insecure=uiautomator2:adb_shell');
    expect(phone.commands).toEqual(['createSession', 'deleteSession']);
  });

  test('iOS does and confirms what XCUITest can, and skips tasks', async (context) => {
    const phone = await ios(context, FORM_APP);
    const lifecycle = [
      ...[...FORM_STEPS, { takeScreenshot: 'form' }, 'backgroundApp', { assertState: 'background' }],
      { assertVisible: { text: 'Upload', never: '300ms' } },
      ...[
        { openLink: 'app://x' },
        { setDevice: { screen: 'off' } },
        'resumeApp',
        'killApp',
        { assertState: 'notRunning' },
      ],
      { setDevice: { screen: 'off' } },
    ];
    const cwd = phone.project([
      lifecycle,
      ['launchApp', 'runTask'],
      [{ launchApp: { clearState: true } }],
      [{ assertFile: { file: 'none', within: '100ms' } }],
    ]);
    const run = await runIn(cwd, ['--appium-url', server.url]);
    expect(run.verdicts).toEqual([
      'passed',
      expect.stringMatching(/^skipped: .*BGTaskScheduler/),
      expect.stringMatching(/^skipped: .*Simulator only/),
      expect.stringMatching(/^failed/),
    ]);
    expect(statesOf(run.scenarios[0]).filter((state) => /foreground|notRunning/.test(state))).toEqual([
      'foreground',
      'foreground',
      'foreground',
      'notRunning',
    ]);
    expect(readFileSync(join(cwd, run.scenarios[0].artifacts[0]))).toEqual(SCREENSHOT);
    expect(phone.device.phone.conditions.screen).toBe('on');
  });

  test('an iOS Simulator gets its files again after clearState, and uploads them', async (context) => {
    const phone = await ios(context, undefined, 'simulator');
    const steps = [{ launchApp: { params: { file: 'a.bin' }, clearState: true } }, ...UPLOAD.steps.slice(1)];
    const run = await phone.run([{ ...UPLOAD, steps }], ['--receiver-host', '127.0.0.1'], {
      receiver: { port: await freePort() },
    });
    expect(run.verdicts).toEqual(['passed']);
    expect(phone.commands).toContain('mobile: clearApp');
  });

  test('on iOS, a process that ends in front fails the scenario', async (context) => {
    const phone = await ios(context, FORM_APP);
    phone.answers.click = () => phone.device.end('SIGSEGV');
    const run = await phone.run([['launchApp', { tapOn: 'Upload' }, { wait: '1m' }]]);
    expect(run.verdicts).toEqual([expect.stringMatching(/^failed: The app crashed/)]);
  });

  describeWith(gridNeeds, 'behind Selenium Grid', () => {
    test('a scenario passes through the relay', { timeout: 240_000 }, async (context) => {
      const phone = await android(context, FORM_APP);
      const grid = await startGrid(server.url);
      context.onTestFinished(() => grid.stop());
      const steps = [...FORM_STEPS, 'backgroundApp', { assertLog: 'greeted' }];
      expect((await runIn(phone.project([steps]), ['--appium-url', `${grid.url}/wd/hub`])).verdicts).toEqual([
        'passed',
      ]);
      expect(phone.commands.at(-1)).toBe('deleteSession');
    });
  });
});

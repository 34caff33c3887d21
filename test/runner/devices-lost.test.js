import { expect, test } from 'vitest';
import { describeOnRig } from '../android/support.js';
import { projectWith, runIn } from '../appium/support.js';

const THREE = [['launchApp'], ['launchApp'], ['launchApp']];

function runOn(devices, scenarios, ...args) {
  const serials = devices.map(({ serial }) => serial).join();
  return runIn(projectWith(scenarios), ['--device', serials, ...args], devices[0].env);
}

/** The cable is pulled in the middle of the first launch. */
const dieAtLaunch = (device) => device.intercept(/^am start/, () => void device.unplug());

describeOnRig('a device that dies in mid-run', (phone) => {
  test('has an error for each of its scenarios, and the other device runs them all', async (context) => {
    const [dying, other] = [await phone(context), await phone(context)];
    dieAtLaunch(dying);
    const { scenarios, exitCode } = await runOn([dying, other], THREE, '--retries', '2');
    const on = ({ serial }) => scenarios.filter(({ device }) => device.id === serial);
    expect(on(other).map(({ status }) => status)).toEqual(['passed', 'passed', 'passed']);
    expect(on(dying).map(({ status }) => status)).toEqual(['error', 'error', 'error']);
    expect(on(dying)[0].attempts).toBeUndefined();
    expect(on(dying)[2].message).toBe(`It did not run: ${dying.serial} was lost.`);
    expect(exitCode).toBe(3);
  });

  test('with --split, hands its scenario to the other, which does not make that flaky', async (context) => {
    const [dying, other] = [await phone(context), await phone(context)];
    dieAtLaunch(dying);
    const { scenarios, exitCode } = await runOn([dying, other], THREE, '--split');
    expect(scenarios.map(({ name, status, device, flaky }) => [name, status, device.id, flaky])).toEqual(
      THREE.map((_, index) => [`scenario ${index}`, 'passed', other.serial, undefined]),
    );
    expect(scenarios[0].attempts).toMatchObject([{ status: 'error', device: { id: dying.serial } }]);
    expect(exitCode).toBe(0);
  });

  test('with --split and no device left, leaves no scenario without an error', async (context) => {
    const devices = [await phone(context), await phone(context)];
    devices.forEach(dieAtLaunch);
    const { scenarios, exitCode } = await runOn(devices, THREE, '--split');
    expect(scenarios.map(({ status }) => status)).toEqual(['error', 'error', 'error']);
    expect(exitCode).toBe(3);
  });

  test('with --split, has an error for a scenario that only it could have run', async (context) => {
    const [dying, old] = [await phone(context), await phone(context, { api: 27 })];
    dieAtLaunch(dying);
    const needsApi28 = [{ setDevice: { standbyBucket: 'rare' } }];
    const { scenarios, exitCode } = await runOn([dying, old], [['launchApp'], needsApi28], '--split');
    expect(scenarios.map(({ status }) => status)).toEqual(['passed', 'error']);
    expect(exitCode).toBe(3);
  });
});

describeOnRig('--retries', (phone) => {
  test('marks a late pass as flaky and keeps the failed attempt', async (context) => {
    const device = await phone(context);
    const failsOnce = [{ shell: 'ls tried || { mkdir tried; exit 1; }' }];
    const { scenarios, exitCode } = await runOn(
      [device],
      [failsOnce, [{ shell: 'ls' }], [{ shell: 'exit 1' }]],
      '--retries',
      '1',
    );
    expect(scenarios.map(({ status, flaky, attempts }) => [status, flaky, attempts?.length])).toEqual([
      ['passed', true, 1],
      ['passed', undefined, undefined],
      ['failed', undefined, 1],
    ]);
    expect(scenarios[0].attempts).toMatchObject([
      { status: 'failed', steps: [{ step: 'shell', status: 'failed' }] },
    ]);
    expect(exitCode).toBe(1);
  });
});

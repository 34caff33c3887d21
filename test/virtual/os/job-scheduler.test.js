import { describe, expect } from 'vitest';
import { eventsOf, MINUTE, scenariosOn, startTimes } from './suite.js';

const inBackground = (params = {}) => [{ launchApp: { params } }, 'backgroundApp'];
const set = (conditions) => ({ setDevice: conditions });
const finished = { assertTask: 'finished' };
const minutes = (...values) => values.map((value) => value * MINUTE);

describe('JobScheduler', () => {
  const scenario = scenariosOn({ app: 'fetch', platforms: ['android'] });

  for (const [name, options, holding, freeing] of [
    ['requiresCharging', { requiresCharging: true }, { charging: false }, { charging: true }],
    ['requiresBatteryNotLow', { requiresBatteryNotLow: true }, { battery: 10 }, { battery: 50 }],
    ['requiresStorageNotLow', { requiresStorageNotLow: true }, { storageLow: true }, { storageLow: false }],
    ['requiresDeviceIdle', { requiresDeviceIdle: true }, { screen: 'on' }, { screen: 'off' }],
    ['an unmetered network', { requiredNetworkType: 2 }, { network: 'metered' }, { network: 'wifi' }],
    ['a cellular network', { requiredNetworkType: 4 }, { network: 'wifi' }, { network: 'metered' }],
    ['Data Saver', { requiredNetworkType: 1 }, { network: 'metered', dataSaver: true }, { dataSaver: false }],
    ['Battery Saver', {}, { batterySaver: true }, { charging: true }],
    ['a background restriction', {}, { backgroundRestricted: true }, { backgroundRestricted: false }],
  ]) {
    scenario(`${name} holds a job until the conditions change`, {
      steps: [
        set(holding),
        ...inBackground({ options }),
        { assertTask: { state: 'running', never: '1h' } },
        set(freeing),
        finished,
      ],
    });
  }

  scenario('a job that is freed right after the launch is not lost to the guard', {
    steps: [...inBackground({ options: { requiresCharging: true } }), set({ charging: true }), finished],
  });

  scenario('force waives a declared constraint, and force: false does not', {
    steps: [
      ...inBackground({ options: { requiresCharging: true } }),
      'runTask',
      finished,
      { runTask: { force: false } },
    ],
    fails: /not charging/,
  });

  scenario('nothing waives Doze', {
    steps: [
      ...inBackground(),
      set({ doze: true }),
      { assertTask: { state: 'running', never: '1h' } },
      'runTask',
    ],
    fails: /Doze/,
    check: (result) => expect(eventsOf(result, 'task.held')).toHaveLength(1),
  });

  scenario('a running job that loses a constraint is stopped, and runs again when it is back', {
    steps: [
      ...inBackground({ work: 'hang', options: { requiredNetworkType: 1 } }),
      { runTask: { force: false } },
      set({ network: 'offline' }),
      { wait: '1m' },
      set({ network: 'wifi' }),
    ],
    check(result) {
      expect(eventsOf(result, 'task.timedOut')).toMatchObject([
        { forced: false, reason: expect.stringMatching(/offline/) },
      ]);
      expect(startTimes(result)).toEqual([1000, 61_000]);
    },
  });

  scenario('a forced one is not', {
    steps: [
      ...inBackground({ work: 'hang', options: { requiredNetworkType: 1 } }),
      'runTask',
      set({ network: 'offline' }),
      { assertTask: { state: 'timedOut', never: '30s' } },
    ],
  });

  scenario('a job is stopped after 10 minutes and retried with a growing backoff', {
    steps: [...inBackground({ work: 'ignore' }), { wait: '40m' }],
    check: (result) => expect(startTimes(result)).toEqual(minutes(15, 25.5, 36.5)),
  });

  scenario('a job that dies with its process is retried', {
    steps: [
      ...inBackground({ work: 'hang', options: { enableHeadless: true, stopOnTerminate: false } }),
      'runTask',
      'killApp',
      { wait: '31s' },
    ],
    check(result) {
      expect(eventsOf(result, 'task.interrupted')).toMatchObject([{ run: 1 }]);
      expect(startTimes(result)).toEqual([1000, 31_000]);
    },
  });

  scenario('the rare bucket allows three sessions a day, unless the device charges', {
    steps: [...inBackground(), set({ standbyBucket: 'rare' }), { wait: '10h' }, set({ charging: true })],
    check: (result) => expect(startTimes(result)).toEqual(minutes(15, 30, 45, 600)),
  });

  scenario('the quota comes back as its window moves on', {
    steps: [...inBackground(), set({ standbyBucket: 'restricted' }), { wait: '25h' }],
    check: (result) => expect(startTimes(result)).toEqual(minutes(15, 24 * 60 + 15)),
  });

  scenario('Battery Saver does not turn on while charging', {
    steps: [set({ batterySaver: true, charging: true })],
    fails: /while the device is charging/,
  });
});

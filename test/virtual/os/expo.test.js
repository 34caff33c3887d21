import { describe, expect } from 'vitest';
import { eventsOf, logsOf, MINUTE, scenariosOn, startTimes } from './suite.js';

const launch = (params = {}) => ({ launchApp: { params } });
const inBackground = (params) => [launch(params), 'backgroundApp'];
const finished = { assertTask: 'finished' };

describe('expo-background-task and expo-background-fetch', () => {
  const scenario = scenariosOn({ app: 'expo' });

  scenario('a task may use timers, also after a kill, and is due after the default interval', {
    steps: [
      launch({ ms: 2000 }),
      'killApp',
      { assertTask: { id: 'sync', state: 'finished', within: '25h' } },
    ],
    check(result, platform) {
      expect(startTimes(result)).toEqual([(platform === 'ios' ? 12 : 24) * 60 * MINUTE]);
      expect(logsOf(result)).toContain('synced');
      expect(result.findings).toEqual([]);
    },
  });

  scenario('a task that throws has not finished, and its error is on the timeline', {
    platforms: ['ios'],
    steps: [...inBackground({ throws: true }), 'runTask', { assertTask: 'scheduled' }, finished],
    fails: /threw/,
    check: (result) => expect(eventsOf(result, 'app.error')[0].message).toContain('boom'),
  });

  scenario('a task that is defined in a component has not finished in a headless start', {
    platforms: ['android'],
    steps: [launch({ name: 'late' }), 'killApp', 'runTask', finished],
    fails: /was not defined/,
    check: (result) => expect(eventsOf(result, 'headless.unregistered')).toMatchObject([{ key: 'late' }]),
  });

  scenario('Android runs no task in the foreground', {
    platforms: ['android'],
    steps: [launch(), 'runTask'],
    fails: /in the foreground/,
  });

  scenario('the debug trigger runs the task in the foreground on iOS only', {
    steps: [launch({ trigger: true }), { wait: '5s' }],
    check: (result, platform) => expect(logsOf(result).includes('synced')).toBe(platform === 'ios'),
  });

  scenario('JavaScript is not told of an expiry', {
    steps: [
      ...inBackground({ ms: 60 * MINUTE }),
      'runTask',
      'expireTask',
      { assertLog: { text: 'expired', source: 'app', never: '10s' } },
      { assertTask: 'scheduled' },
    ],
    check: (result, platform) =>
      expect(eventsOf(result, 'task.released')).toHaveLength(platform === 'ios' ? 1 : 0),
  });

  scenario('WorkManager brings its job back after a reboot, and at the launch after a force-stop', {
    platforms: ['android'],
    steps: [
      launch(),
      'reboot',
      { assertTask: 'scheduled' },
      'stopApp',
      { assertTask: 'notScheduled' },
      launch(),
      { assertTask: 'scheduled' },
    ],
  });

  scenario('iOS needs the processing mode', {
    platforms: ['ios'],
    ios: { backgroundModes: ['fetch'] },
    steps: [launch(), { runTask: 'sync' }],
    fails: /processing in UIBackgroundModes/,
  });

  const legacy = (options) => launch({ library: 'fetch', options: { minimumInterval: 1200, ...options } });

  scenario(
    'expo-background-fetch counts its interval in seconds, from the moment the app leaves on Android',
    {
      steps: [legacy(), { wait: '5m' }, 'backgroundApp', { wait: '41m' }],
      check: (result, platform) =>
        expect(startTimes(result)).toEqual(
          (platform === 'ios' ? [20, 40] : [25, 45]).map((minutes) => minutes * MINUTE),
        ),
    },
  );

  scenario('it has no alarm in the foreground', {
    platforms: ['android'],
    steps: [legacy(), 'runTask'],
    fails: /leaves the foreground/,
  });

  scenario('a swipe cancels its alarm', {
    platforms: ['android'],
    steps: [legacy(), 'swipeAway', 'runTask'],
    fails: /stopOnTerminate/,
  });

  scenario('unless stopOnTerminate is false; startOnBoot sets it again', {
    platforms: ['android'],
    steps: [
      legacy({ stopOnTerminate: false, startOnBoot: true }),
      'swipeAway',
      { assertTask: 'scheduled' },
      'reboot',
      'runTask',
      finished,
    ],
  });

  scenario('on iOS a list of permitted identifiers switches it off', {
    platforms: ['ios'],
    ios: { permittedIdentifiers: ['com.example.other'] },
    steps: [legacy(), 'runTask'],
    fails: /switches off/,
  });
});

describe('react-native-background-actions', () => {
  const scenario = scenariosOn({ app: 'actions', platforms: ['android'] });

  scenario('its service keeps timers and the network through a swipe and Doze, until the work ends', {
    steps: [launch({ ms: 150_000 }), 'swipeAway', { setDevice: { doze: true } }, { wait: '10m' }],
    check: (result) => expect(logsOf(result)).toEqual(['tick on android', 'tick on android', 'worked: 200']),
  });

  scenario('the work dies with the process', {
    steps: [launch({ ms: 10_000 }), 'killApp', { assertLog: { text: 'worked', never: '1m' } }],
  });

  scenario('start is rejected without a title', {
    steps: [launch({ options: { taskTitle: null } }), { assertLog: 'Task title cannot be null' }],
  });

  scenario("iOS's grant counts from the moment the app leaves", {
    platforms: ['ios'],
    steps: [
      launch({ ms: 50_000 }),
      { wait: '30s' },
      'backgroundApp',
      { assertLog: { text: 'worked: 200', within: '25s' } },
      { assertState: 'suspended' },
    ],
  });

  scenario('and then expires', {
    platforms: ['ios'],
    steps: [...inBackground({ ms: 50_000 }), { wait: '5m' }, { assertState: 'suspended' }],
    check: (result) => expect(eventsOf(result, 'log')).toMatchObject([{ text: 'expiration', at: 26_000 }]),
  });
});

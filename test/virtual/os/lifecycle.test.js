import { describe, expect } from 'vitest';
import { eventsOf, logsOf, scenariosOn } from './suite.js';

const launch = (plan, more) => ({ launchApp: { params: { plan }, ...more } });
const silentPush = { push: { aps: { 'content-available': 1 }, id: 7 } };

describe('lifecycle, timers and storage', () => {
  const scenario = scenariosOn({ app: 'plain' });

  scenario('AppState follows the sequence of each OS', {
    steps: [launch('states'), 'backgroundApp', 'resumeApp', 'interruptApp'],
    check: (result, platform) =>
      expect(logsOf(result).join(' ')).toBe(
        platform === 'ios'
          ? 'active inactive background active inactive active'
          : 'active background active background active',
      ),
  });

  scenario('the screen hides the app and brings it back', {
    steps: [
      launch('states'),
      { setDevice: { screen: 'off' } },
      { assertState: 'background' },
      { setDevice: { screen: 'on' } },
      { assertState: 'foreground' },
    ],
  });

  scenario('an app that is not running cannot go to the background', {
    platforms: ['android'],
    steps: ['backgroundApp'],
    fails: /not running/,
  });

  scenario('a link reaches a running app as an event and a closed one as its initial URL', {
    platforms: ['ios'],
    steps: [launch('links'), 'backgroundApp', { openLink: 'app://a' }, 'killApp', { openLink: 'app://b' }],
    check: (result) => expect(logsOf(result)).toEqual(['initial null', 'url app://a', 'initial app://b']),
  });

  scenario('timers stop in the background, and an overdue interval fires once', {
    steps: [launch('tick'), 'backgroundApp', { wait: '55s' }, 'resumeApp', { wait: '10s' }],
    check(result, platform) {
      expect(eventsOf(result, 'log').map(({ at }) => at)).toEqual([55_000, 65_000]);
      if (platform === 'ios')
        return expect(eventsOf(result, 'app.state')[2]).toMatchObject({ state: 'suspended', at: 1000 });
      expect(eventsOf(result, 'timer.frozen')).toMatchObject([
        { at: 10_000, delay: 10_000, origin: 'app', site: expect.stringMatching(/plain\.js:\d+/) },
      ]);
      expect(eventsOf(result, 'timer.thawed')).toMatchObject([{ at: 55_000 }]);
    },
  });

  scenario('the new architecture freezes a timer of 0 ms but not an immediate', {
    platforms: ['android'],
    steps: [launch('zeroTimer'), 'backgroundApp', { wait: '1s' }],
    check: (result) => expect(logsOf(result)).toEqual(['immediate']),
  });

  scenario('Date and performance follow the device clock', {
    platforms: ['ios'],
    steps: [launch('clock'), { assertLog: { text: '3600000 3600000 true', within: '2h' } }],
  });

  scenario('a busy wait on Date ends', {
    platforms: ['ios'],
    steps: [launch('busyWait'), { assertLog: 'waited' }],
  });

  scenario("the app does not see Node's globals", {
    platforms: ['android'],
    steps: [launch('globals'), { assertLog: 'undefined,undefined,undefined,undefined,false' }],
  });

  scenario('a silent push wakes a suspended app for 30s', {
    platforms: ['ios'],
    steps: [
      launch('push'),
      'backgroundApp',
      { assertState: 'suspended' },
      silentPush,
      { assertLog: 'push 7' },
      { wait: '1m' },
    ],
    check: (result) =>
      expect(eventsOf(result, 'app.state').at(-1)).toMatchObject({ state: 'suspended', at: 31_000 }),
  });

  scenario('a push does not wake an app that the user has force-quit', {
    platforms: ['ios'],
    steps: [launch('push'), 'swipeAway', silentPush],
    fails: /force-quit/,
  });

  scenario('AsyncStorage outlives a kill and not clearState', {
    platforms: ['android'],
    steps: [launch('count'), 'killApp', launch('count'), launch('count', { clearState: true })],
    check: (result) =>
      expect(logsOf(result)).toEqual(['launch 1 launches', 'launch 2 launches', 'launch 1 launches']),
  });

  scenario('AsyncStorage has the native interface of versions 1 and 2', {
    platforms: ['android'],
    steps: [launch('oldStorage')],
    check(result) {
      const [values, error] = logsOf(result);
      expect(JSON.parse(values)).toEqual([
        ['user', '{"name":"a","flags":{"x":1,"y":2}}'],
        ['none', null],
      ]);
      expect(error).toMatch(/not a string/);
    },
  });

  scenario('NetInfo follows setDevice', {
    platforms: ['ios'],
    steps: [launch('netInfo'), { setDevice: { network: 'metered' } }, { setDevice: { network: 'offline' } }],
    check(result) {
      expect([...new Set(logsOf(result))]).toEqual(['wifi true', 'cellular true', 'none false']);
      expect(eventsOf(result, 'request.started')).toEqual([]);
    },
  });
});

describe('the old architecture', () => {
  const scenario = scenariosOn({ app: 'plain', platforms: ['android'], newArchitecture: false });

  scenario('delivers a timer of 0 ms in the background', {
    steps: [launch('zeroTimer'), 'backgroundApp', { assertLog: 'timeout' }],
  });
});

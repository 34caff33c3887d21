import { expect, test } from 'vitest';
import { hashOf, launch, useScenarios, VIDEO } from './support.js';

const EVENTS = {
  background: ['backgroundApp'],
  kill: ['backgroundApp', 'killApp'],
  swipe: ['swipeAway'],
  stop: ['stopApp'],
  reboot: ['reboot'],
  doze: ['backgroundApp', { setDevice: { doze: true } }],
  dataSaver: ['backgroundApp', { setDevice: { network: 'metered', dataSaver: true } }],
  tunnel: [{ setDevice: { network: 'offline' } }, { wait: '1m' }, { setDevice: { network: 'wifi' } }],
  return: ['backgroundApp', { wait: '1m' }, 'resumeApp'],
};

const IN_PROCESS = {
  android: { background: 'answered', kill: 'lost', stop: 'lost' },
  ios: { background: 'failed', kill: 'lost', swipe: 'lost' },
};
const BACKGROUND_SESSION = { background: 'answered', kill: 'answered', swipe: 'cancelled' };
const FROM_MEMORY = { background: 'waiting', return: 'answered', kill: 'lost', swipe: 'cancelled' };

/** How the upload ends, by uploader, platform and what happens while it runs. */
const TABLE = {
  xhr: {
    android: { ...IN_PROCESS.android, doze: 'failed', dataSaver: 'failed', tunnel: 'failed', reboot: 'lost' },
    ios: { ...IN_PROCESS.ios, return: 'failed', tunnel: 'failed' },
  },
  backgroundUpload: {
    android: {
      ...IN_PROCESS.android,
      swipe: 'answered',
      doze: 'answered',
      dataSaver: 'answered',
      tunnel: 'failed',
    },
    ios: { ...BACKGROUND_SESSION, stop: 'cancelled', reboot: 'lost', tunnel: 'answered' },
  },
  backgroundMultipart: { android: IN_PROCESS.android, ios: FROM_MEMORY },
  blobUtil: IN_PROCESS,
  fetchBlob: IN_PROCESS,
  blobUtilInBackground: { android: { kill: 'lost' }, ios: BACKGROUND_SESSION },
  fetchBlobInBackground: { ios: FROM_MEMORY },
  expoLegacy: { android: IN_PROCESS.android, ios: BACKGROUND_SESSION },
  expoFile: { android: IN_PROCESS.android, ios: BACKGROUND_SESSION },
  expoForeground: { ios: { background: 'failed' } },
};

const cells = Object.entries(TABLE).flatMap(([uploader, platforms]) =>
  Object.entries(platforms).flatMap(([platform, row]) =>
    Object.entries(row).map(([event, outcome]) => ({
      name: `${platform}: ${uploader}, ${event}`,
      uploader,
      event,
      outcome,
    })),
  ),
);

const stepsOf = ({ uploader, event }) => [
  { setServer: { throttle: '10KB/s' } },
  launch(uploader),
  { assertUpload: { file: 'video.mp4', state: 'started' } },
  ...EVENTS[event],
  { wait: '5m' },
];

const run = useScenarios('uploaders', Object.fromEntries(cells.map((cell) => [cell.name, stepsOf(cell)])));

test.each(cells)('$name: $outcome', ({ name, outcome }) => {
  const { events, received } = run(name);
  expect(events('client.closed').map((event) => event.outcome)).toEqual(
    outcome === 'waiting' ? [] : [outcome],
  );
  const complete = received.filter(({ state }) => state === 'complete').map(({ sha256 }) => sha256);
  expect(complete).toEqual(outcome === 'answered' ? [hashOf(VIDEO)] : []);
});

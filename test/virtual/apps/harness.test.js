import { describe, expect } from 'vitest';
import { logsOf, scenariosOn } from '../os/suite.js';

const FETCH = 'react-native-background-fetch';
const CUSTOM = 'com.transistorsoft.customtask';
const launch = (params) => ({ launchApp: { params } });
const linesOf = (result) => logsOf(result).filter((line) => line.startsWith('[rnbg '));
const noFindings = (result) => expect(result.findings).toEqual([]);

describe('the React Native harness', () => {
  const scenario = scenariosOn({ entry: undefined });
  const task = ['runTask', { assertTask: 'finished' }];

  scenario('logs the protocol in each state, with no finding', {
    steps: [
      ...['launchApp', { wait: '2s' }, ...task],
      ...['backgroundApp', { wait: '10s' }, ...task, 'killApp', ...task],
    ],
    check(result) {
      noFindings(result);
      expect(linesOf(result).filter((line) => !line.includes('scheduled'))).toEqual([
        '[rnbg 1] launched by=user',
        '[rnbg 2] foreground after=0',
        `[rnbg 4] task-started id=${FETCH} headless=false`,
        `[rnbg 5] task-finished id=${FETCH}`,
        '[rnbg 6] background after=2000',
        `[rnbg 7] task-started id=${FETCH} headless=false`,
        `[rnbg 8] task-finished id=${FETCH}`,
        '[rnbg 1] launched by=system',
        expect.stringContaining(`task-started id=${FETCH} headless=true`),
        expect.stringContaining(`task-finished id=${FETCH}`),
      ]);
    },
  });

  scenario('shows its events and the time in each state, and logs links', {
    steps: [
      ...['launchApp', { wait: '1s' }, 'backgroundApp', { wait: '3s' }, 'resumeApp'],
      ...['In the foreground', '1000 ms in front, 3000 ms behind', 'foreground after=3000'].map((text) => ({
        assertVisible: text,
      })),
      ...[{ openLink: 'rnbg-harness://a' }, { assertLog: 'link url=rnbg-harness://a' }],
    ],
  });

  scenario('keeps its params for a start by the system, and over a launch that gives none', {
    steps: [
      ...[launch({ behavior: 'hang' }), 'backgroundApp', 'killApp', 'resumeApp', 'backgroundApp', 'killApp'],
      ...['runTask', 'expireTask', { assertTask: { state: 'timedOut', released: true } }],
    ],
  });

  scenario('ignore never lets go', {
    steps: [
      launch({ behavior: 'ignore' }),
      'runTask',
      'expireTask',
      { assertTask: { state: 'timedOut', released: true } },
    ],
    fails: /./,
    check: (result) => expect(linesOf(result).at(-1)).toContain('task-timeout'),
  });

  for (const leave of ['backgroundApp', 'killApp']) {
    scenario(`crash ends the process after ${leave}`, {
      steps: [launch({ behavior: 'crash' }), leave, ...task],
      fails: /crashed on purpose/,
    });
  }

  scenario('none takes an earlier task back', {
    steps: [
      'launchApp',
      { assertTask: 'scheduled' },
      launch({ behavior: 'none' }),
      { assertTask: 'notScheduled' },
    ],
  });

  scenario('a one-shot task runs alone, also after a kill', {
    steps: [
      launch({ task: 'oneShot', delay: '5000' }),
      { assertTask: { id: FETCH, state: 'notScheduled' } },
      ...['backgroundApp', 'killApp', { runTask: CUSTOM }, { assertTask: { id: CUSTOM, state: 'finished' } }],
    ],
    check: noFindings,
  });

  const files = { 'my clip.mp4': '200kB' };
  const file = 'my clip.mp4';
  for (const uploadWith of ['background', 'process']) {
    for (const uploadAs of ['raw', 'multipart']) {
      scenario(`uploads ${uploadAs} with ${uploadWith}`, {
        files,
        steps: [
          ...[launch({ file, uploadWith, uploadAs }), { tapOn: 'Upload' }],
          {
            assertUpload: {
              file,
              count: 1,
              ...(uploadAs === 'multipart' && { fields: { source: 'harness' } }),
            },
          },
          { assertLog: `upload-finished file=${file} status=200` },
        ],
        check: noFindings,
      });
    }
  }

  scenario('a task uploads in the background, where timers are frozen', {
    files,
    steps: [
      launch({ behavior: 'upload', file }),
      'backgroundApp',
      ...task,
      { assertUpload: { file, count: 1 } },
    ],
    check: noFindings,
  });

  scenario('a missing file is a failed upload', {
    steps: [
      launch({ uploadOnLaunch: 'true' }),
      { assertLog: 'upload-failed file=video.mp4 error=no such file' },
    ],
  });
});

import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { folderWith, timedRnbg } from '../measure.js';

const REPEATS = 100;

// A task, a throttled upload and a kill, so that the app's process, the receiver and the clock all take part.
const scenario = `files: { video.mp4: 1MB }
steps:
  - setServer: { throttle: 250kB/s }
  - launchApp: { params: { behavior: upload } }
  - backgroundApp
  - killApp
  - runTask
  - assertUpload: { file: video.mp4, state: complete, never: 3s }
  - assertUpload: { file: video.mp4, count: 1 }
  - assertTask: finished
`;

export default async function underLoad() {
  const cwd = folderWith({ 'load.yaml': scenario });
  const spinners = Array.from(
    { length: availableParallelism() },
    () => new Worker('for (;;);', { eval: true }),
  );
  try {
    const { stdout } = await timedRnbg(
      ['run', 'load.yaml', '--device', 'virtual-android', '--repeat', String(REPEATS), '--json'],
      { cwd },
    );
    const { scenarios } = JSON.parse(stdout);
    const passed = scenarios.filter(({ status }) => status === 'passed').length;
    const timelines = new Set(
      scenarios.map(({ timeline }) => timeline.map(({ at, type }) => `${at} ${type}`).join()),
    );
    return [
      {
        name: `${REPEATS} repeats with every core kept busy`,
        measured: `${passed} passed; distinct timelines: ${timelines.size}`,
        target: `${REPEATS} equal verdicts`,
        met: passed === REPEATS,
      },
    ];
  } finally {
    await Promise.all(spinners.map((spinner) => spinner.terminate()));
  }
}

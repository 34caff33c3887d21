import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { folderWith, ratioRow, repoRoot, timedNode } from '../measure.js';

const scenario = (number) => `name: scenario ${number}
steps: [launchApp, backgroundApp, runTask, { assertTask: finished }]
`;

// What stays on the heap is measured twice: while the results are held, and once they are dropped.
const script = `
import { runScenarios } from ${JSON.stringify(pathToFileURL(join(repoRoot, 'dist', 'index.js')).href)};
const heap = async () => {
  await new Promise((done) => setTimeout(done, 50));
  gc();
  return process.memoryUsage().heapUsed;
};
let result = await runScenarios({ device: 'virtual-android' });
if (result.status !== 'passed') throw new Error(JSON.stringify(result.error));
const held = await heap();
result = undefined;
console.log(JSON.stringify({ held, dropped: await heap() }));
`;

async function run(count) {
  const files = Array.from({ length: count }, (_, number) => [`scenarios/${number}.yaml`, scenario(number)]);
  const cwd = folderWith({ ...Object.fromEntries(files), 'run.mjs': script });
  const { ms, stdout } = await timedNode(['--expose-gc', 'run.mjs'], { cwd });
  return { ms, ...JSON.parse(stdout) };
}

export default async function manyScenarios() {
  await run(1);
  const [few, many] = [await run(50), await run(500)];
  const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
  const heapOf = ({ held, dropped }) => `${megabytes(dropped)}, and ${megabytes(held - dropped)} of results`;
  return [
    ratioRow('500 scenarios', many.ms, '50 scenarios', few.ms, 11),
    {
      name: 'Heap after 500 scenarios',
      measured: heapOf(many),
      baseline: `after 50: ${heapOf(few)}`,
      target: 'within 2 MB, results apart',
      met: many.dropped - few.dropped < 2e6,
    },
  ];
}

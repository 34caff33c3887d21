// What the benchmarks share. A file in bench/cases exports a default async function that returns its rows:
//   { name, measured, baseline, target, met }   (all text, but for the boolean `met`)
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const repoRoot = fileURLToPath(new URL('..', import.meta.url));
export const cli = join(repoRoot, 'bin', 'rnbg.js');

const scratch = mkdtempSync(join(tmpdir(), 'rnbg-bench-'));
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));

export const env = {
  ...process.env,
  // Extra certificates slow every start of Node, the baseline's too, which would flatter each ratio.
  NODE_EXTRA_CA_CERTS: undefined,
  CI: undefined,
  GITHUB_ACTIONS: undefined,
  RNBG_CACHE_DIR: join(scratch, 'cache'),
  RNBG_STATE_DIR: join(scratch, 'state'),
};

/** A new folder that holds `files`, a map of relative path to content. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(scratch, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs a program to its end and returns the milliseconds and its output. A non-zero exit is an error. */
export function timed(file, args, options = {}) {
  return new Promise((resolve, reject) => {
    const began = performance.now();
    const child = spawn(file, args, { cwd: scratch, ...options, env: { ...env, ...options.env } });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    child.on('error', reject).on('close', (code) => {
      if (code === 0) resolve({ ms: performance.now() - began, ...output });
      else
        reject(
          new Error(
            `${[file, ...args].join(' ')} exited ${code}\n${output.stdout.slice(-2000)}${output.stderr}`,
          ),
        );
    });
  });
}

export const timedNode = (args, options) => timed(process.execPath, args, options);
export const timedRnbg = (args, options) => timedNode([cli, ...args], options);
export const bareNode = () => timedNode(['-e', '0']);

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** The median milliseconds of each contender. They take turns, so a change in load hits all alike; one round warms up. */
export async function race(contenders, rounds = 21) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) {
      const { ms } = await run();
      if (round > 0) times[name].push(ms);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, values]) => [name, median(values)]));
}

/** The row for a time that may be at most `limit` times its baseline. */
export function ratioRow(name, ms, baselineName, baselineMs, limit) {
  return {
    name,
    measured: `${ms.toFixed(0)} ms, ${(ms / baselineMs).toFixed(2)}×`,
    baseline: `${baselineName}: ${baselineMs.toFixed(0)} ms`,
    target: `≤ ${limit}×`,
    met: ms <= limit * baselineMs,
  };
}

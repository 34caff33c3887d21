import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll } from 'vitest';
import { rnbgJson } from '../support/cli.js';
import { appFolderWith, repoRoot } from '../support/folders.js';

export const PLATFORMS = ['android', 'ios'];

/** What the app finds as video.mp4. */
export const VIDEO = Buffer.from(
  Array.from({ length: 300_000 }, (_, index) => (index * index + (index >> 8)) % 251),
);

export const hashOf = (bytes, algorithm = 'sha256') => createHash(algorithm).update(bytes).digest('hex');

/** The step that starts one export of the app. */
export const launch = (run, params) => ({ launchApp: { params: { run, ...params } } });

/** Steps that start it and wait until it has returned or thrown. */
export const call = (run, params) => [launch(run, params), { assertLog: { text: 'outcome ', within: '5m' } }];

const APPS = join(repoRoot, 'test', 'network', 'apps');

function summaryOf(result) {
  const events = (type) => result.timeline.filter((event) => event.type === type);
  const logs = events('log').map(({ text }) => text);
  const outcome = logs.findLast((text) => text.startsWith('outcome '));
  return {
    ...result,
    ...(outcome && JSON.parse(outcome.slice('outcome '.length))),
    events,
    logs,
    codes: result.findings.map(({ code }) => code),
    received: events('upload.ended'),
    requests: events('request.started'),
  };
}

/**
 * Runs scenarios, given as steps by name, on one of the apps in ./apps, all in one run of the CLI. A name that starts
 * with `android:` or `ios:` runs there only. Returns a function from name and platform to the result.
 */
export function useScenarios(app, scenarios, moreFiles = {}) {
  let results;
  beforeAll(async () => {
    const files = Object.entries(scenarios).map(([name, steps], index) => {
      const platforms = PLATFORMS.filter((platform) => name.startsWith(`${platform}:`));
      const scenario = { name, entry: '../index.js', files: { 'video.mp4': '../video.bin' }, steps };
      return [`scenarios/${index}.json`, JSON.stringify({ ...scenario, ...(platforms[0] && { platforms }) })];
    });
    const cwd = appFolderWith({
      ...Object.fromEntries(readdirSync(APPS).map((name) => [name, readFileSync(join(APPS, name))])),
      ...Object.fromEntries(files),
      'index.js': `import * as app from './${app}.js'; import { register } from './register.js'; register(app);`,
      'video.bin': VIDEO,
      ...moreFiles,
    });
    const { json } = await rnbgJson(['run', 'scenarios', '--device', 'virtual'], { cwd });
    if (json.scenarios.length === 0) throw new Error(JSON.stringify(json.error));
    results = json.scenarios;
  }, 600_000);

  return (name, platform = name.split(':')[0]) => {
    const result = results.find((one) => one.name === name && one.device.platform === platform);
    if (result.status !== 'passed') {
      const logs = result.timeline.filter(({ type }) => /^(log|app.(crashed|error))$/.test(type));
      const evidence = [result.error, result.steps.filter(({ status }) => status !== 'passed'), logs];
      throw new Error(`${name} on ${platform}: ${result.status}\n${JSON.stringify(evidence, null, 1)}`);
    }
    return summaryOf(result);
  };
}

import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { rnbgJson } from '../support/cli.js';
import { appFolderWith, repoRoot } from '../support/folders.js';

const folder = join(repoRoot, 'scenarios');

test('in an empty folder the bundled scenarios pass on both virtual devices, with no finding that they do not provoke', async () => {
  const { json, exitCode } = await rnbgJson(['run', '--device', 'virtual', '--strict']);
  const notPassed = json.scenarios.filter(({ status }) => status !== 'passed');
  expect(new Set(notPassed.map(({ message }) => message))).toEqual(new Set(['It is for android only.']));
  expect(exitCode).toBe(0);
}, 300_000);

// For each scenario: the params that make the harness misbehave, the device, and the step that must notice.
const misbehaviours = [
  ['fetch-completes', { behavior: 'hang' }, 'android', 'assertTask'],
  ['fetch-completes', { behavior: 'crash' }, 'ios', 'runTask'],
  ['fetch-completes', { behavior: 'none' }, 'ios', 'assertTask'],
  ['fetch-times-out', { behavior: 'ignore' }, 'android', 'assertTask'],
  ['fetch-times-out', { behavior: 'ignore' }, 'ios', 'assertTask'],
  ['headless-after-kill', { headless: false }, 'android', 'runTask'],
  ['force-stop', { behavior: 'none' }, 'android', 'assertTask'],
  ['reboot', { startOnBoot: false }, 'android', 'assertTask'],
  ['constraints-hold-a-task', { requiresNetwork: false }, 'android', 'assertTask'],
  ['doze-holds-a-task', { behavior: 'hang' }, 'android', 'assertTask'],
  ['a-day-in-the-background', { behavior: 'hang' }, 'ios', 'assertTask'],
  ['upload-in-background', { uploadWith: 'process' }, 'ios', 'assertUpload'],
  ['upload-in-background', { file: 'absent.mp4' }, 'android', 'assertUpload'],
  ['upload-dies-with-process', { uploadWith: 'background' }, 'ios', 'assertUpload'],
];

test.each(misbehaviours)('%s fails with %j on %s', async (name, params, platform, step) => {
  const scenario = parse(readFileSync(join(folder, `${name}.yaml`), 'utf8'));
  scenario.steps = scenario.steps.map((each) =>
    each === 'launchApp' || each.launchApp
      ? { launchApp: { params: { ...each.launchApp?.params, ...params } } }
      : each,
  );
  const cwd = appFolderWith({ 'scenario.json': JSON.stringify(scenario) });
  const { json, exitCode } = await rnbgJson(['run', 'scenario.json', '--device', `virtual-${platform}`], {
    cwd,
  });
  expect(json.scenarios[0].steps.find(({ status }) => status !== 'passed')).toMatchObject({
    step,
    status: 'failed',
  });
  expect(exitCode).toBe(1);
});

test('lifecycle fails when the harness misses a change of state', async () => {
  const cwd = appFolderWith({
    'index.js': `import { AppState } from 'react-native';
import './harness/index';
AppState.addEventListener = () => ({ remove() {} });`,
  });
  cpSync(join(repoRoot, 'native-harness', 'react-native'), join(cwd, 'harness'), { recursive: true });
  writeFileSync(join(cwd, 'harness', 'tsconfig.json'), '{}');
  const { json } = await rnbgJson(
    ['run', join(folder, 'lifecycle.yaml'), '--entry', 'index.js', '--device', 'virtual'],
    { cwd },
  );
  expect(json.scenarios.map(({ problem }) => problem?.expected)).toEqual(
    Array(2).fill(expect.stringContaining('background after')),
  );
});

test('every bundled scenario has a misbehaviour above', () => {
  const covered = new Set([...misbehaviours.map(([name]) => `${name}.yaml`), 'lifecycle.yaml']);
  expect(readdirSync(folder).filter((name) => name.endsWith('.yaml') && !covered.has(name))).toEqual([]);
});

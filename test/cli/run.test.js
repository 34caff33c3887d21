import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rnbg, rnbgJson } from '../support/cli.js';
import { appFolderWith, folderWith } from '../support/folders.js';
import { untilPrinted } from './support.js';

const passing = (name, extra = '') => `name: ${name}\n${extra}\nsteps: [{ wait: 1s }]`;
const failing = 'name: fails\nsteps:\n  - launchApp\n  - assertState: background\n  - killApp\n';
const android = ['--device', 'virtual-android'];
const outcomes = ({ scenarios }) =>
  scenarios.map(({ name, status, device }) => `${name} ${status} ${device.id}`);

describe('what it prints', () => {
  test('a failure shows its line, expected against observed, and what led up to it', async () => {
    const { stdout, exitCode } = await rnbg(['run', 'f.yaml', ...android], {
      cwd: folderWith({ 'f.yaml': failing }),
    });
    expect(stdout).toMatch(/✓ launchApp\n.*✗ assertState: background/);
    expect(stdout).toMatch(/f\.yaml:4:5.*\n.*4 \| {3}- assertState: background/);
    expect(stdout).toMatch(
      /expected +the app in the background within 10s\n +observed +it is in the foreground/,
    );
    expect(stdout).toMatch(/Leading up to it:[^]*the user started the app/);
    expect(stdout).not.toContain('\x1b');
    expect(exitCode).toBe(1);
  });

  test('--json has the documented shape', async () => {
    const { json } = await rnbgJson(['test', 'f.yaml', ...android], {
      cwd: folderWith({ 'f.yaml': failing }),
    });
    expect(json).toMatchObject({
      version: 1,
      status: 'failed',
      scenarios: [
        {
          name: 'fails',
          file: 'f.yaml',
          status: 'failed',
          device: { id: 'virtual-android', platform: 'android', kind: 'virtual' },
          steps: [
            { step: 'launchApp', line: 3, status: 'passed' },
            {
              step: 'assertState',
              line: 4,
              status: 'failed',
              message: expect.stringContaining('foreground'),
            },
            { step: 'killApp', line: 5, status: 'skipped' },
          ],
          findings: [],
          uploads: [],
          timeline: expect.arrayContaining([expect.objectContaining({ at: 0, type: 'app.started' })]),
        },
      ],
    });
  });

  test('control characters in a name do not reach the terminal', async () => {
    const cwd = folderWith({ 'a.yaml': passing('"a\\e[2Jb"') });
    expect((await rnbg(['run', 'a.yaml', ...android], { cwd })).stdout).toContain('a\\u001b[2Jb');
  });
});

describe('bad input exits 2 before anything runs', () => {
  test('every wrong file is shown, with no stack trace', async () => {
    const cwd = folderWith({
      'scenarios/a.yaml': 'steps: [lanchApp]',
      'scenarios/b.yaml': passing('b'),
      'scenarios/c.yaml': 'step: []',
    });
    const { stdout, stderr, exitCode } = await rnbg(['run', ...android], { cwd });
    expect(stderr).toMatch(/scenarios\/a\.yaml:1:9: Unknown step[^]*"launchApp"[^]*scenarios\/c\.yaml:1:1/);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect([stdout, exitCode]).toEqual(['', 2]);
  });

  test.each([
    [['run', 'absent.yaml'], /no file or folder/],
    [['run', '--retries', 'x'], /whole number/],
    [['run', '--shard', '3/2'], /1\/3/],
    [['run', '-e', 'NOVALUE'], /NAME=value/],
    [['run', '--colour'], /unknown option/],
    [['run', '--format', 'html'], /both want stdout/],
    [['run', '--output', 'report.txt'], /format/],
    [['run', '--format', 'json', '--output', '.'], /it is a folder/],
    [['run', '--entry', 'absent.js'], /no entry file/],
    [['run', '--device', 'virtual-andriod'], /no device/],
    [['run', '--device', 'virtual-ios', '-p', 'android'], /not an android device/],
    [['simulate', 'fetch', '--within', 'soon'], /^--within must be a duration/],
    [['simulate', 'task', ''], /id is empty/],
    [['run', '--artifacts-dir', ''], /empty/],
    [['simulate', 'task'], /missing required argument/],
    [['rnu'], /unknown command/],
    [['check'], /no scenarios folder/],
  ])('%j, as JSON', async (args, message) => {
    const { json, exitCode } = await rnbgJson(args);
    expect(json).toMatchObject({
      version: 1,
      status: 'error',
      error: { code: 'usage', message: expect.stringMatching(message) },
    });
    expect(exitCode).toBe(2);
  });
});

test('a wrong flag is not repeated with its password', async () => {
  const { stdout, stderr } = await rnbg(['run', '--json', '--apium-url=https://me:hunter2@localhost']);
  for (const output of [stdout, stderr]) expect(output).toContain('https://***@localhost');
});

describe('nothing passes by not running', () => {
  test('what the device cannot do skips the scenario, and a run of only skips exits 3', async () => {
    const cwd = folderWith({ 'a.yaml': 'steps: [launchApp, { setDevice: { doze: true } }]' });
    const { json, exitCode } = await rnbgJson(['run', 'a.yaml', '--device', 'virtual-ios'], { cwd });
    expect(json.scenarios[0]).toMatchObject({
      status: 'skipped',
      steps: [],
      message: expect.stringMatching(/setDevice\.doze: .*Android/),
    });
    expect([json.status, exitCode]).toEqual(['error', 3]);
  });

  test('a step for the other platform does not skip it', async () => {
    const cwd = folderWith({
      'a.yaml':
        'steps: [{ wait: 1s }, { when: { platform: android, steps: [{ setDevice: { doze: true } }] } }]',
    });
    const { json } = await rnbgJson(['run', 'a.yaml', '--device', 'virtual'], { cwd });
    expect(json.scenarios.map(({ status, steps }) => [status, steps.length])).toEqual([
      ['passed', 2],
      ['passed', 1],
    ]);
  });

  test('tags that leave nothing exit 3', async () => {
    const cwd = folderWith({ 'a.yaml': passing('a') });
    expect((await rnbg(['run', 'a.yaml', ...android, '--include-tags', 'none'], { cwd })).exitCode).toBe(3);
  });
});

describe('choosing and sharing out', () => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f', 'g'];
  const many = () =>
    folderWith(
      Object.fromEntries(
        names.map((name) => [`scenarios/${name}.yaml`, passing(name, `tags: [${name}, all]`)]),
      ),
    );

  test('tags', async () => {
    const { json } = await rnbgJson(
      ['run', ...android, '--include-tags', 'a,b', '--include-tags', 'c', '--exclude-tags', 'b'],
      { cwd: many() },
    );
    expect(json.scenarios.map(({ name }) => name)).toEqual(['a', 'c']);
  });

  test('shards cover each scenario once, whatever the folder and the order of the arguments', async () => {
    const shard = async (index, files) =>
      (
        await rnbgJson(['run', ...files, ...android, '--shard', `${index}/3`], { cwd: many() })
      ).json.scenarios.map(({ name }) => name);
    const backwards = names.map((name) => `scenarios/${name}.yaml`).reverse();
    const shards = await Promise.all([
      shard(1, []),
      shard(2, backwards),
      shard(3, ['scenarios', 'scenarios/a.yaml']),
    ]);
    expect(shards.flat().sort()).toEqual(names);
  });

  test('--split runs each once, on a device that can', async () => {
    const cwd = folderWith({
      'scenarios/a.yaml': passing('a', 'platforms: ios'),
      'scenarios/b.yaml': passing('b', 'platforms: ios'),
      'scenarios/c.yaml': passing('c', 'platforms: android'),
      'scenarios/d.yaml': 'name: d\nsteps: [{ shell: "true" }]',
    });
    const { json } = await rnbgJson(['run', '--device', 'virtual', '--split'], { cwd });
    expect(outcomes(json)).toEqual([
      'a passed virtual-ios',
      'b passed virtual-ios',
      'c passed virtual-android',
      expect.stringMatching(/^d skipped/),
    ]);
  });

  test('a flow in the folder is not run by itself', async () => {
    const cwd = folderWith({
      'scenarios/a.yaml': 'steps: [{ runFlow: parts/p.yaml }]',
      'scenarios/parts/p.yaml': '- wait: 1s',
    });
    const { json } = await rnbgJson(['run', ...android], { cwd });
    expect(json.scenarios).toMatchObject([
      { name: 'a', steps: [{ file: 'scenarios/parts/p.yaml', line: 1 }] },
    ]);
  });

  test('--repeat, and --fail-fast', async () => {
    const cwd = folderWith({
      'scenarios/a.yaml': passing('a'),
      'scenarios/b.yaml': failing,
      'scenarios/c.yaml': passing('c'),
    });
    const { json, exitCode } = await rnbgJson(['run', ...android, '--repeat', '2', '--fail-fast'], { cwd });
    expect(json.scenarios.map(({ status, repetition }) => `${status} ${repetition}`)).toEqual([
      'passed 1',
      'passed 2',
      'failed 1',
      'skipped 2',
      'skipped 1',
      'skipped 2',
    ]);
    expect(exitCode).toBe(1);
  });

  test('--retries keeps each failed attempt', async () => {
    const { json } = await rnbgJson(['run', 'f.yaml', ...android, '--retries', '2'], {
      cwd: folderWith({ 'f.yaml': failing }),
    });
    expect(json.scenarios).toMatchObject([
      { status: 'failed', attempts: [{ status: 'failed' }, { status: 'failed' }] },
    ]);
    expect(json.scenarios[0].flaky).toBeUndefined();
  });
});

test('--strict fails a passing scenario that has a finding, unless it allows it', async () => {
  const steps = 'steps: [{ launchApp: { params: { behavior: hang } } }, runTask, { wait: 2m }]';
  const cwd = folderWith({
    'scenarios/a.yaml': steps,
    'scenarios/b.yaml': `allowFindings: finish-not-called\n${steps}`,
  });
  const statuses = async (...flags) =>
    (await rnbgJson(['run', ...android, ...flags], { cwd })).json.scenarios.map(({ status }) => status);
  expect(await statuses()).toEqual(['passed', 'passed']);
  expect(await statuses('--strict')).toEqual(['failed', 'passed']);
});

describe('reports', () => {
  test('--artifacts-dir gets the reports, and the log and screen of a failure alone', async () => {
    const cwd = folderWith({ 'scenarios/a.yaml': passing('a'), 'scenarios/f.yaml': failing });
    await rnbg(['run', ...android, '--artifacts-dir', 'out', '--output', 'reports/run.xml'], { cwd });
    const read = (path) => readFileSync(join(cwd, path), 'utf8');
    const [passed, failed] = JSON.parse(read('out/results.json')).scenarios;
    expect(passed.artifacts).toEqual([]);
    expect(failed.artifacts.map(read)).toEqual([
      expect.stringContaining('Upload'),
      expect.stringContaining('launched by=user'),
    ]);
    expect(read('reports/run.xml')).toBe(read('out/junit.xml'));
    expect(read('out/report.html')).toMatch(/^<!doctype html>/i);
  });

  test('without --output the report has stdout to itself', async () => {
    const { stdout, stderr } = await rnbg(['run', 'a.yaml', '--format', 'junit'], {
      cwd: folderWith({ 'a.yaml': passing('a') }),
    });
    expect(stdout).toMatch(/^<\?xml[^]*<\/testsuites>$/);
    expect(stderr).toContain('1 passed');
  });

  test('in GitHub Actions a failure is annotated and summed up', async () => {
    const cwd = folderWith({ 'f.yaml': failing });
    const env = {
      GITHUB_ACTIONS: 'true',
      GITHUB_WORKSPACE: cwd,
      GITHUB_STEP_SUMMARY: join(cwd, 'summary.md'),
    };
    expect((await rnbg(['run', 'f.yaml', ...android], { cwd, env })).stdout).toMatch(
      /^::error file=f\.yaml,line=4/m,
    );
    expect(readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8')).toContain('fails');
  });

  test('one that cannot be written leaves one JSON document, with the verdicts', async () => {
    const cwd = folderWith({ 'a.yaml': passing('a') });
    const env = { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: join(cwd, 'absent', 'summary.md') };
    const { json, exitCode } = await rnbgJson(['run', 'a.yaml', ...android], { cwd, env });
    expect(json).toMatchObject({ status: 'error', scenarios: [{ status: 'passed' }] });
    expect(exitCode).toBe(3);
  });

  test('Ctrl-C exits 130 and still writes them', async () => {
    const cwd = appFolderWith({
      'index.js':
        "require('react-native').AppRegistry.registerComponent('a', () => () => null); setInterval(() => {}, 20);",
      'scenarios/a.yaml': passing('a'),
      'scenarios/b.yaml': 'entry: ../index.js\nsteps: [launchApp, { wait: 300d }]',
      'scenarios/c.yaml': passing('c'),
    });
    const run = rnbg(['run', ...android, '--output', 'run.json'], { cwd });
    await untilPrinted(run, /✓ launchApp/);
    run.kill('SIGINT');
    expect((await run).exitCode).toBe(130);
    const report = JSON.parse(readFileSync(join(cwd, 'run.json'), 'utf8'));
    expect(report.scenarios.map(({ status }) => status)).toEqual(['passed', 'error', 'skipped']);
  });

  test('takeScreenshot writes its file', async () => {
    const cwd = folderWith({ 'a.yaml': 'steps: [launchApp, { takeScreenshot: home }]' });
    const [path] = (await rnbgJson(['run', 'a.yaml', ...android], { cwd })).json.scenarios[0].artifacts;
    expect([path, existsSync(join(cwd, path))]).toEqual(['rnbg-artifacts/virtual-android/a/home.txt', true]);
  });
});

test('--watch runs again when the app changes, and outlives a broken scenario', async () => {
  const source = (word) =>
    `require('react-native').AppRegistry.registerComponent('a', () => () => null); console.log('${word}');`;
  const cwd = appFolderWith({
    'app/index.js': source('wrong'),
    'scenarios/a.yaml': 'entry: ../app/index.js\nsteps: [launchApp, { assertLog: right }]',
  });
  const run = rnbg(['run', ...android, '--watch'], { cwd });
  await untilPrinted(run, /1 failed[^]*Watching/);
  writeFileSync(join(cwd, 'app/index.js'), source('right'));
  await untilPrinted(run, /1 passed[^]*Watching/);
  writeFileSync(join(cwd, 'scenarios/a.yaml'), 'steps: [oops]');
  await untilPrinted(run, /Watching/);
  run.kill('SIGINT');
  expect(await run).toMatchObject({ exitCode: 130, stderr: expect.stringContaining('Unknown step "oops"') });
});

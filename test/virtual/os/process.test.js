import { readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { rnbg, rnbgJson } from '../../support/cli.js';
import { folderWith } from '../../support/folders.js';
import { appPath, eventsOf, scenariosOn } from './suite.js';

const launch = (plan) => ({ launchApp: { params: { plan } } });
const lineOf = (code) =>
  readFileSync(appPath('plain'), 'utf8')
    .split('\n')
    .findIndex((line) => line.includes(code)) + 1;

describe('an app that misbehaves', () => {
  const scenario = scenariosOn(
    { app: 'plain', platforms: ['android'] },
    { env: { RNBG_SPIN_LIMIT_MS: '1000' } },
  );
  const crashOf = (result) => eventsOf(result, 'app.crashed')[0];

  scenario('crashes when it throws, at its source line', {
    steps: [launch('throws'), { wait: '1h' }],
    fails: /boom/,
    check(result) {
      expect(crashOf(result)).toMatchObject({ kind: 'exception', at: 1000 });
      expect(crashOf(result).stack).toContain(`plain.js:${lineOf("new Error('boom')")}:`);
      expect(crashOf(result).stack).not.toMatch(/node:|rnbg:|app-process/);
    },
  });

  scenario('survives an unhandled rejection', {
    steps: [launch('rejects'), { assertState: 'foreground' }],
    check: (result) => expect(eventsOf(result, 'app.error')).toMatchObject([{ message: 'Error: boom' }]),
  });

  scenario('is ended in an endless loop, which the stack shows', {
    steps: [launch('spin')],
    fails: /endless loop/,
    check(result) {
      expect(crashOf(result).kind).toBe('unresponsive');
      expect(crashOf(result).stack).toContain('spinForEver');
      expect(eventsOf(result, 'log')).toMatchObject([{ text: 'spinning' }]);
    },
  });

  scenario('is ended in an endless loop of microtasks', {
    steps: [launch('spinMicrotasks')],
    fails: /endless loop/,
  });
  scenario('is ended in an endless loop of timers', { steps: [launch('spinTimers')], fails: /no delay/ });
});

test('an app without an entry file is a usage error that points to --entry', async () => {
  const { exitCode, json } = await rnbgJson([
    'simulate',
    'fetch',
    '--device',
    'virtual-android',
    '--app',
    'com.example',
  ]);
  expect(exitCode).toBe(2);
  expect(JSON.stringify(json)).toContain('--entry');
});

describe.runIf(process.platform === 'linux')('when rnbg gets SIGKILL', () => {
  const read = (path) => {
    try {
      return readFileSync(path, 'utf8');
    } catch {
      return '';
    }
  };
  /** From the state on, as in proc(5). */
  const statOf = (pid) => read(`/proc/${pid}/stat`).split(') ')[1]?.split(' ') ?? [];

  test('an app in an endless loop ends too', async () => {
    const scenario = { name: 'spin', entry: appPath('plain'), steps: [launch('spin')] };
    const cwd = folderWith({ 'spin.json': JSON.stringify(scenario) });
    const cli = rnbg(['run', 'spin.json', '--device', 'virtual-android'], {
      cwd,
      env: { RNBG_SPIN_LIMIT_MS: '60000' },
    });
    const app = await vi.waitUntil(
      () =>
        read(`/proc/${cli.pid}/task/${cli.pid}/children`)
          .split(' ')
          .find(
            (pid) =>
              pid && read(`/proc/${pid}/cmdline`).includes('app-process') && Number(statOf(pid)[11]) > 50,
          ),
      { timeout: 50_000 },
    );
    cli.kill('SIGKILL');
    await cli;
    await vi.waitFor(() => expect(statOf(app)[0] ?? 'Z').toBe('Z'), { timeout: 20_000 });
  }, 90_000);
});

import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { rnbgJson } from '../../support/cli.js';
import { logsOf } from '../os/suite.js';

export function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path, 'junction');
}

/** The files of an npm package. */
export function packageFiles(name, files, manifest = {}) {
  const all = { 'package.json': JSON.stringify({ name, version: '1.0.0', ...manifest }), ...files };
  return Object.fromEntries(
    Object.entries(all).map(([file, text]) => [join('node_modules', name, file), text]),
  );
}

export function scenarioFile(scenario = {}) {
  return {
    'scenario.json': JSON.stringify({ name: 'test', entry: 'index.js', steps: ['launchApp'], ...scenario }),
  };
}

/** Runs the folder's scenario.json, which has to pass, and returns what the app logged. */
export async function logsIn(cwd, { device = 'virtual-android', env } = {}) {
  const { json } = await rnbgJson(['run', 'scenario.json', '--device', device], { cwd, env });
  const [result] = json.scenarios;
  expect(result?.status, JSON.stringify(json.error ?? [result.message, result.steps])).toBe('passed');
  return logsOf(result);
}

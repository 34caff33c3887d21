import { join } from 'node:path';
import { execa } from 'execa';
import { appFolderWith, folderWith, repoRoot } from './folders.js';

/** Runs the built CLI as a user would. By default it runs in an empty folder and finds no adb and no xcrun. */
export function rnbg(args, { cwd = folderWith(), env = {}, ...options } = {}) {
  const unset = ['CI', 'ANDROID_HOME', 'ANDROID_SDK_ROOT', 'ANDROID_SERIAL', 'FORCE_COLOR'].concat(
    ['GITHUB_ACTIONS', 'GITHUB_STEP_SUMMARY'],
    // It makes every start of Node several times slower.
    'NODE_EXTRA_CA_CERTS',
  );
  return execa(process.execPath, [join(repoRoot, 'bin', 'rnbg.js'), ...args], {
    cwd,
    env: { ...Object.fromEntries(unset.map((name) => [name, undefined])), PATH: '', ...env },
    reject: false,
    ...options,
  });
}

/** The same with `--json`; the parsed output is in `json`. */
export async function rnbgJson(args, options) {
  const result = await rnbg([...args, '--json'], options);
  try {
    return { ...result, json: JSON.parse(result.stdout) };
  } catch {
    throw new Error(`Not JSON (exit ${result.exitCode}):\n${result.stdout}\n${result.stderr}`);
  }
}

/**
 * Runs one scenario, given as an object, and returns its result with the exit code. `app` is the source of the
 * entry file; without it the harness runs. `files` are more files for the folder.
 */
export async function runScenario(scenario, options = {}) {
  const { app, files = {}, device = 'virtual-android', args = [], env } = options;
  const cwd = appFolderWith({
    ...(app && { 'index.js': app }),
    'scenario.json': JSON.stringify({ name: 'test', ...(app && { entry: 'index.js' }), ...scenario }),
    ...files,
  });
  const { json, exitCode } = await rnbgJson(['run', 'scenario.json', '--device', device, ...args], {
    cwd,
    env,
  });
  if (!json.scenarios[0]) throw new Error(`The scenario did not run: ${JSON.stringify(json.error)}`);
  return { ...json.scenarios[0], exitCode, cwd };
}

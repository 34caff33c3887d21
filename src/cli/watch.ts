import { dirname, extname, relative, resolve, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { watch as watchFiles } from 'chokidar';
import { ExitCode } from '../errors.js';
import { loadAll, scenarioPaths } from '../runner/selection.js';
import { placeOf } from '../runner/run-files.js';
import { Workspace } from '../runner/workspace.js';
import { targetOptions, type CommandContext } from './perform.js';
import type { RunFlags } from './flags.js';

const SOURCE = /^\.([cm]?[jt]sx?|json|ya?ml)$/i;
const NOT_SOURCE = /^(\..*|node_modules|Pods|build|rnbg-artifacts)$/;
/** An editor's save is several events. */
const SETTLE_MS = 100;

/** Runs, and runs again after each change to a scenario, the config or the app's source, until Ctrl-C. */
export async function watch(
  flags: RunFlags,
  context: CommandContext,
  run: () => Promise<number>,
): Promise<number> {
  const { signal, say } = context;
  const roots = await foldersToWatch(flags, context);
  const ownOutput = [flags.output, flags.artifactsDir].flatMap((path) =>
    path === undefined ? [] : [resolve(path)],
  );
  const isSource = (path: string): boolean =>
    roots.some((root) => {
      const parts = relative(root, path).split(sep);
      return !parts.some((part) => NOT_SOURCE.test(part));
    });
  const watcher = watchFiles(roots, {
    ignoreInitial: true,
    ignorePermissionErrors: true,
    ignored: (path) => ownOutput.includes(path) || !isSource(path),
  });
  let changed = false;
  let wake = (): void => {};
  watcher.on('all', (_event, path) => {
    changed ||= SOURCE.test(extname(path));
    if (changed) wake();
  });
  watcher.on('error', (error) => say(`Cannot watch every file: ${String(error)}`));
  signal.addEventListener('abort', () => wake());
  await new Promise<void>((ready) => watcher.once('ready', ready));
  while (!signal.aborted) {
    changed = false;
    await run();
    if (signal.aborted) break;
    say('Watching for changes. Ctrl-C ends it.');
    if (!changed) await new Promise<void>((done) => (wake = done));
    await sleep(SETTLE_MS);
  }
  await watcher.close();
  return ExitCode.interrupted;
}

async function foldersToWatch(flags: RunFlags, context: CommandContext): Promise<string[]> {
  const workspace = new Workspace({ ...targetOptions(flags, context), onNotice: undefined });
  const place = placeOf(workspace);
  const paths = await scenarioPaths(flags.files, place);
  const named = [workspace.entry, workspace.config.entry, workspace.config.file];
  try {
    named.push(...loadAll(paths, place).flatMap(({ app, flows }) => [app.entry, ...flows]));
  } catch {
    // The first run reports it, and mending the file starts the next.
  }
  const project = await workspace.project();
  const folders = named.flatMap((file) => (file ? [dirname(file)] : []));
  return [
    ...new Set([...paths.map((path) => resolve(path)), ...folders, ...(project ? [project.root] : [])]),
  ];
}

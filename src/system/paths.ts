import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

let root: string | undefined;

/** A path inside the rnbg package, whether this code runs from `src` or from `dist`. */
export function packagePath(...parts: string[]): string {
  if (!root) {
    root = dirname(fileURLToPath(import.meta.url));
    while (!existsSync(join(root, 'bin', 'rnbg.js')) && root !== dirname(root)) root = dirname(root);
  }
  return join(root, ...parts);
}

function userFolder(xdgVariable: string, ...fallback: string[]): string {
  const windows = process.platform === 'win32' ? process.env.LOCALAPPDATA : undefined;
  return join(process.env[xdgVariable] || windows || join(homedir(), ...fallback), 'rnbg');
}

/** For what can be rebuilt: bundles, harness builds. */
export function cachePath(...parts: string[]): string {
  return join(process.env.RNBG_CACHE_DIR || userFolder('XDG_CACHE_HOME', '.cache'), ...parts);
}

/** For what must outlive a crash: the restore journal, device locks. */
export function statePath(...parts: string[]): string {
  return join(process.env.RNBG_STATE_DIR || userFolder('XDG_STATE_HOME', '.local', 'state'), ...parts);
}

import { readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Inputs } from './inputs.js';
import { expoConfigOf } from './expo-config.js';
import type { Target } from './target.js';

// The folder, then optionally whether to recurse, the filter and the mode. Metro too takes only literals.
const CALL =
  /\brequire\.context\(\s*(?:process\.env\.EXPO_ROUTER_APP_ROOT!?|(['"])(.+?)\1)(?:,\s*(true|false))?(?:,\s*\/(.+)\/([a-z]*))?(?:,\s*[\w.'"-]+)?,?\s*\)/g;

/** getRouterDirectoryModuleIdWithManifest in @expo/cli. */
function routesFolder(target: Target, inputs: Inputs): string {
  const { extra } = expoConfigOf(target, inputs) as { extra?: { router?: { root?: string } } };
  const inSrc = join(target.root, 'src', 'app');
  return resolve(target.root, extra?.router?.root ?? (inputs.watch(inSrc) ? inSrc : 'app'));
}

function filesIn(folder: string, recursive: boolean, inputs: Inputs): string[] {
  if (!inputs.watch(folder)) return [];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.name.startsWith('.') || entry.name === 'node_modules') return [];
    if (!entry.isDirectory()) return [entry.name];
    return recursive
      ? filesIn(join(folder, entry.name), true, inputs).map((name) => `${entry.name}/${name}`)
      : [];
  });
}

/** Writes out each `require.context(…)`, by which expo-router finds the app's routes. Lines stay where they were. */
export function expandContexts(source: string, file: string, target: Target, inputs: Inputs): string {
  return source.replace(
    CALL,
    (call, _quote, path?: string, recursive?: string, filter?: string, flags?: string) => {
      const folder = path === undefined ? routesFolder(target, inputs) : resolve(dirname(file), path);
      const pattern = new RegExp(filter ?? '', flags);
      const loaders = filesIn(folder, recursive !== 'false', inputs)
        .map((name) => `./${name}`)
        .filter((key) => pattern.test(key))
        .sort()
        .map((key) => `${JSON.stringify(key)}: () => require(${JSON.stringify(join(folder, key))})`);
      const context = '(all) => Object.assign((key) => all[key](), { keys: () => Object.keys(all) })';
      return `(${context})({ ${loaders.join(', ')} })${call.replace(/[^\n]/g, '')}`;
    },
  );
}

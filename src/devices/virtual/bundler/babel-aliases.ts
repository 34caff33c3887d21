import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { compileFunction } from 'node:vm';
import JSON5 from 'json5';
import type { Inputs } from './inputs.js';

interface ResolverOptions {
  root?: string | string[];
  alias?: Record<string, unknown>;
}

interface BabelConfig {
  plugins?: unknown[];
  env?: { development?: BabelConfig };
}

const CONFIG_FILES = ['babel.config.js', 'babel.config.cjs', '.babelrc.js', 'babel.config.json', '.babelrc'];

const ignore = (): void => {};
const BABEL_API = {
  cache: Object.assign(() => {}, { forever: ignore, never: ignore, using: ignore, invalidate: ignore }),
  env: (name?: unknown) => (name === undefined ? 'development' : [name].flat().includes('development')),
  caller: ignore,
  assertVersion: ignore,
};

/** The aliases may be kept in a file that the config requires. */
function watchingRequire(file: string, inputs: Inputs): (specifier: string) => unknown {
  const load = createRequire(file);
  const watching = (specifier: string): unknown => {
    if (specifier.startsWith('.')) {
      inputs.watch(load.resolve(specifier));
      Reflect.deleteProperty(load.cache, load.resolve(specifier));
    }
    return load(specifier);
  };
  return Object.assign(watching, { resolve: load.resolve });
}

/** Evaluated from its text, not required, so that `--watch` sees an edit. */
function evaluate(file: string, text: string, inputs: Inputs): BabelConfig {
  if (!file.endsWith('js')) return JSON5.parse<BabelConfig>(text);
  const module = { exports: {} as BabelConfig | ((api: object) => BabelConfig) };
  const quiet = { ...console, log: ignore, info: ignore };
  const scope = {
    module,
    exports: module.exports,
    require: watchingRequire(file, inputs),
    __dirname: dirname(file),
    console: quiet,
  };
  Reflect.apply(compileFunction(text, Object.keys(scope)), undefined, Object.values(scope));
  return typeof module.exports === 'function' ? module.exports(BABEL_API) : module.exports;
}

function resolverOptions(root: string, inputs: Inputs): ResolverOptions {
  for (const file of CONFIG_FILES.map((name) => join(root, name))) {
    const text = inputs.read(file);
    if (!text?.includes('module-resolver')) continue;
    try {
      const { plugins = [], env } = evaluate(file, text, inputs);
      const entry = [...plugins, ...(env?.development?.plugins ?? [])].find(
        (plugin) => Array.isArray(plugin) && String(plugin[0]).includes('module-resolver'),
      );
      return (entry as [string, ResolverOptions?] | undefined)?.[1] ?? {};
    } catch {
      // An import that needed it then fails, with a hint about aliases.
    }
  }
  return {};
}

/** https://github.com/tleunen/babel-plugin-module-resolver/blob/master/DOCS.md */
export function babelAliases(root: string, inputs: Inputs): (specifier: string) => string[] {
  const { root: roots = [], alias = {} } = resolverOptions(root, inputs);
  const substitute = (specifier: string, key: string, value: unknown): string[] => {
    if (typeof value !== 'string') return [];
    if (key.startsWith('^') || key.endsWith('$')) {
      const groups = new RegExp(key).exec(specifier);
      return groups
        ? [value.replace(/\\(\d)/g, (_reference, index: string) => groups[Number(index)] ?? '')]
        : [];
    }
    return specifier === key || specifier.startsWith(`${key}/`) ? [value + specifier.slice(key.length)] : [];
  };
  return (specifier) => [
    ...Object.entries(alias)
      .flatMap(([key, value]) => substitute(specifier, key, value))
      .map((target) => (target.startsWith('.') ? resolve(root, target) : target)),
    ...[roots].flat().map((folder) => resolve(root, folder, specifier)),
  ];
}

import { join } from 'node:path';
import { envFileVariables, publicVariables } from './environment.js';
import type { Inputs } from './inputs.js';
import { ancestorsOf, type Target } from './target.js';

export const RUNTIME = 'rnbg:runtime';

const quote = JSON.stringify;

export function fromRuntime(expression: string): string {
  return `module.exports = require(${quote(RUNTIME)}).${expression};`;
}

/** The versions of Expo that have this opt-out put `expo/fetch` in the place of the global fetch. */
function usesExpoFetch({ root }: Target, inputs: Inputs, env: Record<string, string>): boolean {
  const optOut = 'EXPO_PUBLIC_USE_RN_FETCH';
  if (env[optOut] === '1' || env[optOut] === 'true') return false;
  const setUp = join('node_modules', 'expo', 'src', 'winter', 'runtime.native.ts');
  const isDependency = /"expo"\s*:\s*"/.test(inputs.read(join(root, 'package.json')) ?? '');
  return (
    isDependency && ancestorsOf(root).some((folder) => inputs.read(join(folder, setUp))?.includes(optOut))
  );
}

/** The first module of a bundle. */
export function prelude(target: Target, entry: string, inputs: Inputs, mode: string): string {
  const env = {
    ...publicVariables(envFileVariables(target, inputs)),
    ...target.variables,
    NODE_ENV: mode,
    EXPO_OS: target.platform,
  };
  const mocks = Object.entries(target.mocks).map(
    ([name, file]) => `${quote(name)}: () => require(${quote(file)})`,
  );
  return `require(${quote(RUNTIME)}).start({ env: ${quote(env)}, mocks: { ${mocks.join(', ')} } });
    ${usesExpoFetch(target, inputs, env) ? `globalThis.fetch = require(${quote(RUNTIME)}).expoFetch;` : ''}
    require(${quote(entry)});`;
}

/** Expo's own file imports `../../App`, which is the project's only when node_modules is not hoisted. */
function appEntry({ root }: Target): string {
  return `import { registerRootComponent } from 'expo';
    import App from ${quote(join(root, 'App'))};
    registerRootComponent(App);`;
}

type Generate = (specifier: string, target: Target, inputs: Inputs) => string;

const STAND_INS: [RegExp, Generate][] = [
  [/^react-native(\/index(\.js)?)?$/, () => fromRuntime('reactNative')],
  [/^react-native\/(?!package\.json)/, (specifier) => fromRuntime(`deepImport(${quote(specifier)})`)],
  [/^@react-native\/assets-registry\/registry/, () => fromRuntime("deepImport('AssetRegistry')")],
  [/^expo(-modules-core)?$/, () => fromRuntime('expo')],
  [/^expo\/AppEntry(\.js)?$/, (_specifier, target) => appEntry(target)],
  [/^expo\/fetch$/, () => `export { expoFetch as fetch } from ${quote(RUNTIME)};`],
];

/** The source of the module that takes the place of this import, if one does. */
export function standInFor(specifier: string, target: Target, inputs: Inputs): string | undefined {
  return STAND_INS.find(([pattern]) => pattern.test(specifier))?.[1](specifier, target, inputs);
}

import { join } from 'node:path';
import { envFileVariables, publicVariables } from './environment.js';
import { expoConfigOf } from './expo-config.js';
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
export function prelude(target: Target, entry: string, inputs: Inputs): string {
  const env = {
    ...publicVariables(envFileVariables(target, inputs)),
    ...target.variables,
    NODE_ENV: target.mode,
  };
  const settings = { env, expoConfig: expoConfigOf(target, inputs) };
  const mocks = Object.entries(target.mocks).map(
    ([name, file]) => `${quote(name)}: () => require(${quote(file)})`,
  );
  return `require(${quote(RUNTIME)}).start({ ...${quote(settings)}, mocks: { ${mocks.join(', ')} } });
    ${usesExpoFetch(target, inputs, env) ? `globalThis.fetch = require(${quote(RUNTIME)}).expoFetch;` : ''}
    require(${quote(entry)});`;
}

/** Expo's own file imports `../../App`, which is the project's only when node_modules is not hoisted. */
function appEntry({ root }: Target): string {
  return `import { registerRootComponent } from 'expo';
    import App from ${quote(join(root, 'App'))};
    registerRootComponent(App);`;
}

/** Its buttons listen to native gestures, so React Native's take their place. */
const GESTURE_HANDLER = `export * from 'react-native-gesture-handler';
  export { Pressable, TouchableHighlight, TouchableNativeFeedback, TouchableOpacity, TouchableWithoutFeedback,
    Pressable as BaseButton, Pressable as BorderlessButton, Pressable as RectButton } from 'react-native';`;

/** The .env files as a module, which react-native-dotenv and react-native-config make at build time. */
export function dotenvModule(target: Target, inputs: Inputs): string {
  return `module.exports = ${quote(envFileVariables(target, inputs))};`;
}

type Generate = (specifier: string, target: Target, inputs: Inputs) => string;

const STAND_INS: [RegExp, Generate][] = [
  [/^react-native(\/index(\.js)?)?$/, () => fromRuntime('reactNative')],
  [/^react-native\/(?!package\.json)/, (specifier) => fromRuntime(`deepImport(${quote(specifier)})`)],
  [/^@react-native\/assets-registry\/registry/, () => fromRuntime("deepImport('AssetRegistry')")],
  [/^expo(-modules-core)?$/, () => fromRuntime('expo')],
  [/^expo\/AppEntry(\.js)?$/, (_specifier, target) => appEntry(target)],
  [/^expo\/fetch$/, () => `export { expoFetch as fetch } from ${quote(RUNTIME)};`],
  [/^react-native-(reanimated|worklets)$/, () => fromRuntime('reanimated()')],
  [/^react-native-gesture-handler$/, () => GESTURE_HANDLER],
  [
    /^react-native-config$/,
    (_specifier, target, inputs) =>
      `${dotenvModule(target, inputs)} module.exports.Config = { ...module.exports };`,
  ],
  // These talk to Metro, which is not there.
  [/^(@expo\/metro-runtime|expo-dev-client)$/, () => 'module.exports = {};'],
  [/^@expo\/log-box(\/|$)/, () => 'exports.setupLogBox = () => {};'],
];

/** The source of the module that takes the place of this import, if one does. */
export function standInFor(specifier: string, target: Target, inputs: Inputs): string | undefined {
  return STAND_INS.find(([pattern]) => pattern.test(specifier))?.[1](specifier, target, inputs);
}

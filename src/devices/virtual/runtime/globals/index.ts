/* eslint-disable @typescript-eslint/no-require-imports -- a global's library is evaluated when it is first used */
import * as expoClasses from '../expo/classes.js';
import { NativeModulesProxy } from '../expo/native-modules.js';
import { host } from '../host.js';
import { installNetworkGlobals } from '../network/index.js';
import { Alert } from '../react-native/alert.js';
import { TurboModuleRegistry } from '../react-native/native-modules.js';
import * as abort from './abort.js';
import { ErrorUtils } from './error-utils.js';
import * as text from './text.js';

function defineLazily(name: string, load: () => unknown): void {
  const set = (value: unknown): void =>
    void Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
  Object.defineProperty(globalThis, name, {
    configurable: true,
    set,
    get() {
      set(load());
      return Reflect.get(globalThis, name) as unknown;
    },
  });
}

/** What React Native, Hermes and Expo put on the global object, beyond what the app's process provides. */
export function installGlobals(env: Record<string, string>): void {
  const globals = {
    ...abort,
    ...text,
    ErrorUtils,
    __DEV__: env.NODE_ENV !== 'production',
    process: { env, nextTick: setImmediate },
    navigator: { product: 'ReactNative' },
    alert: (message: unknown) => Alert.alert('Alert', String(message)),
    expo: { ...expoClasses, modules: NativeModulesProxy },
    ...(host.newArchitecture && { RN$Bridgeless: true, __turboModuleProxy: TurboModuleRegistry.get }),
  };
  for (const [name, value] of Object.entries(globals)) defineLazily(name, () => value);
  installNetworkGlobals(defineLazily);
  for (const name of ['URL', 'URLSearchParams']) {
    defineLazily(name, () => (require('whatwg-url-minimum') as Record<string, unknown>)[name]);
  }
  defineLazily('structuredClone', () => (require('@ungap/structured-clone') as { default: unknown }).default);
}

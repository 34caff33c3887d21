import * as expoClasses from '../expo/classes.js';
import { NativeModulesProxy } from '../expo/native-modules.js';
import { host } from '../host.js';
import { installNetworkGlobals } from '../network/index.js';
import { Alert } from '../react-native/alert.js';
import { TurboModuleRegistry } from '../react-native/native-modules.js';
import { ErrorUtils } from './error-utils.js';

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

/** What React Native and Expo put on the global object, beyond what the app's process provides. */
export function installGlobals(env: Record<string, string>): void {
  Object.assign(globalThis, {
    ErrorUtils,
    __DEV__: env.NODE_ENV !== 'production',
    process: { env: { ...env, EXPO_OS: host.platform }, nextTick: setImmediate },
    navigator: { product: 'ReactNative' },
    alert: (message: unknown) => Alert.alert('Alert', String(message)),
    expo: { ...expoClasses, modules: NativeModulesProxy },
    ...(host.newArchitecture && { RN$Bridgeless: true, __turboModuleProxy: TurboModuleRegistry.get }),
  });
  host.onUncaught(ErrorUtils.reportFatalError);
  installNetworkGlobals(defineLazily);
}

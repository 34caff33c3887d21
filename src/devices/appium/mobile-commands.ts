/** Each `mobile:` command that rnbg sends, with its parameters. A test holds them against the real drivers. */
export const MOBILE_COMMANDS = {
  android: {
    shell: ['command', 'timeout'],
    pushFile: ['remotePath', 'payload'],
    pullFile: ['remotePath'],
  },
  ios: {
    deviceInfo: [],
    isAppInstalled: ['bundleId'],
    queryAppState: ['bundleId'],
    launchApp: ['bundleId', 'arguments'],
    activateApp: ['bundleId'],
    terminateApp: ['bundleId'],
    clearApp: ['bundleId'],
    deepLink: ['url', 'bundleId'],
    pressButton: ['name'],
    lock: [],
    unlock: [],
    isLocked: [],
    pushFile: ['remotePath', 'payload'],
    pullFile: ['remotePath'],
  },
} as const;

type Commands = typeof MOBILE_COMMANDS.android & typeof MOBILE_COMMANDS.ios;

export type MobileCommand = keyof Commands;
export type ParametersOf<Name extends MobileCommand> = Record<Commands[Name][number], unknown>;

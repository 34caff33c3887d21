import type { LibrarySetup } from '../setup-types.js';

// plugin/src/withBackgroundFetch.ts
const plist = { backgroundModes: ['fetch'], permittedIdentifiers: [] };

export const expoBackgroundFetchSetup: LibrarySetup = {
  name: 'expo-background-fetch',
  plist,
  legacyFetch: true,
  // It is one of the legacyExpoPlugins in withDefaultPlugins.ts of @expo/prebuild-config.
  expoPlugin: { automatic: true, adds: plist },
  permissions: ['RECEIVE_BOOT_COMPLETED', 'WAKE_LOCK'],
};

import type { LibrarySetup } from '../setup-types.js';

export const expoTaskManagerSetup: LibrarySetup = {
  name: 'expo-task-manager',
  // plugin/src/withTaskManager.ts, one of the legacyExpoPlugins in withDefaultPlugins.ts of @expo/prebuild-config.
  expoPlugin: { automatic: true, adds: { backgroundModes: ['fetch'], permittedIdentifiers: [] } },
  permissions: ['RECEIVE_BOOT_COMPLETED'],
};

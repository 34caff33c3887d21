import type { LibrarySetup } from '../setup-types.js';
import { EXPO_IOS_IDENTIFIER } from './names.js';

// plugin/src/withBackgroundTask.ts
const plist = { backgroundModes: ['processing'], permittedIdentifiers: [EXPO_IOS_IDENTIFIER] };

export const expoBackgroundTaskSetup: LibrarySetup = {
  name: 'expo-background-task',
  plist,
  expoPlugin: { automatic: false, adds: plist },
  permissions: ['RECEIVE_BOOT_COMPLETED', 'WAKE_LOCK'],
};

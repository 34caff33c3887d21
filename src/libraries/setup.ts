import { backgroundActionsSetup } from './background-actions/setup.js';
import { backgroundFetchSetup } from './background-fetch/setup.js';
import { backgroundUploadSetup } from './background-upload/setup.js';
import { expoBackgroundFetchSetup } from './expo-background-fetch/setup.js';
import { expoBackgroundTaskSetup } from './expo-background-task/setup.js';
import { expoTaskManagerSetup } from './expo-task-manager/setup.js';
import type { LibrarySetup } from './setup-types.js';

const SETUPS: readonly LibrarySetup[] = [
  backgroundFetchSetup,
  expoTaskManagerSetup,
  expoBackgroundTaskSetup,
  expoBackgroundFetchSetup,
  backgroundUploadSetup,
  backgroundActionsSetup,
];

/** Libraries that need nothing from a project have no entry. */
export function setupsOf(libraries: readonly string[]): LibrarySetup[] {
  return SETUPS.filter(({ name }) => libraries.includes(name));
}

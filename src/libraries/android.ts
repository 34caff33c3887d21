import type { AndroidLibrary } from './android-library.js';
import { backgroundFetch } from './background-fetch/android.js';
import { backgroundUpload } from './background-upload/android.js';
import { downloadManager } from './download-manager/android.js';
import { expoBackgroundFetch } from './expo-background-fetch/android.js';
import { expoBackgroundTask } from './expo-background-task/android.js';
import { harness } from './harness/android.js';
import { workManager } from './work-manager/android.js';

/** The first that knows a job owns it, so a library stands before the one that it is built on. */
export const ANDROID_LIBRARIES: readonly AndroidLibrary[] = [
  backgroundFetch,
  harness,
  expoBackgroundTask,
  expoBackgroundFetch,
  workManager,
  downloadManager,
  backgroundUpload,
];

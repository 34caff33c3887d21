import type { TaskName } from '../../timeline/vocabulary.js';

export const EXPO_WORKER = 'EXPO_BACKGROUND_WORKER';
export const EXPO_IOS_IDENTIFIER = 'com.expo.modules.backgroundtask.processing';

/** All of an app's Expo tasks share one job and run together, so each one's name stands for that job. */
export function expoWorkerName(taskNames: readonly string[]): TaskName {
  return { id: 'expo-background-task', aliases: [...taskNames, EXPO_WORKER, EXPO_IOS_IDENTIFIER] };
}

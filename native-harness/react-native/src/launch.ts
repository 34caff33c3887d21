import { Platform } from 'react-native';
import { log } from './log';
import { type Params, parseParams, storedParams, storeParams } from './params';
import { cancelTask, scheduleTask } from './task';
import { upload } from './upload';

/** Those of the latest start in this process. */
let params: Promise<Params> | undefined;

function report(error: unknown): void {
  console.error('The harness could not set its task up:', error);
}

/** A launch by the user: the given params replace the stored ones. */
export function startByUser(given: Params): void {
  if (!params) log('launched', { by: 'user' });
  params = Promise.resolve(given);
  replaceTask(given).catch(report);
  if (given.uploadOnLaunch) void upload(given, given.uploadWith);
}

async function replaceTask(given: Params): Promise<void> {
  const previous = await storedParams();
  await storeParams(given);
  if (previous && (previous.task !== given.task || given.behavior === 'none')) await cancelTask(previous);
  await scheduleTask(given);
}

export function startBySystem(): Promise<Params> {
  if (params) return params;
  log('launched', { by: 'system' });
  params = storedParams().then((stored) => stored ?? parseParams({}));
  // iOS holds the task back until the app asks for it again. On Android, asking again would cancel the running job.
  if (Platform.OS === 'ios') params.then(scheduleTask).catch(report);
  return params;
}

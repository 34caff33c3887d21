import { Platform } from 'react-native';
import { log } from './log';
import { hasParams, type Params, parseParams, storedParams, storeParams } from './params';
import { cancelTask, scheduleTask } from './task';
import { upload } from './upload';

/** Those of the latest start in this process. */
let params: Promise<Params> | undefined;

function report(error: unknown): void {
  console.error('The harness could not set its task up:', error);
}

/** The root component has mounted, with the launch params as its props. */
export function startScreen(props: Record<string, unknown>): Promise<Params> {
  // iOS mounts it on a launch by the system too, with no params.
  if (params && Platform.OS === 'ios') return params;
  if (!params) log('launched', { by: 'user' });
  params = startByUser(props);
  return params;
}

/** The given params replace the stored ones. A tap on the app's icon gives none, and changes nothing. */
async function startByUser(props: Record<string, unknown>): Promise<Params> {
  const previous = await storedParams();
  const current = previous && !hasParams(props) ? { ...previous, uploadOnLaunch: false } : parseParams(props);
  await storeParams(current);
  if (current.uploadOnLaunch) void upload(current, current.uploadWith);
  replaceTask(previous, current).catch(report);
  return current;
}

async function replaceTask(previous: Params | undefined, current: Params): Promise<void> {
  if (previous && (previous.task !== current.task || current.behavior === 'none')) await cancelTask(previous);
  await scheduleTask(current);
}

export function startBySystem(): Promise<Params> {
  if (params) return params;
  log('launched', { by: 'system' });
  params = storedParams().then((stored) => stored ?? parseParams({}));
  // iOS holds the task back until the app asks for it again. On Android, asking again would cancel the running job.
  if (Platform.OS === 'ios') params.then(scheduleTask).catch(report);
  return params;
}

import { NativeEventEmitter, NativeModules, Platform } from 'react-native';
import BackgroundFetch, { type HeadlessEvent } from 'react-native-background-fetch';
import { log } from './log';
import type { Params } from './params';
import { upload } from './upload';

const TASK_IDS = { periodic: 'react-native-background-fetch', oneShot: 'com.transistorsoft.customtask' };

/** The tasks that have started and are not finished. Aborting one ends its work. */
const running = new Map<string, AbortController>();
let screenWasShown = false;

export function noteScreenShown(): void {
  screenWasShown = true;
}

function finish(id: string): void {
  const work = running.get(id);
  if (!work) return;
  running.delete(id);
  work.abort();
  log('task-finished', { id });
  BackgroundFetch.finish(id);
}

/** Sets no timer and uses no fetch: on Android both freeze while the app is merely in the background. */
function run(id: string, params: Params): Promise<void> {
  log('task-started', { id, headless: !screenWasShown });
  if (params.behavior === 'crash') throw new Error('The harness task crashed on purpose');
  const work = new AbortController();
  running.set(id, work);
  const ended = new Promise<void>((resolve) => work.signal.addEventListener('abort', () => resolve()));
  if (params.behavior === 'upload') {
    void upload(params, 'process', work.signal).then(() => work.signal.aborted || finish(id));
  } else if (params.behavior !== 'hang' && params.behavior !== 'ignore') {
    finish(id);
  }
  return ended;
}

function expire(id: string, params: Params): void {
  log('task-timeout', { id });
  if (params.behavior !== 'ignore') finish(id);
}

function handle({ taskId, timeout }: HeadlessEvent, params: Params): Promise<void> | void {
  return timeout ? expire(taskId, params) : run(taskId, params);
}

export async function handleHeadlessEvent(event: HeadlessEvent, params: Promise<Params>): Promise<void> {
  try {
    await handle(event, await params);
  } catch (error) {
    // React Native only logs a headless task's rejection.
    ErrorUtils.getGlobalHandler()(error, true);
  }
}

async function submit(params: Params): Promise<void> {
  const settings = {
    enableHeadless: params.headless,
    stopOnTerminate: !params.headless,
    // The library refuses this one without the other two.
    startOnBoot: params.headless && params.startOnBoot,
    requiresCharging: params.requiresCharging,
    requiredNetworkType: params.requiresNetwork
      ? BackgroundFetch.NETWORK_TYPE_ANY
      : BackgroundFetch.NETWORK_TYPE_NONE,
  };
  if (params.task === 'oneShot' && Platform.OS === 'ios') {
    // Only `configure` listens, but it also submits the periodic task, and iOS cannot stop that one alone.
    const events = new NativeEventEmitter(NativeModules.RNBackgroundFetch);
    events.removeAllListeners('fetch');
    events.addListener('fetch', (event: HeadlessEvent) => void handle(event, params));
  } else {
    await BackgroundFetch.configure(
      { ...settings, minimumFetchInterval: 15 },
      (taskId) => void run(taskId, params),
      (taskId) => expire(taskId, params),
    );
    if (params.task === 'oneShot') await BackgroundFetch.stop(TASK_IDS.periodic);
  }
  if (params.task === 'oneShot') {
    const oneShot = {
      taskId: TASK_IDS.oneShot,
      delay: params.delay,
      requiresNetworkConnectivity: params.requiresNetwork,
    };
    await BackgroundFetch.scheduleTask({ ...settings, ...oneShot });
  }
}

export async function scheduleTask(params: Params): Promise<void> {
  if (params.behavior === 'none') return;
  await submit(params);
  log('scheduled', { id: TASK_IDS[params.task] });
}

export async function cancelTask(params: Params): Promise<void> {
  if (params.behavior === 'none') return;
  // The library stops only a task that it has been told of in this process.
  await submit(params);
  await BackgroundFetch.stop(params.task === 'oneShot' ? TASK_IDS.oneShot : undefined);
}

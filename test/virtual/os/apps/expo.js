import * as BackgroundFetch from 'expo-background-fetch';
import * as BackgroundTask from 'expo-background-task';
import * as TaskManager from 'expo-task-manager';
import { onLaunch, sleep, storedParams } from './on-launch.js';

TaskManager.defineTask('sync', async () => {
  const { ms = 0, throws } = (await storedParams()) ?? {};
  await sleep(ms);
  if (throws) throw new Error('boom');
  console.log('synced');
});

onLaunch(async ({ library, name = 'sync', options, trigger }) => {
  if (name !== 'sync') TaskManager.defineTask(name, async () => console.log('late task ran'));
  BackgroundTask.addExpirationListener(() => console.log('expired'));
  await (library === 'fetch' ? BackgroundFetch : BackgroundTask).registerTaskAsync(name, options);
  if (trigger) await BackgroundTask.triggerTaskWorkerForTestingAsync();
});

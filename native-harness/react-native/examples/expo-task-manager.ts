// Two tasks that share one request to the OS. One of them unregisters itself after its first run.
import { registerRootComponent } from 'expo';
import * as BackgroundTask from 'expo-background-task';
import * as TaskManager from 'expo-task-manager';
import { useEffect } from 'react';

TaskManager.defineTask('clean-up', async ({ executionInfo }) => console.log(`ran ${executionInfo.taskName}`));
TaskManager.defineTask('migrate', async ({ executionInfo }) => {
  console.log(`ran ${executionInfo.taskName}`);
  await TaskManager.unregisterTaskAsync(executionInfo.taskName);
});

async function registerTasks(): Promise<void> {
  await BackgroundTask.registerTaskAsync('clean-up');
  await BackgroundTask.registerTaskAsync('migrate');
}

function App(): null {
  useEffect(() => void registerTasks(), []);
  return null;
}

registerRootComponent(App);

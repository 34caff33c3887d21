// A task that sends a request about once an hour.
import { registerRootComponent } from 'expo';
import * as BackgroundTask from 'expo-background-task';
import * as TaskManager from 'expo-task-manager';
import { useEffect } from 'react';

// At the top level, because a headless start mounts no component.
TaskManager.defineTask('sync', async () => {
  const { ok } = await fetch('https://api.example.com/sync', { method: 'POST' });
  return ok ? BackgroundTask.BackgroundTaskResult.Success : BackgroundTask.BackgroundTaskResult.Failed;
});

function App(): null {
  // In minutes.
  useEffect(() => void BackgroundTask.registerTaskAsync('sync', { minimumInterval: 60 }), []);
  return null;
}

registerRootComponent(App);

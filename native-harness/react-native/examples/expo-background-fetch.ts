// A task that sends a request about every 15 minutes, on the library that expo-background-task replaces.
import { registerRootComponent } from 'expo';
import * as BackgroundFetch from 'expo-background-fetch';
import * as TaskManager from 'expo-task-manager';
import { useEffect } from 'react';

TaskManager.defineTask('sync', async () => {
  const { ok } = await fetch('https://api.example.com/sync', { method: 'POST' });
  return ok ? BackgroundFetch.BackgroundFetchResult.NewData : BackgroundFetch.BackgroundFetchResult.Failed;
});

function App(): null {
  useEffect(() => {
    // In seconds.
    void BackgroundFetch.registerTaskAsync('sync', { minimumInterval: 15 * 60, stopOnTerminate: false });
  }, []);
  return null;
}

registerRootComponent(App);

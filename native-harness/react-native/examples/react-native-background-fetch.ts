// A task that sends a request, whether the app is open, in the background or closed.
import { AppRegistry } from 'react-native';
import { useEffect } from 'react';
import BackgroundFetch from 'react-native-background-fetch';

// Not fetch: on Android's new architecture it does not settle while the app is merely in the background.
function sync(): Promise<void> {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.open('POST', 'https://api.example.com/sync');
    request.onloadend = () => resolve();
    request.send();
  });
}

async function onEvent(taskId: string): Promise<void> {
  await sync();
  BackgroundFetch.finish(taskId);
}

// At the top level, because a headless start mounts no component.
BackgroundFetch.registerHeadlessTask(async ({ taskId, timeout }) =>
  timeout ? BackgroundFetch.finish(taskId) : onEvent(taskId),
);

function App(): null {
  // Not at the top level: in a headless start it would release the very job that started the process.
  useEffect(() => {
    const settings = { minimumFetchInterval: 15, enableHeadless: true, stopOnTerminate: false };
    void BackgroundFetch.configure(settings, onEvent, (taskId) => BackgroundFetch.finish(taskId));
  }, []);
  return null;
}

AppRegistry.registerComponent('main', () => App);

import BackgroundFetch from 'react-native-background-fetch';
import { onLaunch } from './on-launch.js';

const finish = (id) => BackgroundFetch.finish(id);

onLaunch(() => {
  BackgroundFetch.registerHeadlessTask(async ({ taskId }) => finish(taskId));
  BackgroundFetch.configure({ enableHeadless: true, stopOnTerminate: false }, finish, finish);
});

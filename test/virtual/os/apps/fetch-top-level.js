import AsyncStorage from '@react-native-async-storage/async-storage';
import BackgroundFetch from 'react-native-background-fetch';

const finish = (id) => BackgroundFetch.finish(id);

// Finishes its first headless run only.
BackgroundFetch.registerHeadlessTask(async ({ taskId }) => {
  if (await AsyncStorage.getItem('ran')) return;
  await AsyncStorage.setItem('ran', 'yes');
  await fetch('https://example.com/sync');
  finish(taskId);
});
BackgroundFetch.configure({ enableHeadless: true, stopOnTerminate: false }, finish, finish);

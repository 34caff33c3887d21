import type { AndroidPhone } from '../../android/phone.js';
import type { SystemLibrary } from '../../phone.js';
import { optionsOf } from '../arguments.js';
import { AndroidFetchAlarms } from './android-alarms.js';
import { AndroidTaskService } from './android-service.js';
import { AndroidWorker } from './android-worker.js';

const STATUS_AVAILABLE = 2;

/** expo-task-manager, expo-background-task and expo-background-fetch. */
export const expoTasksAndroid: SystemLibrary<AndroidPhone> = (phone) => {
  const service = new AndroidTaskService(phone);
  const worker = new AndroidWorker(phone, service);
  const alarms = new AndroidFetchAlarms(phone, service);
  const log = phone.logger('BackgroundTaskModule');

  return () => {
    worker.restoreJob();
    return {
      ExpoTaskManager: service.module(),
      ExpoBackgroundTask: {
        methods: {
          getStatusAsync: () => STATUS_AVAILABLE,
          triggerTaskWorkerForTestingAsync() {
            log('Triggering tasks for testing');
            worker.trigger();
          },
          registerTaskAsync(name, options) {
            const pairs = Object.entries(optionsOf(options)).map(
              // As Kotlin prints a map, in which every number from JavaScript is a Double.
              ([key, value]) => `${key}=${Number.isInteger(value) ? `${String(value)}.0` : String(value)}`,
            );
            log(`registerTaskAsync: ${String(name)} with options {${pairs.join(', ')}}`);
            service.register(name, worker, options);
          },
          unregisterTaskAsync(name) {
            log(`unregisterTaskAsync: ${String(name)}`);
            service.unregister(name);
          },
        },
      },
      ExpoBackgroundFetch: {
        methods: {
          registerTaskAsync: (name, options) => service.register(name, alarms, options),
          unregisterTaskAsync: (name) => service.unregister(name),
        },
      },
    };
  };
};

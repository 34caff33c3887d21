import type { IosPhone } from '../../ios/phone.js';
import type { TaskRequest } from '../../ios/task-request.js';
import type { SystemLibrary } from '../../phone.js';
import { IosLegacyFetch, IosTaskService, IosWorker } from './ios-consumers.js';

const TASK_AVAILABLE = 2;
const FETCH_STATUS = { denied: 1, available: 3 };

/** expo-task-manager, expo-background-task and expo-background-fetch. */
export const expoTasksIos: SystemLibrary<IosPhone> = (phone) => {
  const service = new IosTaskService(phone);
  const worker = new IosWorker(phone, service);
  const fetch = new IosLegacyFetch(phone, service);

  const requireMode = (mode: string, name: unknown, request: TaskRequest): void => {
    if (phone.scheduler.hasMode(mode)) return;
    const task = { ...request.task, aliases: [...request.task.aliases, String(name)] };
    phone.scheduler.refuse({ ...request, task }, `${mode} in UIBackgroundModes`);
    const [feature, key] = mode === 'fetch' ? ['Fetch', 'fetch'] : ['Task', 'process'];
    throw new Error(
      `Background ${feature} has not been configured. To enable it, add \`${key}\` to \`UIBackgroundModes\` in the application's Info.plist file`,
    );
  };

  return () => {
    worker.submit();
    fetch.submit();
    return {
      ExpoTaskManager: service.module(),
      ExpoBackgroundTask: {
        methods: {
          getStatusAsync: () => TASK_AVAILABLE,
          triggerTaskWorkerForTestingAsync: () =>
            void phone.scheduler.launch(worker.request.identifier, { deadline: false }),
          registerTaskAsync(name, options) {
            requireMode('processing', name, worker.request);
            service.register(name, worker, options);
          },
          unregisterTaskAsync: (name) => service.unregister(name),
        },
      },
      ExpoBackgroundFetch: {
        methods: {
          getStatusAsync: () => (phone.refreshAvailable ? FETCH_STATUS.available : FETCH_STATUS.denied),
          setMinimumIntervalAsync: (seconds) => fetch.submit(seconds),
          registerTaskAsync(name, options) {
            requireMode('fetch', name, fetch.request);
            service.register(name, fetch, options);
          },
          unregisterTaskAsync: (name) => service.unregister(name),
        },
      },
    };
  };
};

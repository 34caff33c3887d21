import { onLaunch, sleep, storedParams } from './on-launch.js';

/** `options` go to `configure`, each of `tasks` to `scheduleTask`; `work` is what the handler does. */
export function fetchApp(BackgroundFetch) {
  let runs = 0;
  const WORK = {
    finish: (id) => BackgroundFetch.finish(id),
    hang() {},
    ignore() {},
    ignoreFirst: (id) => ++runs > 1 && BackgroundFetch.finish(id),
    noId: () => BackgroundFetch.finish(),
    capitals: (id) => BackgroundFetch.finish(id.toUpperCase()),
    sleep: (id, { ms }) => sleep(ms).then(() => BackgroundFetch.finish(id)),
    fetch: (id) => fetch('https://example.com/sync').finally(() => BackgroundFetch.finish(id)),
  };
  const onEvent = (id, params) => {
    console.log(`event ${id}`);
    return WORK[params.work ?? 'finish'](id, params);
  };
  const onTimeout = (id, { work = '' }) => {
    console.log(`timeout ${id}`);
    if (!work.startsWith('ignore')) BackgroundFetch.finish(id);
  };

  BackgroundFetch.registerHeadlessTask(async ({ taskId, timeout }) =>
    (timeout ? onTimeout : onEvent)(taskId, (await storedParams()) ?? {}),
  );

  onLaunch(async (params) => {
    const report = (name, promise) =>
      promise.then(
        (value) => console.log(`${name} gave ${value}`),
        (error) => console.log(`${name} failed: ${error.message ?? error}`),
      );
    const handlers = [(id) => onEvent(id, params), (id) => onTimeout(id, params)];
    await report(
      'configure',
      BackgroundFetch.configure({ minimumFetchInterval: 15, ...params.options }, ...handlers),
    );
    for (const task of params.tasks ?? []) await report('scheduleTask', BackgroundFetch.scheduleTask(task));
    for (const [method, ...args] of params.calls ?? [])
      await report(method, BackgroundFetch[method](...args));
  });
}

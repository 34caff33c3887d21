import { EXPO_IOS_IDENTIFIER } from '../../../../libraries/expo-background-task/names.js';
import type { IosPhone } from '../../ios/phone.js';
import type { BgTask, TaskRequest } from '../../ios/task-request.js';
import type { NativeModule } from '../../native-module.js';
import type { Logger } from '../../phone.js';
import { numberOr } from '../arguments.js';
import { TaskService, type ExpoTask, type TaskConsumer } from './task-service.js';
import { workerName } from './worker-name.js';

const DEFAULT_MINUTES = 12 * 60;
/** Short of the earliest deadline. */
const TIME_TO_LISTEN = 25_000;

/** EXTaskService.m. */
export class IosTaskService extends TaskService<IosPhone> {
  /** `eventsQueue` in TaskManagerModule.swift: events wait until JavaScript has imported expo-task-manager. */
  #queue?: (() => void)[];

  override module(): NativeModule {
    this.#queue = [];
    const startObserving = (): void => {
      for (const send of this.#queue ?? []) send();
      this.#queue = undefined;
    };
    const module = super.module();
    return { ...module, methods: { ...module.methods, startObserving } };
  }

  protected deliver({ name }: ExpoTask, emit: (executionInfo: object) => void): void {
    const { app, reportedState } = this.phone;
    this.phone.logger(
      'EXTaskService',
      'info',
    )(`EXTaskService: Executing task '${name}' for app '${app.id}'.`);
    const send = (): void => emit({ appState: reportedState });
    if (!this.#queue) return send();
    this.#queue.push(send);
    this.phone.process?.setTimer(TIME_TO_LISTEN, () => {
      if (this.#queue) this.phone.timeline.emit({ type: 'headless.unregistered', key: 'expo-task-manager' });
    });
  }
}

/** expo-background-task's BackgroundTaskScheduler.swift and BackgroundTaskAppDelegate.swift. */
export class IosWorker implements TaskConsumer {
  readonly taskType = 'backgroundTask';
  #minutes = DEFAULT_MINUTES;
  readonly #log: Logger;

  constructor(
    private readonly phone: IosPhone,
    private readonly service: IosTaskService,
  ) {
    this.#log = phone.logger('ExpoBackgroundTask');
    phone.scheduler.register(EXPO_IOS_IDENTIFIER, (task) => this.#handle(task));
  }

  get request(): TaskRequest {
    return {
      ...{ identifier: EXPO_IOS_IDENTIFIER, kind: 'processing', library: 'expo-background-task' },
      ...{ main: true, periodic: true, requiresNetwork: true, delayMs: this.#minutes * 60_000 },
      task: workerName(this.service, this),
    };
  }

  /** Also at each start of the process, which puts the request off by a whole interval. */
  submit(): void {
    if (this.service.tasksOf(this).length > 0) this.phone.scheduler.submit(this.request);
  }

  didRegister({ options }: ExpoTask): void {
    this.#minutes = numberOr(options.minimumInterval, this.#minutes);
    if (this.service.tasksOf(this).length === 1) this.submit();
    else if (this.phone.scheduler.pending.some(({ identifier }) => identifier === EXPO_IOS_IDENTIFIER))
      this.phone.timeline.emit({ type: 'task.scheduled', ...this.request.task });
  }

  didUnregister({ name }: ExpoTask): void {
    if (this.service.tasksOf(this).length > 0) return;
    this.phone.scheduler.cancel(EXPO_IOS_IDENTIFIER, `the task "${name}" was unregistered`);
  }

  #handle(task: BgTask): void {
    this.#log('Expo Background Tasks - starting background work');
    const run = this.phone.runs.start(task.request.task, { library: task.request.library });
    const complete = (): void => {
      task.complete();
      this.#log('Background task successfully finished. Rescheduling');
      this.submit();
    };
    // No `onTasksExpired` event: the module's observer wants a `url` that the notification does not carry.
    task.expirationHandler = (expiry) => {
      this.#log('Expo Background Tasks - task expired', 'warn');
      run.timeOut({ ...expiry, pending: this.phone.pendingWork() });
      run.finish();
      complete();
    };
    this.service.execute(this.service.tasksOf(this), run, complete);
  }
}

const LEGACY_FETCH = 'expo-background-fetch';

/** expo-background-fetch's BackgroundFetchTaskConsumer.swift, on the fetch API from before iOS 13. */
export class IosLegacyFetch implements TaskConsumer {
  readonly taskType = 'backgroundFetch';
  #seconds = 0;

  constructor(
    private readonly phone: IosPhone,
    private readonly service: IosTaskService,
  ) {
    phone.scheduler.register(LEGACY_FETCH, (task) => this.#handle(task));
  }

  get request(): TaskRequest {
    const [id = LEGACY_FETCH, ...others] = this.service.tasksOf(this).map(({ name }) => name);
    return {
      ...{ identifier: LEGACY_FETCH, kind: 'fetch', library: LEGACY_FETCH, main: true, periodic: true },
      task: { id, aliases: [...others, LEGACY_FETCH] },
      delayMs: this.#seconds * 1000,
    };
  }

  submit(seconds: unknown = this.#seconds): void {
    const { scheduler, app } = this.phone;
    this.#seconds = numberOr(seconds, 0);
    if (this.service.tasksOf(this).length === 0) return;
    // The key's mere presence switches the old API off:
    // https://developer.apple.com/documentation/uikit/using-background-tasks-to-update-your-app
    if (!app.ios.permittedIdentifiers?.length) return void scheduler.submit(this.request);
    scheduler.refuse(
      this.request,
      'the old fetch API, which the key BGTaskSchedulerPermittedIdentifiers switches off',
    );
  }

  didRegister({ options }: ExpoTask): void {
    this.submit(options.minimumInterval ?? 0);
  }

  didUnregister({ name }: ExpoTask): void {
    this.phone.scheduler.cancel(LEGACY_FETCH, `the task "${name}" was unregistered`);
    this.submit();
  }

  /** The library has no expiration handler, so a task that overruns gets the app ended. */
  #handle(task: BgTask): void {
    const run = this.phone.runs.start(task.request.task, { library: LEGACY_FETCH });
    task.expirationHandler = (expiry) => run.timeOut({ ...expiry, pending: this.phone.pendingWork() });
    this.submit();
    this.service.execute(this.service.tasksOf(this), run, () => task.complete());
  }
}

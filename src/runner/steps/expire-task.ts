import { readChoice, readText, readWholeNumber } from '../../scenario/readers.js';
import { readable, text } from '../../scenario/values.js';
import { ofType } from '../../timeline/events.js';
import { isNamed } from '../../timeline/vocabulary.js';
import { defineStep, type StepContext } from '../step.js';
import { listedJobs, openTasks, periodicAmong } from './periodic-task.js';

// android.app.job.JobParameters.STOP_REASON_*, in the order of their numbers.
const STOP_REASONS = [
  'undefined',
  'cancelled_by_app',
  'preempt',
  'timeout',
  'device_state',
  'constraint_battery_not_low',
  'constraint_charging',
  'constraint_connectivity',
  'constraint_device_idle',
  'constraint_storage_not_low',
  'quota',
  'background_restriction',
  'app_standby',
  'user',
  'system_processing',
  'estimated_app_launch_time_changed',
];

const stopReason = readable({ anyOf: [{ enum: STOP_REASONS }, { type: 'integer' }] }, (value) => {
  const name = readText(value).replace(/^stop_reason_/i, '');
  if (/^-?\d+$/.test(name)) return readWholeNumber(name, 0, 99);
  const constraint = `constraint_${name.toLowerCase()}`;
  return STOP_REASONS.indexOf(
    STOP_REASONS.includes(constraint) ? constraint : readChoice(name, STOP_REASONS),
  );
});

export const expireTask = defineStep({
  name: 'expireTask',
  summary: 'Tell a running task that its time is up.',
  shape: {
    id: text
      .optional()
      .describe("A task name, job id or BGTaskScheduler identifier. Default: the app's periodic task."),
    reason: stopReason.optional().describe('Android 14 and newer: the stop reason that the job sees.'),
  },
  shorthand: 'id',
  needs: ({ reason }) => (reason === undefined ? ['expireTask'] : ['expireTask', 'expireTask.reason']),
  disturbs: true,
  async run(args, context) {
    const { session, timeline, ledger } = context;
    const id = args.id ?? (await taskToExpire(context));
    const before = timeline.events.length;
    await session.expireTask({ ...args, id });
    const expired = ofType(timeline.events.slice(before), 'task.timedOut').find(
      (task) => id === undefined || isNamed(task, id),
    );
    if (!expired) return 'the task was told that its time is up';
    // The next assertion is about this run, whoever started it.
    ledger.request(expired.id, expired.run);
    ledger.disturb();
    return `${expired.id} was told that its time is up`;
  },
});

/**
 * Without an id a driver expires whichever task is running. Where that could be another than the periodic one, or
 * the one that the scenario started, this names it.
 */
async function taskToExpire(context: StepContext): Promise<string | undefined> {
  const running = openTasks(context);
  const requested = context.ledger.latestRequestedTask;
  if (running.every(({ id }) => id === requested)) return undefined;
  const periodic = periodicAmong(running, await listedJobs(context));
  return (periodic.find(({ id }) => id === requested) ?? periodic.at(-1))?.id ?? requested;
}

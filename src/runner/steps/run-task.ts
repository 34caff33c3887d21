import { flag, text } from '../../scenario/values.js';
import { ofType } from '../../timeline/events.js';
import { isNamed } from '../../timeline/vocabulary.js';
import { taskRuns } from '../assertions/task-runs.js';
import { defineStep, type StepContext } from '../step.js';

export const runTask = defineStep({
  name: 'runTask',
  summary: 'Have the OS start a background task now. Returns once it has started.',
  shape: {
    id: text
      .optional()
      .describe("A task name, job id or BGTaskScheduler identifier. Default: the app's periodic task."),
    force: flag.optional().describe("With false, the task's constraints must really be met. Default: true."),
    unlessRunning: flag.optional().describe('Do nothing if the task is running already.'),
  },
  shorthand: 'id',
  needs: ({ force }) => (force === false ? ['runTask', 'runTask.unforced'] : ['runTask']),
  async run({ id, force = true, unlessRunning }, context) {
    if (unlessRunning && (await isRunning(id, context))) return 'it is running already';
    const run = await context.session.runTask({ id, force });
    const started = ofType(context.timeline.events, 'task.started').find((event) => event.run === run);
    if (!started) throw new Error(`The driver reported run ${run}, which is not on the timeline`);
    context.ledger.request(started.id, run);
    return `${started.id} started${started.headless ? ', headless' : ''}`;
  },
});

async function isRunning(
  id: string | undefined,
  { timeline, session, device, app }: StepContext,
): Promise<boolean> {
  if (taskRuns(timeline.events, id).some((run) => !run.outcome)) return true;
  if (await device.whyUnable('assertTask.scheduled', app)) return false;
  // It may have started before rnbg began to watch.
  return (await session.jobs(id)).some(
    (job) => job.running && (id === undefined ? !job.incidental : isNamed(job.task, id)),
  );
}

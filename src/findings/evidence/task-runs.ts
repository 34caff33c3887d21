import type { EventOf, TimelineEvent } from '../../timeline/events.js';

/** One run of a task, from its start to its end. */
export interface Run {
  started: EventOf<'task.started'>;
  timedOut?: EventOf<'task.timedOut'>;
  ended?: EventOf<'task.finished' | 'task.released' | 'task.interrupted'>;
}

export function taskRunsOf(events: readonly TimelineEvent[]): Run[] {
  const runs = new Map<number, Run>();
  for (const event of events) {
    if (event.type === 'task.started') runs.set(event.run, { started: event });
    const run = 'run' in event ? runs.get(event.run) : undefined;
    if (!run) continue;
    if (event.type === 'task.timedOut') run.timedOut ??= event;
    if (
      event.type === 'task.finished' ||
      event.type === 'task.released' ||
      event.type === 'task.interrupted'
    ) {
      run.ended ??= event;
    }
  }
  return [...runs.values()];
}

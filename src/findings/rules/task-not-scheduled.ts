import type { Rule } from '../rule.js';
import { listOf, sentence } from '../wording.js';

export const taskNotScheduled: Rule = (evidence) =>
  evidence.of('task.missing').map(({ at, id, cause, fix, existing }) => {
    const others = existing.length > 0 ? `The app has ${listOf(existing)}.` : 'The app has no job or alarm.';
    return {
      at,
      subject: id ?? '',
      message: `${id ?? 'The periodic task'} is not scheduled: ${sentence(cause)} ${others}`,
      hint: fix ?? 'Launch the app so that it schedules the task, and take the id from `rnbg jobs`.',
    };
  });

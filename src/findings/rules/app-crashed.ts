import type { Rule } from '../rule.js';
import { briefly, sentence, timeOf } from '../wording.js';

const HINTS = {
  exception:
    'Catch or fix this error. One that nothing catches ends a release build, and its tasks and uploads with it.',
  native: "Read the native stack in the device's log. The tasks and uploads of the process ended with it.",
  unresponsive:
    'Look for an endless loop or long work that never yields, and break it into steps that await.',
};

export const appCrashed: Rule = (evidence) =>
  evidence.of('app.crashed').map((crash) => {
    const run = evidence.runs.findLast(
      ({ started, ended }) =>
        evidence.precedes(started, crash) &&
        (ended?.at ?? Infinity) >= crash.at &&
        ended?.type !== 'task.finished',
    );
    const what = crash.kind === 'unresponsive' ? 'stopped responding' : 'crashed';
    const during = run ? `, while ${run.started.id} was running` : '';
    const frame = /^\s*(at .+)$/m.exec(crash.stack ?? '')?.[1];
    return {
      at: crash.at,
      subject: crash.message,
      message: sentence(
        `The app ${what} ${timeOf(crash)}${during}: ${briefly(crash.message)}${frame ? `, ${frame}` : ''}`,
      ),
      hint: HINTS[crash.kind],
    };
  });

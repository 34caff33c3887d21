import { formatDuration } from '../../timeline/units.js';
import type { Evidence } from '../evidence/index.js';
import type { Run } from '../evidence/task-runs.js';
import { blockingFreeze, hasOpenRequest, missingHandlers } from '../evidence/waits.js';
import type { Rule } from '../rule.js';
import { sentence, timeOf } from '../wording.js';

/** How long a task may do nothing, or take to let go after its deadline, before that counts against it. */
const GRACE_MS = 3000;

interface Account {
  what: string;
  hint: string;
}

const usesPromise = ({ started }: Run): boolean => /expo/.test(started.library ?? '');

/** The app never heard of a task that had no handler, and could not go on from a frozen timer. */
function hasOtherCause(run: Run, evidence: Evidence): boolean {
  const { started, ended } = run;
  return (
    blockingFreeze(run, evidence) !== undefined ||
    missingHandlers(evidence).some(
      ({ event }) => evidence.precedes(started, event) && evidence.precedes(event, ended),
    )
  );
}

/** It ran into its deadline, or the end of the scenario, with nothing left to wait for. */
function idled(run: Run, evidence: Evidence): boolean {
  const { started, timedOut, ended } = run;
  const moment = timedOut ?? (ended ? undefined : evidence.end);
  if (!moment || timedOut?.forced || hasOpenRequest(run, moment, evidence)) return false;
  const { pending } = moment;
  if (pending) return !(pending.hasOwnTimer ?? pending.timers > 0) && moment.at - started.at >= GRACE_MS;
  // On a real device the app may be at work out of sight, so it counts only if the scenario waited for it in vain.
  const waitedInVain = evidence.end?.failed && evidence.of('step.started').at(-1)?.step === 'assertTask';
  if (!timedOut && !waitedInVain) return false;
  const lastAnswer = evidence.lastBefore('request.ended', moment);
  return moment.at - Math.max(started.at, lastAnswer?.at ?? 0) >= GRACE_MS;
}

function strayFinish(run: Run, evidence: Evidence): Account | undefined {
  const [stray] = evidence.between('task.strayFinish', run.started, run.ended);
  if (!stray) return undefined;
  return {
    what: `The app called finish ${stray.given ? `with "${stray.given}"` : 'without an id'} ${timeOf(stray)}, which releases nothing`,
    hint: 'Pass finish the taskId that the handler was given. A headless handler gets it as event.taskId.',
  };
}

function neverFinished(run: Run, evidence: Evidence): Account {
  const [error] = evidence.between('app.error', run.started, run.timedOut ?? run.ended);
  const pending = (run.timedOut ?? evidence.end)?.pending;
  if (usesPromise(run)) {
    return {
      what: 'Its promise never settled, and it had no request or timer to wait for',
      hint: "Make the task's promise settle on every path: look for a callback or event that it waits for in vain.",
    };
  }
  let what = 'The app did not call finish';
  if (error) what = `Its handler threw ${timeOf(error)}, before it called finish: ${error.message}`;
  else if (pending)
    what = `The app did not call finish, and had nothing left to wait for${pending.timers === 0 ? ` from ${formatDuration(pending.idleSince)} on` : ''}`;
  const mayBeFrozen = !pending && run.started.headless === false;
  return {
    what,
    hint:
      'Call finish(taskId) in a finally block: returning or throwing does not end the task.' +
      (mayBeFrozen
        ? ' If it awaits a timer or fetch first, note that Android freezes timers in the background.'
        : ''),
  };
}

function neverReleased({ timedOut, ended }: Run, { endAt }: Evidence): Account | undefined {
  if (!timedOut || ended?.type === 'task.released' || (ended?.at ?? endAt) - timedOut.at < GRACE_MS)
    return undefined;
  return {
    what: 'The app did not let go of it after that',
    hint: 'Call finish(taskId) at once in the timeout handler. A headless handler is called again with timeout: true.',
  };
}

export const finishNotCalled: Rule = (evidence) =>
  evidence.runs.flatMap((run) => {
    const { started, timedOut, ended } = run;
    if (ended?.type === 'task.finished' || hasOtherCause(run, evidence)) return [];
    const honouredExpiry = timedOut?.forced && ended?.type === 'task.released';
    const account =
      (honouredExpiry ? undefined : strayFinish(run, evidence)) ??
      (idled(run, evidence) ? neverFinished(run, evidence) : neverReleased(run, evidence));
    if (!account) return [];
    const at = (timedOut ?? ended)?.at ?? evidence.endAt;
    const held = formatDuration(at - started.at);
    const how = timedOut
      ? `${timedOut.forced ? 'was expired' : 'timed out'} after ${held}`
      : `was still open after ${held}`;
    return {
      at,
      subject: started.id,
      message: `${started.id} ${how}. ${sentence(account.what)}`,
      hint: account.hint,
    };
  });

import type { TimelineEvent } from '../../timeline/events.js';
import type { StepContext } from '../step.js';

export const DEFAULT_WITHIN = 10_000;
const POLL_INTERVAL = 250;

export interface Verdict {
  holds: boolean;
  observed: string;
  /** The events that prove it; no later assertion can use them again. */
  evidence?: TimelineEvent[];
  /** It can no longer come to hold, so there is no point in waiting. */
  final?: boolean;
  /** For a count that is too high: the event at which it was exact. */
  heldAt?: TimelineEvent;
  hint?: string;
}

export interface Check {
  expected: string;
  /** `timeline`: only a new event can change the answer. `device`: it has to be asked again. */
  reads: 'timeline' | 'device';
  /** `last` is true when the time is up. */
  look(last: boolean): Verdict | Promise<Verdict>;
  /** Why a pass of `never` may mean less than it seems. */
  caveat?(): string | undefined;
  /** A fuller account for a failure, where that costs too much to give at every look. */
  explain?(): string | Promise<string>;
}

/** Looks until the check holds, can no longer hold, or `ms` of device time have passed. */
export async function awaitVerdict(
  check: Check,
  ms: number,
  { timeline, session, signal }: StepContext,
): Promise<Verdict> {
  const { clock } = timeline;
  const deadline = clock.now() + ms;
  await clock.waitUntil(() => true, 0, signal);
  for (;;) {
    const seen = timeline.events.length;
    const lookedAt = clock.now();
    if (lookedAt >= deadline) break;
    const verdict = await check.look(false);
    if (verdict.holds || verdict.final) return verdict;
    const remaining = Math.max(deadline - clock.now(), 0);
    const hasNews = (): boolean => timeline.events.length > seen;
    if (check.reads === 'timeline') await clock.waitUntil(hasNews, remaining, signal);
    // Nothing changes on the virtual device between two of its timers, so it is asked once after each.
    else if (clock.simulated)
      await clock.waitUntil(() => hasNews() || clock.now() > lookedAt, remaining, signal);
    else await clock.waitUntil(() => false, Math.min(remaining, POLL_INTERVAL), signal);
  }
  await session.sync();
  signal.throwIfAborted();
  return check.look(true);
}

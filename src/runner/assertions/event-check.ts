import type { EventOf, EventType, TimelineEvent } from '../../timeline/events.js';
import type { StepContext } from '../step.js';
import type { Check, Verdict } from './await-verdict.js';

interface EventQuery<Type extends EventType> {
  /** A noun phrase: "a complete upload of video.mp4". */
  expected: string;
  types: Type[];
  matches(event: EventOf<Type>): boolean;
  count?: number;
  describe(event: EventOf<Type>): string;
  /** What there was in its place, when nothing matched. */
  instead(): string;
}

/** Holds on a matching event that no assertion has used, or with `count` on exactly so many in all. */
export function eventCheck<Type extends EventType>(
  query: EventQuery<Type>,
  { timeline, ledger }: StepContext,
): Check {
  const { count } = query;
  const found: EventOf<Type>[] = [];
  const isWanted = (event: TimelineEvent): event is EventOf<Type> =>
    (query.types as EventType[]).includes(event.type) && query.matches(event as EventOf<Type>);
  let read = 0;

  function look(): Verdict {
    for (const event of timeline.events.slice(read)) if (isWanted(event)) found.push(event);
    read = timeline.events.length;
    if (count !== undefined) return countVerdict(found, count);
    const fresh = found.find((event) => !ledger.isUsed(event));
    if (fresh) return { holds: true, observed: query.describe(fresh), evidence: [fresh] };
    return {
      holds: false,
      observed: 'there was no new one: an earlier assertion has used each that matched',
    };
  }

  return {
    expected: count === undefined ? query.expected : `${query.expected} exactly ${times(count)}`,
    reads: 'timeline',
    look,
    explain: () => (found.length === 0 ? query.instead() : look().observed),
  };
}

export function times(count: number): string {
  return count === 1 ? 'once' : count === 2 ? 'twice' : `${count} times`;
}

export function countVerdict(found: TimelineEvent[], count: number): Verdict {
  const { length } = found;
  return {
    holds: length === count,
    observed: `it happened ${times(length)}`,
    evidence: found,
    final: length > count,
    heldAt: length > count ? found[count - 1] : undefined,
  };
}

/** The last few of a list, for a sentence. */
export function lastFew(items: readonly string[]): string {
  const shown = items.slice(-3);
  return (
    shown.join('; ') + (items.length > shown.length ? ` (and ${items.length - shown.length} before)` : '')
  );
}

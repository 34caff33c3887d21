import type { EventOf, EventType, TimelineEvent } from '../../timeline/events.js';
import type { AppState } from '../../timeline/vocabulary.js';
import { callsOf, type Call } from './calls.js';
import { countLeading } from './search.js';
import { taskRunsOf, type Run } from './task-runs.js';
import { transfersOf, type Transfer } from './transfers.js';

/** A timeline, joined up once for all the rules. It stops at the scenario's end: the clean-up is not the app's fault. */
export class Evidence {
  readonly end?: EventOf<'scenario.ended'>;
  readonly endAt: number;
  readonly runs: Run[];
  /** Requests as the app saw them. A real device shows none. */
  readonly calls: Call[];
  /** Requests as the receiver saw them. */
  readonly transfers: Transfer[];
  readonly #byType = new Map<EventType, TimelineEvent[]>();
  readonly #order = new Map<TimelineEvent, number>();

  constructor(all: readonly TimelineEvent[]) {
    const end = all.findIndex(({ type }) => type === 'scenario.ended');
    const events = end < 0 ? all : all.slice(0, end + 1);
    for (const [index, event] of events.entries()) {
      this.#order.set(event, index);
      if (!this.#byType.get(event.type)?.push(event)) this.#byType.set(event.type, [event]);
    }
    this.end = this.of('scenario.ended')[0];
    this.endAt = events.at(-1)?.at ?? 0;
    this.runs = taskRunsOf(events);
    this.calls = callsOf(events);
    this.transfers = transfersOf(events, this.calls);
  }

  of<Type extends EventType>(type: Type): readonly EventOf<Type>[] {
    return (this.#byType.get(type) ?? []) as EventOf<Type>[];
  }

  /** Many events share one instant of simulated time. An event that never came is later than any. */
  precedes(one: TimelineEvent | undefined, other: TimelineEvent | undefined): boolean {
    return this.#position(one) < this.#position(other);
  }

  /** Without `until`, up to the end. */
  between<Type extends EventType>(type: Type, from: TimelineEvent, until?: TimelineEvent): EventOf<Type>[] {
    return this.of(type).slice(this.#countBefore(type, from), this.#countBefore(type, until));
  }

  lastBefore<Type extends EventType>(type: Type, event?: TimelineEvent): EventOf<Type> | undefined {
    return this.of(type)[this.#countBefore(type, event) - 1];
  }

  stateBefore(event?: TimelineEvent): AppState | undefined {
    return this.lastBefore('app.state', event)?.state;
  }

  /** Whether the scenario failed, and in a step of that kind. */
  failedAt(step: string): boolean {
    return this.end?.failed === true && this.of('step.started').at(-1)?.step === step;
  }

  #position(event?: TimelineEvent): number {
    return (event && this.#order.get(event)) ?? Infinity;
  }

  #countBefore(type: EventType, event?: TimelineEvent): number {
    return countLeading(this.of(type), (other) => this.precedes(other, event));
  }
}

import type { Clock } from './clock.js';
import type { EventInput, TimelineEvent } from './events.js';

export type Listener = (event: TimelineEvent) => void;

/** The events of one scenario, in order. Devices and the receiver write; assertions, findings and reports read. */
export class Timeline {
  readonly #events: TimelineEvent[] = [];
  readonly #listeners = new Set<Listener>();
  readonly #keep: boolean;

  /** With `keep: false` events only go to the listeners, as a server that runs for days needs. */
  constructor(
    readonly clock: Clock,
    { keep = true }: { keep?: boolean } = {},
  ) {
    this.#keep = keep;
  }

  get events(): readonly TimelineEvent[] {
    return this.#events;
  }

  get keepsEvents(): boolean {
    return this.#keep;
  }

  emit(input: EventInput): void {
    const event = { at: Math.round(this.clock.now()), ...input };
    if (this.#keep) this.#events.push(event);
    for (const listener of [...this.#listeners]) listener(event);
    this.clock.notify();
  }

  /** Returns the function that unsubscribes. */
  subscribe(listener: Listener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }
}

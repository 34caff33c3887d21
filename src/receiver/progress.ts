import type { Timeline } from '../timeline/timeline.js';

const FIRST_INTERVAL_MS = 100;
/** The interval doubles after this many events, so a transfer that lasts a day still has only some hundreds. */
const EVENTS_PER_INTERVAL = 30;
/** Longer than a throttle ever waits between two steps. */
const SHORTEST_PAUSE_MS = 1500;

/** Counts the bytes of one request and its answer, and samples them onto the timeline. */
export class Progress {
  received = 0;
  sent = 0;
  #events = 0;
  #interval = FIRST_INTERVAL_MS;
  #movedAt: number;
  #cancelSample?: () => void;

  constructor(
    private readonly timeline: Timeline,
    private readonly request: number,
  ) {
    this.#movedAt = timeline.clock.now();
  }

  add(direction: 'received' | 'sent', bytes: number): void {
    const { clock } = this.timeline;
    const now = clock.now();
    const pause = now - this.#movedAt;
    this.#movedAt = now;
    // The sample that follows the last byte shows where a pause begins, and this one where it ends.
    if (pause >= Math.max(this.#interval, SHORTEST_PAUSE_MS)) this.#emit(Math.round(pause));
    this[direction] += bytes;
    this.#cancelSample ??= clock.setTimer(this.#interval, () => this.flush());
  }

  /** Emits the sample that is due, if any, without waiting for its time. */
  flush(): void {
    if (!this.#cancelSample) return;
    this.stop();
    this.#emit();
  }

  stop(): void {
    this.#cancelSample?.();
    this.#cancelSample = undefined;
  }

  #emit(pausedMs?: number): void {
    if (++this.#events % EVENTS_PER_INTERVAL === 0) this.#interval *= 2;
    this.timeline.emit({
      type: 'request.progress',
      request: this.request,
      bytes: this.received,
      ...(this.sent > 0 && { sent: this.sent }),
      ...(pausedMs && { pausedMs }),
    });
  }
}

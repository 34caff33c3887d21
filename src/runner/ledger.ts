import type { TimelineEvent } from '../timeline/events.js';

/** A run that a `runTask` step started. */
export interface RequestedRun {
  run: number;
  /** An assertion has said how it ended. */
  judged: boolean;
  /** A later step may have cut it short on purpose. */
  disturbed: boolean;
}

/** What a scenario's steps remember, so that one event never proves two things. */
export class Ledger {
  readonly #used = new Set<TimelineEvent>();
  /** The latest for each task, oldest first. */
  readonly #requested = new Map<string, RequestedRun>();

  isUsed(event: TimelineEvent): boolean {
    return this.#used.has(event);
  }

  use(events: readonly TimelineEvent[]): void {
    for (const event of events) {
      this.#used.add(event);
      if (!('run' in event)) continue;
      const requested = this.#requested.get(event.id);
      if (requested && event.type !== 'task.started' && event.run >= requested.run) requested.judged = true;
    }
  }

  request(taskId: string, run: number): void {
    this.#requested.delete(taskId);
    this.#requested.set(taskId, { run, judged: false, disturbed: false });
  }

  disturb(): void {
    for (const requested of this.#requested.values()) requested.disturbed = true;
  }

  get latestRequestedTask(): string | undefined {
    return [...this.#requested.keys()].at(-1);
  }

  /** Newest first. */
  requestedRuns(): RequestedRun[] {
    return [...this.#requested.values()].reverse();
  }
}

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
  // With an upload's end its start is used too, and with a run's release its timeout.
  readonly #endedUploads = new Set<number>();
  readonly #endedRuns = new Set<number>();
  /** The latest for each task, oldest first. */
  readonly #requested = new Map<string, RequestedRun>();

  isUsed(event: TimelineEvent): boolean {
    if (event.type === 'upload.started' && this.#endedUploads.has(event.upload)) return true;
    if (event.type === 'task.timedOut' && this.#endedRuns.has(event.run)) return true;
    return this.#used.has(event);
  }

  use(events: readonly TimelineEvent[]): void {
    for (const event of events) {
      this.#used.add(event);
      if (event.type === 'upload.ended') this.#endedUploads.add(event.upload);
      if (!('run' in event)) continue;
      if (event.type === 'task.released' || event.type === 'task.interrupted') this.#endedRuns.add(event.run);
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

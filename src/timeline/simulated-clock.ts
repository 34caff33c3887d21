import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Clock } from './clock.js';

interface Timer {
  due: number;
  callback: () => void;
}

/** Jumps from timer to timer, and only while nothing real is going on, so machine load cannot change the order. */
export class SimulatedClock implements Clock {
  readonly simulated = true;
  #now = 0;
  /** Earliest first; equal times in the order in which they were set. */
  readonly #timers: Timer[] = [];
  #holds = 0;
  #changes = 0;
  readonly #holdWaiters = new Set<() => void>();

  constructor(readonly epoch: number = Math.floor(Date.now() / 1000) * 1000) {}

  now(): number {
    return this.#now;
  }

  setTimer(ms: number, callback: () => void): () => void {
    const timer = { due: this.#now + Math.max(ms, 0), callback };
    this.#timers.splice(this.#timers.findLastIndex(({ due }) => due <= timer.due) + 1, 0, timer);
    return () => {
      const index = this.#timers.indexOf(timer);
      if (index >= 0) this.#timers.splice(index, 1);
    };
  }

  hold(): () => void {
    this.#holds++;
    let released = false;
    return () => {
      if (released) return;
      released = true;
      this.#changes++;
      if (--this.#holds === 0) for (const wake of [...this.#holdWaiters]) wake();
    };
  }

  notify(): void {
    this.#changes++;
  }

  async waitUntil(done: () => boolean, ms: number, signal?: AbortSignal): Promise<boolean> {
    const deadline = this.#now + ms;
    for (;;) {
      await this.#quiet(signal);
      const next = this.#timers[0];
      // All that happens at one instant is judged together.
      if (!next || next.due > this.#now) {
        if (done()) return true;
        if (!next || next.due > deadline) {
          this.#now = Math.max(this.#now, deadline);
          return done();
        }
      }
      this.#timers.shift();
      this.#now = next.due;
      next.callback();
    }
  }

  /** Resolves after a whole turn of the event loop in which nothing was held and nothing changed. */
  async #quiet(signal?: AbortSignal): Promise<void> {
    for (;;) {
      signal?.throwIfAborted();
      if (this.#holds > 0) {
        await this.#holdsReleased(signal);
        continue;
      }
      const changes = this.#changes;
      await nextTurn();
      if (this.#holds === 0 && this.#changes === changes && !signal?.aborted) return;
    }
  }

  #holdsReleased(signal?: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        this.#holdWaiters.delete(wake);
        signal?.removeEventListener('abort', wake);
        resolve();
      };
      this.#holdWaiters.add(wake);
      signal?.addEventListener('abort', wake);
    });
  }
}

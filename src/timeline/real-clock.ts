import type { Clock } from './clock.js';

// Node fires a longer timer at once.
const LONGEST_TIMER = 2 ** 31 - 1;

export class RealClock implements Clock {
  readonly simulated = false;
  readonly epoch = Date.now();
  readonly #start = performance.now();
  readonly #waiters = new Set<() => void>();
  #lookQueued = false;

  now(): number {
    return performance.now() - this.#start;
  }

  setTimer(ms: number, callback: () => void): () => void {
    const due = this.now() + ms;
    const arm = (): NodeJS.Timeout =>
      setTimeout(
        () => (this.now() >= due ? callback() : (timer = arm())),
        Math.min(Math.max(due - this.now(), 0), LONGEST_TIMER),
      );
    let timer = arm();
    return () => clearTimeout(timer);
  }

  hold(): () => void {
    return () => this.notify();
  }

  notify(): void {
    if (this.#lookQueued || this.#waiters.size === 0) return;
    // Deferred, so that the events of one chunk of output are judged together.
    this.#lookQueued = true;
    setImmediate(() => {
      this.#lookQueued = false;
      for (const look of [...this.#waiters]) look();
    });
  }

  async waitUntil(done: () => boolean, ms: number, signal?: AbortSignal): Promise<boolean> {
    const deadline = this.now() + ms;
    for (;;) {
      signal?.throwIfAborted();
      if (done()) return true;
      if (this.now() >= deadline) return false;
      await this.#nextChange(deadline - this.now(), signal);
    }
  }

  #nextChange(ms: number, signal?: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        cancelTimer();
        this.#waiters.delete(wake);
        signal?.removeEventListener('abort', wake);
        resolve();
      };
      const cancelTimer = this.setTimer(ms, wake);
      this.#waiters.add(wake);
      signal?.addEventListener('abort', wake);
    });
  }
}

/** Device time: real for a real device, simulated for the virtual one. */
export interface Clock {
  readonly simulated: boolean;
  /** The wall-clock time, in milliseconds since 1970, at which `now()` was 0. */
  readonly epoch: number;
  now(): number;
  /** Returns the function that cancels the timer. */
  setTimer(ms: number, callback: () => void): () => void;
  /**
   * Keeps simulated time from moving until the returned function is called. Take one around all real work that
   * does not finish within the current turn of the event loop: the app's process, the disk, zlib, a socket.
   */
  hold(): () => void;
  /** Says that something happened, so waits look again and simulated time stays for one more turn. */
  notify(): void;
  /**
   * Lets time pass until `done()` is true, or for `ms` at most, and returns `done()`. Simulated time moves only
   * inside this call, and `done` is only asked while nothing is held: `waitUntil(() => true, 0)` waits for quiet.
   * Rejects with the signal's reason.
   */
  waitUntil(done: () => boolean, ms: number, signal?: AbortSignal): Promise<boolean>;
}

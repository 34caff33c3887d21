import { Duplex } from 'node:stream';
import type { Clock } from '../timeline/clock.js';

/** The most that moves at a time, and the most that an end takes in while nobody reads it. */
const WINDOW = 32 * 1024;

export function socketError(code: 'ECONNRESET' | 'ECONNREFUSED' | 'EPIPE'): Error {
  const call = { ECONNRESET: 'read', ECONNREFUSED: 'connect', EPIPE: 'write' }[code];
  return Object.assign(new Error(`${call} ${code}`), { code });
}

class MemorySocket extends Duplex {
  peer: MemorySocket = this;
  #unsent?: { bytes: Buffer; done: (error?: Error) => void };
  #hasRoom = true;
  #closedForWriting = false;

  constructor(private readonly clock: Clock) {
    super({ highWaterMark: WINDOW });
    // A reset may come when nobody listens any more, and must not end the process.
    this.on('error', () => {});
  }

  override _write(bytes: Buffer, _encoding: string, done: (error?: Error) => void): void {
    this.#unsent = { bytes, done };
    this.#sendSoon();
  }

  override _read(): void {
    this.#hasRoom = true;
    this.peer.#sendSoon();
  }

  override _final(done: () => void): void {
    this.#closedForWriting = true;
    this.clock.notify();
    this.peer.push(null);
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.clock.notify();
    // As with TCP, what was sent before an orderly end still arrives.
    if (this.#closedForWriting) this.peer.#sendSoon();
    else this.peer.destroy(socketError('ECONNRESET'));
    this.#unsent?.done(error ?? socketError('EPIPE'));
    this.#unsent = undefined;
    done(error);
  }

  #sendSoon(): void {
    if (this.#unsent) process.nextTick(() => this.#send());
  }

  #send(): void {
    const { peer } = this;
    const unsent = this.#unsent;
    if (!unsent || !(peer.#hasRoom || peer.destroyed)) return;
    this.clock.notify();
    const piece = unsent.bytes.subarray(0, WINDOW);
    unsent.bytes = unsent.bytes.subarray(WINDOW);
    if (peer.destroyed || unsent.bytes.length === 0) this.#unsent = undefined;
    if (peer.destroyed) return unsent.done(socketError('EPIPE'));
    // `push` may call `_read` before it returns, which makes room again.
    peer.#hasRoom = false;
    if (peer.push(piece)) peer.#hasRoom = true;
    if (unsent.bytes.length === 0) unsent.done();
    else this.#sendSoon();
  }
}

/** The two ends of a connection. Bytes move within the turn of the event loop, so simulated time waits for them. */
export function memorySocketPair(clock: Clock): [Duplex, Duplex] {
  const [one, other] = [new MemorySocket(clock), new MemorySocket(clock)];
  one.peer = other;
  other.peer = one;
  return [one, other];
}

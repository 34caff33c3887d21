import { createHash } from 'node:crypto';
import { Base64Probe } from './base64.js';

/** How much of its opening is kept, to tell which file a body is. */
export const OPENING_BYTES = 4096;

/** What is remembered of a body that streams past. */
export class Digest {
  bytes = 0;
  opening: Buffer = Buffer.alloc(0);
  #hash = createHash('sha256');
  #base64: Base64Probe | undefined = new Base64Probe();

  update(chunk: Buffer): void {
    this.#hash.update(chunk);
    const missing = Math.max(OPENING_BYTES - this.bytes, 0);
    this.bytes += chunk.length;
    if (missing > 0) {
      this.opening = Buffer.concat([this.opening, chunk.subarray(0, missing)]);
      if (this.bytes < OPENING_BYTES) return;
      this.#probeOpening();
    }
    if (this.#base64) this.#probe(chunk.subarray(missing));
  }

  result(): { bytes: number; sha256: string; decoded?: { bytes: number; sha256: string } } {
    const last = this.copy();
    if (this.bytes < OPENING_BYTES) last.#probeOpening();
    const decoded = last.#base64?.result();
    return { bytes: this.bytes, sha256: last.#hash.digest('hex'), ...(decoded && { decoded }) };
  }

  copy(): Digest {
    const copy = new Digest();
    copy.bytes = this.bytes;
    copy.opening = this.opening;
    copy.#hash = this.#hash.copy();
    copy.#base64 = this.#base64?.copy();
    return copy;
  }

  #probeOpening(): void {
    const text = this.opening.toString('latin1');
    // Filler of one letter, a number or a hex string is valid base64 too.
    if (/[a-z]/.test(text) && /[A-Z]/.test(text)) this.#probe(this.opening);
    else this.#base64 = undefined;
  }

  #probe(chunk: Buffer): void {
    if (!this.#base64?.update(chunk)) this.#base64 = undefined;
  }
}

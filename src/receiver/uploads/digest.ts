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
      // Filler of one repeated letter reads as base64 too, and is not worth a second hash.
      if (this.opening.every((byte) => byte === this.opening[0])) this.#base64 = undefined;
      this.#probe(this.opening);
    }
    if (this.#base64) this.#probe(chunk.subarray(missing));
  }

  result(): { bytes: number; sha256: string; decoded?: { bytes: number; sha256: string } } {
    const last = this.copy();
    if (this.bytes < OPENING_BYTES) last.#probe(this.opening);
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

  #probe(chunk: Buffer): void {
    if (!this.#base64?.update(chunk)) this.#base64 = undefined;
  }
}

import { createHash } from 'node:crypto';

const DATA_URI_PREFIX = /^data:[\w.+/;=-]{0,100};base64,/;
const NOT_BASE64 = /[^A-Za-z0-9+/=\r\n]/;
/** Shorter text is more likely a word than a file. */
const SHORTEST = 6;

/** The first bytes that a text stands for, if it is base64. */
export function decodedOpening(text: string): Buffer | undefined {
  const opening = text.slice(0, 400).replace(DATA_URI_PREFIX, '');
  const bytes = Buffer.from(opening, 'base64');
  return NOT_BASE64.test(opening) || bytes.length < SHORTEST ? undefined : bytes;
}

/** Hashes what a body decodes to, for as long as it reads as base64 text. */
export class Base64Probe {
  #hash = createHash('sha256');
  #bytes = 0;
  /** The characters of a group that is not whole yet. */
  #rest = '';
  #atStart = true;

  /** False as soon as the body cannot be base64. */
  update(chunk: Buffer): boolean {
    let text = chunk.toString('latin1');
    if (this.#atStart) text = text.replace(DATA_URI_PREFIX, '');
    this.#atStart = false;
    if (NOT_BASE64.test(text)) return false;
    text = this.#rest + text.replace(/[\r\n]/g, '');
    const whole = text.length - (text.length % 4);
    this.#rest = text.slice(whole);
    // A file that was read in pieces has padding in the middle, at which Buffer.from would stop.
    for (const piece of text.slice(0, whole).split(/=+/)) this.#decode(piece);
    return true;
  }

  result(): { bytes: number; sha256: string } | undefined {
    const last = this.copy();
    last.#decode(this.#rest);
    return last.#bytes < SHORTEST ? undefined : { bytes: last.#bytes, sha256: last.#hash.digest('hex') };
  }

  copy(): Base64Probe {
    const copy = new Base64Probe();
    copy.#hash = this.#hash.copy();
    copy.#bytes = this.#bytes;
    copy.#rest = this.#rest;
    copy.#atStart = this.#atStart;
    return copy;
  }

  #decode(text: string): void {
    const bytes = Buffer.from(text, 'base64');
    this.#hash.update(bytes);
    this.#bytes += bytes.length;
  }
}

import { fromByteArray, toByteArray } from 'base64-js';

export class TextEncoder {
  readonly encoding = 'utf-8';

  encode(text = ''): Uint8Array {
    const bytes = new Uint8Array(String(text).length * 3);
    return bytes.slice(0, this.encodeInto(String(text), bytes).written);
  }

  encodeInto(text: string, bytes: Uint8Array): { read: number; written: number } {
    let read = 0;
    let written = 0;
    for (const character of text) {
      const unit = character.codePointAt(0) ?? 0;
      const point = unit >= 0xd800 && unit <= 0xdfff ? 0xfffd : unit;
      const more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
      if (written + more >= bytes.length) break;
      bytes[written++] = more === 0 ? point : (0xff << (7 - more)) | (point >> (6 * more));
      for (let shift = 6 * (more - 1); shift >= 0; shift -= 6)
        bytes[written++] = 0x80 | ((point >> shift) & 0x3f);
      read += character.length;
    }
    return { read, written };
  }
}

const SMALLEST_POINT = [0, 0x80, 0x800, 0x10000];

/** UTF-8 only, like Expo's. */
export class TextDecoder {
  readonly encoding = 'utf-8';
  readonly fatal: boolean;
  private unfinished: number[] = [];
  private atStart = true;

  constructor(label = 'utf-8', { fatal = false } = {}) {
    if (!/^utf-?8$/i.test(label)) throw new RangeError(`Unknown encoding: ${label}`);
    this.fatal = fatal;
  }

  decode(input: ArrayBuffer | ArrayBufferView = new Uint8Array(), { stream = false } = {}): string {
    const chunk = ArrayBuffer.isView(input)
      ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
      : new Uint8Array(input);
    const bytes = this.unfinished.length > 0 ? [...this.unfinished.splice(0), ...chunk] : chunk;
    let text = '';
    for (let index = 0; index < bytes.length;) {
      const start = index;
      const lead = bytes[index++] ?? 0;
      const more = lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
      let point = more === 0 ? lead : lead & (0x3f >> more);
      while (index <= start + more && ((bytes[index] ?? 0) & 0xc0) === 0x80) {
        point = (point << 6) | ((bytes[index++] ?? 0) & 0x3f);
      }
      const isWhole = index > start + more;
      if (!isWhole && stream && index === bytes.length) {
        this.unfinished = Array.from(bytes.slice(start));
        break;
      }
      const inRange =
        point >= (SMALLEST_POINT[more] ?? 0) && point <= 0x10ffff && (point < 0xd800 || point > 0xdfff);
      const isValid = lead < 0x80 || (more > 0 && isWhole && inRange);
      if (!isValid && this.fatal) throw new TypeError('The encoded data was not valid UTF-8');
      if (!(this.atStart && point === 0xfeff)) text += String.fromCodePoint(isValid ? point : 0xfffd);
      this.atStart = false;
    }
    if (!stream) this.atStart = true;
    return text;
  }
}

export function btoa(input: unknown): string {
  const text = String(input);
  if (/[^\0-\xff]/.test(text)) throw new Error('Found invalid character when converting to base64');
  return fromByteArray(Uint8Array.from(text, (character) => character.charCodeAt(0)));
}

export function atob(input: unknown): string {
  const text = String(input)
    .replace(/\s/g, '')
    .replace(/={1,2}$/, '');
  if (text.length % 4 === 1 || /[^A-Za-z0-9+/]/.test(text))
    throw new Error('Not a valid base64 encoded string');
  const bytes = toByteArray(text.padEnd(Math.ceil(text.length / 4) * 4, '='));
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
}

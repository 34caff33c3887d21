import { closeSync, openSync, readSync } from 'node:fs';

const CHUNK_BYTES = 256 * 1024;

/** Reads `start` up to `end` synchronously, so that simulated time need not be held for the disk. */
export function* fileChunks(path: string, start: number, end: number): Generator<Buffer> {
  const file = openSync(path, 'r');
  try {
    for (let position = start; position < end;) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - position));
      const bytes = readSync(file, chunk, 0, chunk.length, position);
      if (bytes === 0) throw new Error(`${path} has become shorter`);
      position += bytes;
      yield chunk.subarray(0, bytes);
    }
  } finally {
    closeSync(file);
  }
}

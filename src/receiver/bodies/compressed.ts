import type { Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { messageOf } from '../../errors.js';
import type { Clock } from '../../timeline/clock.js';
import { Refusal } from '../endings.js';
import { holding } from '../pacing.js';
import type { Intake } from './intake.js';

function createDecoder(encoding: string): Transform | undefined {
  if (['gzip', 'x-gzip', 'deflate'].includes(encoding)) return createUnzip({ chunkSize: 64 * 1024 });
  return encoding === 'br' ? createBrotliDecompress({ chunkSize: 64 * 1024 }) : undefined;
}

/** Undoes a Content-Encoding on the way to `inner`. One that no server decodes, such as base64, is left as it is. */
export function decompressed(inner: Intake, encoding: string, clock: Clock): Intake {
  const decoder = createDecoder(encoding.trim().toLowerCase());
  if (!decoder) return inner;
  let isEmpty = true;
  let failure: unknown;
  let stepDone: (() => void) | undefined;

  const fail = (error: unknown): void => {
    failure ??= error;
    decoder.destroy();
  };
  decoder
    .on('data', (chunk: Buffer) => {
      try {
        const written = inner.write(chunk);
        if (written) decoder.pause();
        written?.then(() => decoder.resume(), fail);
      } catch (error) {
        fail(error);
      }
    })
    .on('error', (error) => fail(new Refusal('protocol', `the body is not ${encoding}: ${messageOf(error)}`)))
    .on('close', () => stepDone?.());

  // zlib works on another thread.
  const step = (start: (done: () => void) => void): Promise<void> =>
    holding(clock, async () => {
      if (!decoder.closed) await new Promise<void>((done) => start((stepDone = done)));
      if (failure) throw failure;
    });

  return {
    write(chunk) {
      isEmpty = false;
      return step((done) => decoder.write(chunk, (error) => error || done()));
    },
    async end() {
      if (!isEmpty) await step(() => decoder.end());
      return inner.end();
    },
    settle(verdict) {
      decoder.destroy();
      inner.settle(verdict);
    },
    malformed: () => inner.malformed?.(),
  };
}

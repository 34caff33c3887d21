import type { ProvidedFile } from '../../receiver/types.js';
import type { OutputFlags } from '../flags.js';
import type { ServeOutput } from './output.js';

const print = (value: object): void => void process.stdout.write(`${JSON.stringify(value)}\n`);

export function jsonLines(files: readonly ProvidedFile[], { verbose }: OutputFlags): ServeOutput {
  return {
    start: ([url]) => print({ type: 'listening', url }),
    take(event) {
      if (event.type !== 'upload.ended') return verbose ? print(event) : undefined;
      const { type, resembles, path, bytes, sha256, state, ...details } = event;
      const file = files.find((candidate) => candidate.sha256 === sha256)?.name;
      print({ type: 'upload', path, bytes, sha256, state, file, ...details });
    },
  };
}

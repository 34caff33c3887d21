import { posix } from 'node:path';
import { systemCodeOf, UsageError } from '../../errors.js';
import type { ProvidedFile } from '../../receiver/types.js';
import type { AppControl } from './app-control.js';
import { digestFile } from '../../system/digest.js';

type Digest = { bytes: number; sha256: string };

/** The app's Documents folder. */
export class Documents {
  #files: readonly ProvidedFile[] = [];
  #areInPlace = true;

  constructor(private readonly control: AppControl) {}

  /** The files go in with the next `place`. */
  want(files = this.#files): void {
    this.#files = files;
    this.#areInPlace = false;
  }

  async place(): Promise<void> {
    if (this.#areInPlace) return;
    for (const { name, path } of this.#files) await this.control.putDocument(inside(name), path);
    this.#areInPlace = true;
  }

  async read(name: string): Promise<Digest | undefined> {
    await this.place();
    return this.control.readDocument(inside(name), digest);
  }
}

// A Simulator's Documents folder is a folder on this Mac.
function inside(name: string): string {
  if (posix.isAbsolute(name) || name.split('/').includes('..'))
    throw new UsageError(`"${name}" is not inside the app's documents folder.`);
  return name;
}

async function digest(path: string): Promise<Digest | undefined> {
  try {
    return await digestFile(path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EISDIR'].includes(systemCodeOf(error) ?? '')) return undefined;
    throw error;
  }
}

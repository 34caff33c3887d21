import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { EnvironmentError, messageOf, systemCodeOf } from '../errors.js';
import { statePath } from '../system/paths.js';
import type { Platform } from '../timeline/vocabulary.js';
import { deviceFileName, isDeviceLocked } from './lock.js';

/** Later releases must go on reading this format: add fields and settings, and change the meaning of none. */
const VERSION = 1;

/** One thing that a run changed on a device. */
export interface JournalEntry {
  setting: string;
  /** The app that the setting belongs to. */
  app?: string;
  /** Which one of several: a network, a file, a port. */
  subject?: string;
  /** The value to put back. */
  previous: string;
}

interface JournalFile {
  version: number;
  device: string;
  platform: Platform;
  /** Oldest first. */
  entries: JournalEntry[];
}

/** What a run that was killed left on a device. */
export interface Leftover {
  device: string;
  platform: Platform;
  path: string;
  /** Such as "doze" or "standbyBucket of com.example.app". */
  changes: string[];
  /** Why the journal cannot be read; `changes` is then empty. */
  problem?: string;
}

const pathOf = (device: string): string => statePath('journal', `${deviceFileName(device)}.json`);

const isEntry = (entry: Partial<Record<keyof JournalEntry, unknown>> | null): boolean =>
  typeof entry?.setting === 'string' &&
  typeof entry.previous === 'string' &&
  [entry.app, entry.subject].every((field) => field === undefined || typeof field === 'string');

function read(path: string): JournalFile | undefined {
  let file: Partial<JournalFile> | null = null;
  try {
    file = JSON.parse(readFileSync(path, 'utf8')) as Partial<JournalFile> | null;
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(systemCodeOf(error) ?? '')) return undefined;
  }
  if (Number(file?.version) > VERSION) {
    throw new EnvironmentError(`A newer rnbg wrote the restore journal ${path}.`, {
      hint: 'Run `rnbg restore` with that release.',
    });
  }
  if (file?.version === VERSION && Array.isArray(file.entries) && file.entries.every(isEntry))
    return file as JournalFile;
  throw new EnvironmentError(`The restore journal ${path} is damaged.`, {
    hint: 'Put back by hand what it lists, or reboot the device and check its settings. Then delete the file.',
  });
}

export function describeEntry({ setting, app, subject }: JournalEntry): string {
  return [setting, subject, app && `of ${app}`].filter(Boolean).join(' ');
}

const isSame = (one: JournalEntry, other: Omit<JournalEntry, 'previous'>): boolean =>
  one.setting === other.setting && one.app === other.app && one.subject === other.subject;

/** The old values of one device, on disk before anything changes. Open it only while the device is locked. */
export class Journal {
  readonly path: string;
  #entries: JournalEntry[];

  constructor(
    private readonly device: string,
    private readonly platform: Platform,
  ) {
    this.path = pathOf(device);
    this.#entries = read(this.path)?.entries ?? [];
  }

  get entries(): readonly JournalEntry[] {
    return this.#entries;
  }

  /** The first value is the one to go back to. Returns false when there already is one. */
  add(entry: JournalEntry): boolean {
    if (this.#entries.some((other) => isSame(other, entry))) return false;
    this.#save([...this.#entries, entry]);
    return true;
  }

  remove(entry: JournalEntry): void {
    this.#save(this.#entries.filter((other) => !isSame(other, entry)));
  }

  #save(entries: JournalEntry[]): void {
    try {
      if (entries.length === 0) rmSync(this.path, { force: true });
      else writeWhole(this.path, { version: VERSION, device: this.device, platform: this.platform, entries });
    } catch (error) {
      throw new EnvironmentError(
        `Cannot write the restore journal, so the device is left alone: ${messageOf(error)}`,
        {
          hint: 'Set RNBG_STATE_DIR to a folder that you can write to.',
        },
      );
    }
    this.#entries = entries;
  }
}

/** A kill at any moment leaves the old journal or the new one. */
function writeWhole(path: string, journal: JournalFile): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = openSync(`${path}.draft`, 'w');
  try {
    writeSync(draft, `${JSON.stringify(journal, null, 2)}\n`);
    fsyncSync(draft);
  } finally {
    closeSync(draft);
  }
  renameSync(`${path}.draft`, path);
}

/** The devices that killed runs left changed. Those that a live run holds are left out. */
export function listLeftovers(): Leftover[] {
  let names: string[];
  try {
    names = readdirSync(statePath('journal'));
  } catch {
    return [];
  }
  return names
    .filter((name) => name.endsWith('.json'))
    .flatMap((name): Leftover[] => {
      const path = statePath('journal', name);
      const device = name
        .slice(0, -'.json'.length)
        .replace(/(%[\dA-F]{2})+/g, (code) => Buffer.from(code.replaceAll('%', ''), 'hex').toString());
      if (isDeviceLocked(device)) return [];
      try {
        const file = read(path);
        return file
          ? [{ device, platform: file.platform, path, changes: file.entries.map(describeEntry) }]
          : [];
      } catch (error) {
        return [{ device, platform: 'android', path, changes: [], problem: messageOf(error) }];
      }
    });
}

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { DeviceSession } from '../devices/device.js';
import { describeEvent } from '../timeline/describe.js';
import type { TimelineEvent } from '../timeline/events.js';
import { shownPath } from './problem.js';

const DEFAULT_FOLDER = 'rnbg-artifacts';

/** Hands each attempt of a run a folder of its own. */
export class ArtifactFolders {
  readonly #taken = new Map<string, number>();

  /** Without `root`, only `takeScreenshot` writes anything. */
  constructor(
    private readonly cwd: string,
    private readonly root?: string,
  ) {}

  open(deviceId: string, scenarioName: string): Artifacts {
    const base = join(this.root ?? join(this.cwd, DEFAULT_FOLDER), slug(deviceId), slug(scenarioName));
    const number = (this.#taken.get(base) ?? 0) + 1;
    this.#taken.set(base, number);
    return new Artifacts(number === 1 ? base : `${base}_${number}`, this.cwd, this.root !== undefined);
  }
}

export class Artifacts {
  readonly paths: string[] = [];

  constructor(
    private readonly folder: string,
    private readonly cwd: string,
    readonly keepsFailures: boolean,
  ) {}

  async screenshot(session: DeviceSession, name: string): Promise<string> {
    return this.#record(await session.takeScreenshot(this.#prepare(name)));
  }

  writeLog(events: readonly TimelineEvent[]): void {
    const path = this.#prepare('timeline.log');
    const line = (event: TimelineEvent): string => {
      const stack = 'stack' in event && event.stack ? `\n${event.stack}` : '';
      return `${(event.at / 1000).toFixed(3).padStart(10)}  ${event.type.padEnd(18)} ${describeEvent(event)}${stack}\n`;
    };
    writeFileSync(path, events.map(line).join(''));
    this.#record(path);
  }

  #prepare(name: string): string {
    const path = join(this.folder, name);
    mkdirSync(dirname(path), { recursive: true });
    return path;
  }

  #record(path: string): string {
    const shown = shownPath(path, this.cwd);
    if (!this.paths.includes(shown)) this.paths.push(shown);
    return shown;
  }
}

function slug(name: string): string {
  return (
    name
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .slice(0, 60)
      .replace(/^-|-$/g, '') || 'scenario'
  );
}

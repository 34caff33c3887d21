import { posix } from 'node:path';
import { EnvironmentError } from '../../../errors.js';
import { readBundle } from '../bundle.js';
import { parseApps, parseProcesses } from '../parsers/devicectl.js';
import type { InstalledApp } from '../app-control.js';
import type { Xcrun } from '../xcrun.js';
import { devicectl, DevicectlFailure, listPhones } from './devicectl.js';

export const TRANSFER_TIME = 10 * 60_000;

/** One iPhone or iPad, through devicectl. */
export class Iphone {
  constructor(
    readonly xcrun: Xcrun,
    readonly udid: string,
    /** The .app that this run installed for each app id. A phone hands out neither the bundle nor its Info.plist. */
    readonly sources = new Map<string, string>(),
  ) {}

  /** `command` is what follows `devicectl device`. */
  run(
    command: string,
    flags: readonly string[],
    options?: Parameters<typeof devicectl>[2],
  ): Promise<unknown> {
    return devicectl(this.xcrun, ['device', ...command.split(' '), '--device', this.udid, ...flags], options);
  }

  async checkUsable(): Promise<void> {
    const record = (await listPhones(this.xcrun)).find(({ udid }) => udid === this.udid);
    if (!record || record.tunnelState === 'unavailable')
      throw new EnvironmentError(`The iPhone ${this.udid} is not connected.`, {
        hint: 'Plug it in and unlock it.',
      });
    if (record.developerMode === 'disabled')
      throw new DevicectlFailure({ meaning: 'developerModeOff', messages: [] });
  }

  async findApp(appId: string): Promise<InstalledApp | undefined> {
    const listed = parseApps(await this.run('info apps', ['--bundle-id', appId, '--include-all-apps']));
    const app = listed.find(({ bundleId }) => bundleId === appId);
    if (!app) return undefined;
    const source = this.sources.get(appId);
    const bundle = source === undefined ? undefined : await readBundle(source);
    return { path: app.path, versionName: app.version, permissions: bundle?.permissions };
  }

  async install(appId: string, path: string): Promise<void> {
    await this.run('install app', [], { operands: [path], deadline: TRANSFER_TIME });
    this.sources.set(appId, path);
  }

  /** A process carries no bundle id, and the app's extensions run from folders inside its own. */
  async pidOf(app: InstalledApp): Promise<number | undefined> {
    const bare = (path: string): string => path.replace(/^\/private\//, '/');
    const processes = parseProcesses(await this.run('info processes', []));
    return processes.find(({ path }) => bare(posix.dirname(path)) === bare(app.path))?.pid;
  }
}

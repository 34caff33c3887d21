import { existsSync } from 'node:fs';
import { EnvironmentError, StepFailure, UsageError } from '../../../errors.js';
import type { Reading } from '../app-log.js';
import type { SystemNews } from '../parsers/system-log.js';
import { IosSession } from '../session.js';
import type { SimulatorControl } from './control.js';
import { LegacyFetch } from './legacy-fetch.js';

const LARGEST_PUSH = 4096;
const DELIVERY_TIME = 15_000;

export class SimulatorSession extends IosSession<SimulatorControl> {
  #fetch?: LegacyFetch;

  override async push(payload: Record<string, unknown>): Promise<void> {
    const { app, timeline, signal } = this.context;
    const aps = { ...(payload.aps as object | undefined), 'content-available': 1 };
    const input = JSON.stringify({ ...payload, aps });
    if (Buffer.byteLength(input) > LARGEST_PUSH)
      throw new UsageError(
        `A push holds at most ${LARGEST_PUSH} bytes, and this one has ${Buffer.byteLength(input)}.`,
      );
    if ((await this.control.permissions())?.modes.includes('fetch') === false) {
      const missing = 'fetch in UIBackgroundModes';
      timeline.emit({ type: 'task.notPermitted', id: 'push', missing });
      throw new StepFailure(
        `A Simulator delivers a silent push as a background fetch, and Info.plist lacks ${missing}.`,
      );
    }
    this.#fetch?.abandon('another push came');
    const fetch = (this.#fetch = new LegacyFetch(timeline, this.parts.runs.tracker));
    // simctl exits 121 for a push that shows nothing, but only after the fetch has gone out.
    await this.control.simulator.simctl('push', [app.id, '-'], { input, expected: ['silentPush'] });
    // It also says "Notification sent" for an app that is not even installed.
    if (!(await timeline.clock.waitUntil(() => fetch.delivered, DELIVERY_TIME, signal))) {
      throw new StepFailure('simctl sent the push, but the log shows no background fetch for the app.', {
        hint: 'The app delegate needs application:performFetchWithCompletionHandler:, which react-native-background-fetch 4.4 does not add. Use runTask instead.',
      });
    }
    if (Object.keys(payload).length > 0)
      timeline.emit({
        type: 'note',
        text: 'A Simulator does not hand the payload of a silent push to the app.',
      });
  }

  override async reboot(): Promise<void> {
    const { watcher, appDebugger } = this.parts;
    await appDebugger.detach();
    watcher.endingBecause = 'the Simulator restarted';
    await this.control.reboot();
    await watcher.refresh();
    this.context.timeline.emit({ type: 'device.rebooted' });
  }

  override async takeScreenshot(pathWithoutExtension: string): Promise<string> {
    const path = `${pathWithoutExtension}.png`;
    await this.control.simulator.simctl('io', ['screenshot', path]);
    if (!existsSync(path)) throw new EnvironmentError(`simctl wrote no screenshot to ${path}.`);
    return path;
  }

  override close(): Promise<void> {
    this.#fetch?.abandon('the scenario ended');
    return super.close();
  }

  protected override readNews(news: SystemNews): void {
    this.#fetch?.readNews(news);
    super.readNews(news);
  }

  protected override readEvidence(reading: Reading): void {
    const { identifier } = reading.evidence ?? {};
    if (identifier !== undefined && !this.parts.runs.isBusy(identifier)) this.#fetch?.read(reading);
    super.readEvidence(reading);
  }
}

import { EnvironmentError } from '../../errors.js';
import type { Capability } from '../capabilities.js';
import type { Device, DeviceOptions } from '../device.js';
import { extend } from './extend.js';
import type { AppiumLink } from './link.js';
import { installDriverCommand, seemsSetUp } from './peers.js';

/** What an iPhone can do with Appium only. */
const IPHONE_GAINS: readonly Capability[] = ['setDevice.screen', 'takeScreenshot'];

/** Adds Appium to a local device. Nothing of it is loaded or started until a scenario has a use for it. */
export function withAppium(device: Device, options: DeviceOptions): Device {
  const { info } = device;
  const isIphone = info.platform === 'ios' && info.kind === 'physical';
  const isSetUp = isIphone && seemsSetUp('ios', options);
  let link: AppiumLink | undefined;
  let prefersAppium = isSetUp;

  const mustHave = (needs: ReadonlySet<Capability>): boolean =>
    needs.has('ui') || (isIphone && IPHONE_GAINS.some((need) => needs.has(need)));
  // XCUITest's agent takes the front when it starts, which would change the answer to a bare `rnbg state`.
  const isBetterWith = (needs: ReadonlySet<Capability>): boolean =>
    needs.has('backgroundApp') ||
    (needs.has('assertState') &&
      (needs.has('launchApp') || needs.has('resumeApp') || Boolean(options.appium.url)));
  const linked = async (): Promise<AppiumLink> =>
    (link ??= new (await import('./link.js')).AppiumLink(info, options));

  async function linkFor(
    needs: ReadonlySet<Capability>,
    signal: AbortSignal,
  ): Promise<AppiumLink | undefined> {
    if (!mustHave(needs) && !(prefersAppium && isBetterWith(needs))) return undefined;
    try {
      await (await linked()).revive(signal);
      return link;
    } catch (error) {
      if (mustHave(needs) || !(error instanceof EnvironmentError)) throw error;
      prefersAppium = false;
      await link?.close();
      options.notice(`${error.message} On ${info.id}, rnbg goes on with devicectl alone.`);
      return undefined;
    }
  }

  return extend(device, {
    async whyUnable(capability, app, earlier) {
      if (capability === 'ui') return undefined;
      if (!isIphone || !IPHONE_GAINS.includes(capability)) return device.whyUnable(capability, app, earlier);
      return isSetUp
        ? undefined
        : `An iPhone needs Appium for this: install appium and webdriverio, then run ${installDriverCommand('ios')}`;
    },
    async prepare(needs) {
      if (mustHave(needs)) await (await linked()).session();
    },
    async open(context) {
      // First, because XCUITest's agent takes the screen for a moment when it starts.
      const used = await linkFor(context.needs, context.signal);
      if (!used) return device.open(context);
      const { sessionWithAppium } = await import('./local-session.js');
      return sessionWithAppium(await device.open(context), used, info, context);
    },
    async release() {
      try {
        await link?.close();
      } finally {
        await device.release();
      }
    },
  });
}

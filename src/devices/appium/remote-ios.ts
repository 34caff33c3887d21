import { EnvironmentError } from '../../errors.js';
import { RealClock } from '../../timeline/real-clock.js';
import { declaredInability } from '../capabilities.js';
import type { Device, DeviceInfo, DeviceOptions } from '../device.js';
import { openReceiver } from '../ios/receiver-address.js';
import { lockDevice } from '../lock.js';
import { RemoteIosSession } from './remote-ios-session.js';
import type { AppiumSession } from './session.js';
import { remoteIosSupport } from './support.js';

export async function remoteIos(
  appium: AppiumSession,
  info: DeviceInfo,
  options: DeviceOptions,
): Promise<Device> {
  const { signal } = options;
  const about = (await appium.mobile('deviceInfo', {}, { signal }).catch((error: unknown) => {
    // Some clouds let only a few commands through, and their devices are phones.
    if (!(error instanceof EnvironmentError)) throw error;
  })) as { isSimulator?: boolean } | undefined;
  const isSimulator = about?.isSimulator === true;
  const isInstalled = async (bundleId: string): Promise<boolean> =>
    (await appium.mobile('isAppInstalled', { bundleId }, { signal })) === true;
  return {
    info,
    createClock: () => new RealClock(),
    async whyUnable(capability, app) {
      if (capability === 'launchApp.clearState' && !isSimulator)
        return "XCUITest clears an app's data on a Simulator only.";
      return (
        declaredInability(remoteIosSupport, capability) ??
        (app.isHarness && !(await isInstalled(app.id))
          ? 'The harness is not on the device. Build it with `rnbg harness build ios`, and name it in the appium:app capability.'
          : undefined)
      );
    },
    findApp: async (app) => ((await isInstalled(app.id)) ? {} : undefined),
    async install() {
      throw new EnvironmentError(`installApp: ${declaredInability(remoteIosSupport, 'installApp')}`);
    },
    async open(context) {
      const receiverUrl = await openReceiver(context, options.receiver);
      return new RemoteIosSession(appium, context, isSimulator, receiverUrl).start();
    },
    isThere: () =>
      appium
        .call('page source', (driver) => driver.getPageSource())
        .then(
          () => true,
          () => false,
        ),
    release: await lockDevice(info.id),
  };
}

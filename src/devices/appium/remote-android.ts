import { acquireAndroidDevice } from '../android/device.js';
import { declaredInability } from '../capabilities.js';
import type { Device, DeviceInfo, DeviceOptions } from '../device.js';
import { extend } from './extend.js';
import type { AppiumSession } from './session.js';
import { ShellTransport } from './shell-transport.js';
import { remoteAndroidSupport } from './support.js';
import { AppiumUi } from './ui.js';

/** A serial that is an address beyond loopback, or a name from wireless debugging. */
const WIRELESS_SERIAL = /^(?!127\.|localhost|\[::1\]).+:\d+$|\._adb/;

/** The Android driver, with `mobile: shell` in the place of adb. */
export async function remoteAndroid(
  appium: AppiumSession,
  info: DeviceInfo,
  options: DeviceOptions,
): Promise<Device> {
  const transport = new ShellTransport(
    appium,
    WIRELESS_SERIAL.test(appium.granted('deviceUDID', 'udid') ?? ''),
  );
  const device = await acquireAndroidDevice(transport, info, options);
  return extend(device, {
    whyUnable: async (capability, app) =>
      capability === 'ui'
        ? undefined
        : (declaredInability(remoteAndroidSupport, capability) ?? device.whyUnable(capability, app)),
    async open(context) {
      const text = "The device's log was cleared or overflowed between two reads, so lines may be missing.";
      transport.onLogGap = () => context.timeline.emit({ type: 'note', text });
      const session = await device.open(context);
      return extend(session, {
        ui: new AppiumUi(
          async () => appium,
          context,
          () => session.appState(),
        ),
      });
    },
    isThere: () =>
      transport.shell(':').then(
        () => true,
        () => false,
      ),
  });
}

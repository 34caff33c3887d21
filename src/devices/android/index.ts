import type { DeviceProvider } from '../device.js';
import { Adb, refuseUnlessReady } from './adb.js';

export const androidProvider: DeviceProvider = {
  async list(options) {
    return new Adb(options).devices(options.signal);
  },

  async acquire(info, options) {
    refuseUnlessReady(info);
    const [{ AdbTransport }, { acquireAndroidDevice }] = await Promise.all([
      import('./adb-transport.js'),
      import('./device.js'),
    ]);
    return acquireAndroidDevice(new AdbTransport(new Adb(options), info), info, options);
  },
};

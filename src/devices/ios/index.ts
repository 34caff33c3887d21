import type { DeviceProvider } from '../device.js';

export const iosProvider: DeviceProvider = {
  list: async (options) => (await import('./list.js')).listDevices(options),
  acquire: async (info, options) => (await import('./device.js')).acquireDevice(info, options),
};

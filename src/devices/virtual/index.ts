import { UsageError } from '../../errors.js';
import { SimulatedClock } from '../../timeline/simulated-clock.js';
import { declaredInability } from '../capabilities.js';
import type { Device, DeviceInfo, DeviceOptions, DeviceProvider } from '../device.js';
import { ANDROID_API_LEVEL, IOS_VERSION, virtualAndroidSupport, virtualIosSupport } from './support.js';

const SUPPORT = { android: virtualAndroidSupport, ios: virtualIosSupport };

const DEVICES = (['android', 'ios'] as const).map((platform): DeviceInfo => ({
  id: `virtual-${platform}`,
  name: SUPPORT[platform].title,
  platform,
  kind: 'virtual',
  state: 'ready',
  connected: true,
  osVersion: platform === 'android' ? `API ${ANDROID_API_LEVEL}` : IOS_VERSION,
}));

function virtualDevice(info: DeviceInfo, { processes }: DeviceOptions): Device {
  const support = SUPPORT[info.platform];
  return {
    info,
    createClock: () => new SimulatedClock(),
    whyUnable: async (capability) => declaredInability(support, capability),
    findApp: async () => ({}),
    async install() {
      throw new UsageError(`Cannot install an app: ${declaredInability(support, 'installApp')}.`, {
        hint: 'Name the entry file with --entry, or a real device with --device.',
      });
    },
    async open(context) {
      const { openSession } = await import('./session.js');
      return openSession(context, processes);
    },
    // Each session has a phone of its own, so there is nothing to lock or give back.
    release: async () => {},
  };
}

export const virtualProvider: DeviceProvider = {
  list: async () => DEVICES,
  acquire: async (info, options) => virtualDevice(info, options),
};

import { EnvironmentError } from '../errors.js';
import type { Device, DeviceInfo, DeviceOptions, DeviceProvider } from './device.js';

export type Family = 'android' | 'ios' | 'virtual' | 'remote';

const LOADERS: Record<Family, () => Promise<DeviceProvider>> = {
  android: async () => (await import('./android/index.js')).androidProvider,
  ios: async () => (await import('./ios/index.js')).iosProvider,
  virtual: async () => (await import('./virtual/index.js')).virtualProvider,
  remote: async () => (await import('./appium/index.js')).remoteProvider,
};

export async function providerOf({ kind, platform }: DeviceInfo): Promise<DeviceProvider> {
  if (kind === 'virtual' || kind === 'remote') return LOADERS[kind]();
  const [provider, { withAppium }] = await Promise.all([
    LOADERS[platform](),
    import('./appium/local-device.js'),
  ]);
  return {
    ...provider,
    acquire: async (info, options) => withAppium(await provider.acquire(info, options), options),
  };
}

export interface Listing {
  devices: DeviceInfo[];
  /** Why a family could not be listed, as when its tool is missing. */
  problems: Partial<Record<Family, EnvironmentError>>;
}

export async function listDevices(families: readonly Family[], options: DeviceOptions): Promise<Listing> {
  const problems: Listing['problems'] = {};
  const lists = families.map(async (family) => {
    try {
      return await (await LOADERS[family]()).list(options);
    } catch (error) {
      if (!(error instanceof EnvironmentError)) throw error;
      problems[family] = error;
      return [];
    }
  });
  return { devices: (await Promise.all(lists)).flat(), problems };
}

/** Whether a device on which something went wrong is still there to be used. */
export async function isStillThere(device: Device, options: DeviceOptions): Promise<boolean> {
  if (device.isThere) return device.isThere();
  const { info } = device;
  const devices = await (await providerOf(info)).list(options).catch(() => []);
  return devices.some(
    ({ id, connected, state }) => id === info.id && connected && !['offline', 'unauthorized'].includes(state),
  );
}

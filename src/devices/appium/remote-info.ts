import { UsageError } from '../../errors.js';
import type { Platform } from '../../timeline/vocabulary.js';
import type { AppiumSettings, DeviceInfo } from '../device.js';
import { parseEndpoint } from './endpoint.js';
import { platformIn } from './session-capabilities.js';

export interface RemoteRequest {
  platform?: Platform;
  /** For when neither the flags nor the capabilities tell. */
  fallbackPlatform?: Platform;
  /** A udid on the server, alone or as the `udid@host` that rnbg reports. Without it the server chooses. */
  name?: string;
}

/** A remote device before it has a session, which is when the server tells which one it is. */
export function remoteInfo(
  { platform: asked, fallbackPlatform = 'android', name }: RemoteRequest,
  { url = '', capabilities }: AppiumSettings,
): DeviceInfo {
  const { origin, host } = parseEndpoint(url);
  const configured = platformIn(capabilities);
  if (asked && configured && asked !== configured) {
    throw new UsageError(`appium.capabilities are for ${configured}, and ${asked} was asked for.`, {
      hint: 'Drop --platform, or name a config with other capabilities with --config.',
    });
  }
  const platform = asked ?? configured ?? fallbackPlatform;
  const udid = name?.replace(`@${host}`, '');
  return {
    id: udid ? `${udid}@${host}` : `remote-${platform}`,
    name: origin,
    platform,
    kind: 'remote',
    state: 'not checked',
    connected: true,
  };
}

export function udidOf({ id }: DeviceInfo): string | undefined {
  return /^(.+)@[^@]+$/.exec(id)?.[1];
}

/** The device that an earlier run reported under this id, if it is behind this server. */
export function remoteInfoOf(id: string, platform: Platform, appium: AppiumSettings): DeviceInfo | undefined {
  const isBehindIt = appium.url && id.endsWith(`@${parseEndpoint(appium.url).host}`);
  return isBehindIt ? remoteInfo({ platform, name: id }, appium) : undefined;
}

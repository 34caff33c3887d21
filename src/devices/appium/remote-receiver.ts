import { isIP } from 'node:net';
import { networkInterfaces } from 'node:os';
import type { SessionContext } from '../device.js';
import { extend } from './extend.js';

export const NO_WAY_TO_RECEIVER =
  "Appium has no tunnel from a remote device to this machine. Give --receiver-host an address at which the device reaches it: its address on a shared network, your cloud tunnel's name for it, or 10.0.2.2 for an emulator on it.";

/** The Android emulator's name for the loopback of its host. */
const EMULATOR_HOST = '10.0.2.2';

/** Where to listen for a device that calls `host`, which may be a name or the address of a router in between. */
export function listenAddress(host: string): string {
  const own = Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
  if (host.startsWith('127.') || own.some(({ address }) => address === host)) return host;
  if (host === 'localhost' || host === EMULATOR_HOST) return '127.0.0.1';
  return isIP(host) === 6 ? '::' : '0.0.0.0';
}

export function withRemoteReceiver(context: SessionContext): SessionContext {
  const { receiver } = context;
  return {
    ...context,
    receiver: extend(receiver, {
      listen: ({ port, host }) => receiver.listen({ port, host: host && listenAddress(host) }),
    }),
  };
}

import { EnvironmentError } from '../../../errors.js';
import type { Conditions } from '../../../timeline/vocabulary.js';
import { capture } from '../parsers/text.js';
import { poll } from '../poll.js';
import type { Target } from '../shell.js';
import { SettingRefused, type Changes } from './changes.js';
import { SETTINGS, wifiNetworks } from './settings.js';

const CONNECT_MS = 30_000;

async function switchWifiOff({ shell }: Target, changes: Changes): Promise<void> {
  if (shell.transport.overWifi) {
    throw new EnvironmentError(
      `rnbg will not switch off the Wi-Fi of ${shell.deviceId}: adb itself is connected over it.`,
      {
        hint: 'Connect the device with a cable, or use an emulator.',
      },
    );
  }
  await changes.set(shell, { setting: 'wifi' }, 'off');
}

async function goOffline(target: Target, changes: Changes): Promise<void> {
  await switchWifiOff(target, changes);
  try {
    await changes.set(target.shell, { setting: 'mobileData' }, 'off');
  } catch (error) {
    // A device with no modem keeps that setting on.
    if (!(error instanceof SettingRefused) || target.api < 28) throw error;
    await changes.set(target.shell, { setting: 'airplaneMode' }, 'on');
  }
}

async function goOnline(target: Target, changes: Changes, metered: boolean): Promise<void> {
  const { shell, api } = target;
  if (api >= 28 && (await changes.read(shell, { setting: 'airplaneMode' })) === 'on')
    await changes.set(shell, { setting: 'airplaneMode' }, 'off');
  if (changes.original({ setting: 'mobileData' }) === 'on')
    await changes.set(shell, { setting: 'mobileData' }, 'on');
  await changes.set(
    shell,
    { setting: 'wifi' },
    'on',
    'Use an emulator image that has Wi-Fi: API 25 or newer.',
  );

  // No command tells which of the saved networks is in use, so all are set.
  const networks = wifiNetworks((await shell.run(SETTINGS.meteredWifi.read())).text);
  for (const [subject, value] of networks) {
    const name = { setting: 'meteredWifi', subject } as const;
    const unmetered = changes.original(name) === 'none' ? 'none' : 'false';
    if ((value === 'true') !== metered) await changes.set(shell, name, metered ? 'true' : unmetered);
  }
  if (!metered || networks.size > 0) return;
  await switchWifiOff(target, changes);
  await changes.set(shell, { setting: 'mobileData' }, 'on');
}

/** Returns a note when the outcome could not be confirmed beyond the switches. */
export async function setNetwork(
  target: Target,
  changes: Changes,
  network: Conditions['network'],
): Promise<string | undefined> {
  const { shell } = target;
  const offline = network === 'offline';
  await (offline ? goOffline(target, changes) : goOnline(target, changes, network === 'metered'));

  let active: string | null = null;
  const settled = async (): Promise<boolean> => {
    active = capture((await shell.run(['dumpsys', 'connectivity'])).text, /Active default network: (\w+)/);
    return active === null || (active === 'none') === offline;
  };
  if (await poll(settled, offline ? CONNECT_MS / 3 : CONNECT_MS, shell.signal))
    return active === null
      ? 'The network switches are set; the device does not tell which network is active.'
      : undefined;
  throw offline
    ? new EnvironmentError(`${shell.deviceId} still has a network with Wi-Fi and mobile data off.`, {
        hint: 'Disconnect its Ethernet or VPN.',
      })
    : new EnvironmentError(`${shell.deviceId} did not connect to a network within 30s.`, {
        hint: 'Save a Wi-Fi network on it that is in reach.',
      });
}

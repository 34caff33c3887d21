import { parseJson, textAt, valueAt } from './json.js';

export interface SimulatorRecord {
  udid: string;
  name: string;
  platform?: string;
  os?: string;
  state: string;
  available: boolean;
}

/** `simctl list devices -j`; undefined when the output is something else. */
export function parseSimulators(output: string): SimulatorRecord[] | undefined {
  const runtimes = valueAt(parseJson(output), 'devices');
  if (!(runtimes instanceof Object)) return undefined;
  return Object.entries(runtimes).flatMap(([runtime, devices]: [string, unknown]) => {
    // A model may follow the version, as in iOS-27-2-iPhone19-4.
    const [, platform, version] = /([A-Za-z]+)[- ](\d+(?:[-.]\d+)*)/.exec(runtime) ?? [];
    return (Array.isArray(devices) ? devices : []).flatMap((device: unknown) => {
      const udid = textAt(device, 'udid');
      if (!udid) return [];
      return {
        ...{ udid, name: textAt(device, 'name') ?? udid, platform, os: version?.replaceAll('-', '.') },
        state: textAt(device, 'state') ?? 'Unknown',
        available: valueAt(device, 'isAvailable') !== false,
      };
    });
  });
}

const MEANINGS = {
  noSuchDevice: /Invalid device/,
  // These two share a code and an exit status.
  alreadyBooted: /current state: Booted/,
  notBooted: /current state: (Shutdown|Shutting Down|Booting)/,
  notRunning: /found nothing to terminate|not currently running/,
  launchFailed: /FBSOpenApplicationServiceErrorDomain/,
  notFound: /domain=NSPOSIXErrorDomain, code=2\)/,
  silentPush: /no user visible content/,
  pushNotAuthorized: /domain=UNErrorDomain, code=2003\)/,
};

export interface SimctlError {
  domain?: string;
  code?: number;
  meaning?: keyof typeof MEANINGS;
  text: string;
}

/** The exit status is the error's code modulo 256, so 3840 exits 0: stderr decides too. */
export function parseSimctlError(result: { exitCode: number; stderr: string }): SimctlError | undefined {
  const header = /An error was encountered processing the command \(domain=(.+?), code=(-?\d+)\):/;
  const [, domain, code] = header.exec(result.stderr) ?? [];
  if (result.exitCode === 0 && !domain && !MEANINGS.noSuchDevice.test(result.stderr)) return undefined;
  const meanings = Object.keys(MEANINGS) as (keyof typeof MEANINGS)[];
  return {
    domain,
    code: code === undefined ? undefined : Number(code),
    meaning: meanings.find((meaning) => MEANINGS[meaning].test(result.stderr)),
    text: result.stderr.replace(header, '').trim(),
  };
}

export function parseLaunch(output: string): { bundleId: string; pid: number } | undefined {
  const [, bundleId, pid] = /^(\S+): (\d+)\s*$/m.exec(output) ?? [];
  return bundleId ? { bundleId, pid: Number(pid) } : undefined;
}

/** `simctl bootstatus` can end in a failure and still exit 0. */
export function bootFailed(output: string): boolean {
  const last = [...output.matchAll(/Status=(\d+), isTerminal=YES/g)].at(-1);
  return last !== undefined && last[1] !== '4294967295';
}

/** `launchctl list`: the pid of each app that has a process. */
export function parseRunningApps(output: string): Map<string, number> {
  const rows = output.matchAll(/^(\d+)\s+\S+\s+UIKitApplication:([^[\s]+)\[/gm);
  return new Map([...rows].map(([, pid, bundleId = '']) => [bundleId, Number(pid)]));
}

export interface ListedApp {
  bundleId: string;
  type?: string;
  executable?: string;
  displayName?: string;
}

/** `simctl listapps` prints an old-style property list, in which only an app has an ApplicationType. */
export function parseApps(output: string): ListedApp[] {
  return output
    .split(/^(?=\s*ApplicationType = )/m)
    .slice(1)
    .flatMap((block) => {
      const field = (name: string): string | undefined =>
        new RegExp(`^\\s*${name} = "?(.*?)"?;$`, 'm').exec(block)?.[1];
      const bundleId = field('CFBundleIdentifier');
      if (!bundleId) return [];
      const [type, executable] = [field('ApplicationType'), field('CFBundleExecutable')];
      return { bundleId, type, executable, displayName: field('CFBundleDisplayName') };
    });
}

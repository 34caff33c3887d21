import { listAt, numberAt, textAt, valueAt } from './json.js';

export interface PhoneRecord {
  identifier: string;
  udid: string;
  name?: string;
  platform?: string;
  reality?: string;
  os?: string;
  developerMode?: string;
  tunnelState?: string;
  transportType?: string;
}

/** From jsonVersion 5 on, `properties` replaces the three older objects. */
export function parseDevices(json: unknown): PhoneRecord[] {
  return listAt(json, 'result.devices').flatMap((device) => {
    const identifier = textAt(device, 'identifier');
    if (!identifier) return [];
    const hardware = (key: string): string | undefined =>
      textAt(device, `properties.hardware.${key}`, `hardwareProperties.${key}`);
    return {
      identifier,
      udid: hardware('udid') ?? identifier,
      name: textAt(device, 'properties.state.name', 'deviceProperties.name'),
      platform: hardware('platform'),
      reality: hardware('reality'),
      os: textAt(
        device,
        'properties.software.osVersionNumber.stringValue',
        'deviceProperties.osVersionNumber',
      ),
      developerMode: textAt(
        device,
        'properties.state.developerModeStatus',
        'deviceProperties.developerModeStatus',
      ),
      tunnelState: textAt(device, 'properties.connection.state', 'connectionProperties.tunnelState'),
      transportType: textAt(
        device,
        'properties.connection.transportType',
        'connectionProperties.transportType',
      ),
    };
  });
}

function pathOf(url = ''): string {
  const path = url.replace(/^file:\/\//, '').replace(/\/$/, '');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

export interface PhoneApp {
  bundleId?: string;
  builtByDeveloper: boolean;
  path: string;
  version?: string;
}

export function parseApps(json: unknown): PhoneApp[] {
  return listAt(json, 'result.apps').map((app) => ({
    bundleId: textAt(app, 'bundleIdentifier'),
    builtByDeveloper: valueAt(app, 'builtByDeveloper') !== false,
    path: pathOf(textAt(app, 'url')),
    version: textAt(app, 'version'),
  }));
}

export function parseProcesses(json: unknown): { pid?: number; path: string }[] {
  return listAt(json, 'result.runningProcesses').map((process) => ({
    pid: numberAt(process, 'processIdentifier'),
    path: pathOf(textAt(process, 'executable')),
  }));
}

export function parseLaunchedPid(json: unknown): number | undefined {
  return numberAt(json, 'result.process.processIdentifier');
}

const MEANINGS = {
  locked: /could not be,? unlocked|device is locked|device is passcode protected/i,
  developerModeOff: /Developer Mode is (disabled|off)/i,
  notInstalled: /is not installed/,
  untrusted: /not been explicitly trusted/,
  noSuchDevice: /specified device was not found/,
  connectionLost: /Connection was invalidated|Transport error/,
  transient: /NSPOSIXErrorDomain error 22\b/,
  noSuchFile: /No such file|Failed to retrieve the file node|does(n\u2019t|n't| not) exist|file.* not found/i,
};

export interface DevicectlError {
  domain?: string;
  /** Outermost first. */
  codes: number[];
  messages: string[];
  meaning?: keyof typeof MEANINGS;
}

/** The failure in devicectl's JSON or, where it wrote none, on its stderr. */
export function parseError(json: unknown, stderr: string): DevicectlError | undefined {
  const chain: unknown[] = [];
  for (let error = valueAt(json, 'error'); error; error = valueAt(error, 'userInfo.NSUnderlyingError.error'))
    chain.push(error);
  const [line, message = '', domain, code] =
    /^ERROR: (.*?)(?: \((\S+) error (-?\d+).*)?$/m.exec(stderr) ?? [];
  if (chain.length === 0 && !line) return undefined;
  const error: DevicectlError =
    chain.length === 0
      ? { domain, codes: code ? [Number(code)] : [], messages: [message] }
      : {
          domain: textAt(chain[0], 'domain'),
          codes: chain.flatMap((link) => numberAt(link, 'code') ?? []),
          messages: chain.flatMap(
            (link) =>
              textAt(link, 'userInfo.NSLocalizedDescription.string', 'userInfo.NSDescription.string') ?? [],
          ),
        };
  // Every failed launch has the code 10002, so only the words tell the causes apart.
  const words = `${JSON.stringify(chain[0] ?? '')}\n${stderr}`;
  const meanings = Object.keys(MEANINGS) as (keyof typeof MEANINGS)[];
  return { ...error, meaning: meanings.find((meaning) => MEANINGS[meaning].test(words)) };
}

export type ConsoleNotice =
  | { kind: 'progress' }
  | { kind: 'launched'; bundleId: string }
  | { kind: 'exited'; signal?: number; exitCode?: number };

/** What `process launch --console` says itself, among the app's lines. */
export function parseConsoleNotice(line: string): ConsoleNotice | undefined {
  const bundleId = /^Launched application with (\S+) bundle identifier/.exec(line)?.[1];
  if (bundleId) return { kind: 'launched', bundleId };
  const [ended, signal, exitCode] =
    /^(?:App terminated due to signal (\d+)|The app terminated with the exit code (-?\d+))/.exec(line) ?? [];
  if (ended)
    return signal
      ? { kind: 'exited', signal: Number(signal) }
      : { kind: 'exited', exitCode: Number(exitCode) };
  const progress =
    /^(\d\d:\d\d:\d\d\s+)?(Acquired (tunnel connection|usage assertion)|Enabling developer disk image|Waiting for the application to terminate)/;
  return progress.test(line) ? { kind: 'progress' } : undefined;
}

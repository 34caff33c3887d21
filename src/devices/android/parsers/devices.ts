import { capture, captureNumber, linesOf } from './text.js';

export interface AdbDevice {
  serial: string;
  state: string;
  model: string | null;
  transportId: number | null;
}

// The serial of a wireless device can hold a space, so a row is split at its state.
const ROW =
  /^(\S.*?)\s+(device|offline|unauthorized|authorizing|connecting|bootloader|recovery|rescue|sideload|host|detached|unknown|no permissions)(?=[\s;]|$)(.*)$/;

/** The output of `adb devices`, with or without `-l`. */
export function parseDevices(text: string): AdbDevice[] {
  return linesOf(text).flatMap((line) => {
    const [, serial, state, rest = ''] = ROW.exec(line) ?? [];
    if (!serial || !state || /^(\*|adb[: ]|error:)/.test(serial)) return [];
    const model = capture(rest, / model:(\S+)/);
    return [{ serial, state, model, transportId: captureNumber(rest, / transport_id:(\d+)/) }];
  });
}

export type AdbFault = 'unauthorized' | 'offline' | 'gone' | 'permissions' | 'server';

// The prefix varies with adb's version. The texts are from transport.cpp and client/adb_client.cpp.
const FAULTS: [RegExp, AdbFault][] = [
  [/device (unauthorized|(still )?authorizing)/, 'unauthorized'],
  [/device (offline|(still )?connecting)/, 'offline'],
  [/(no|insufficient) permissions/, 'permissions'],
  [/device '.*' not found|device not found|no (devices|emulators)\S* found|error: closed/, 'gone'],
  [/cannot connect to daemon|failed to start daemon|protocol fault/, 'server'],
];

export function parseAdbError(text: string): AdbFault | undefined {
  return FAULTS.find(([pattern]) => pattern.test(text))?.[1];
}

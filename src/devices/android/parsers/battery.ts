import { captureFlag, captureNumber } from './text.js';

export interface Battery {
  /** The readings are frozen by `dumpsys battery set` or `unplug`. */
  overridden: boolean;
  ac: boolean | null;
  usb: boolean | null;
  wireless: boolean | null;
  /** A BatteryManager.BATTERY_STATUS_ constant. */
  status: number | null;
  level: number | null;
}

export function parseBattery(text: string): Battery {
  return {
    overridden: text.includes('UPDATES STOPPED'),
    ac: captureFlag(text, /^\s*AC powered: (true|false)/m),
    usb: captureFlag(text, /^\s*USB powered: (true|false)/m),
    wireless: captureFlag(text, /^\s*Wireless powered: (true|false)/m),
    status: captureNumber(text, /^\s*status: (\d+)/m),
    level: captureNumber(text, /^\s*level: (\d+)/m),
  };
}

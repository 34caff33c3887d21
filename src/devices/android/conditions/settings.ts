import { parseBattery } from '../parsers/battery.js';
import { capture, linesOf } from '../parsers/text.js';
import type { Command } from '../shell.js';

/** Whose setting it is. */
export interface Scope {
  app: string;
  subject: string;
}

/** One value on the device. Changing it and putting it back are the same act. The values are stored in journals. */
export interface Setting {
  read(scope: Scope): Command;
  /** Null when the device's answer cannot be understood. */
  parse(text: string, scope: Scope): string | null;
  write(value: string, scope: Scope): Command[];
  /** Whether what was read is that value; by default they must be equal. */
  holds?(read: string, value: string): boolean;
  /** For a value that some devices cannot take, the one with the same effect that they give instead. */
  nearest?: Record<string, string>;
  /** A change may not show in what is read, so the old value is written back whatever that says. */
  mayNotShow?: boolean;
}

const onOff = (found: string | null, on: RegExp): string | null =>
  found === null ? null : on.test(found) ? 'on' : 'off';
const pick = (value: string, on: string, off: string): string => (value === 'on' ? on : off);

const radio = (key: string, service: string): Setting => ({
  read: () => ['settings', 'get', 'global', key],
  // Wi-Fi reads 3 when airplane mode has switched it off (WifiSettingsStore.java).
  parse: (text) => onOff(capture(text, /^(\d+|null)$/m), /^[12]$/),
  write: (value) => [['svc', service, pick(value, 'enable', 'disable')]],
});

/** The value is `real`, or the readings that are to differ from it, as in `ac=0 usb=0 level=15`. */
const battery: Setting = {
  read: () => ['dumpsys', 'battery'],
  parse(text) {
    const { overridden, ...readings } = parseBattery(text);
    if (readings.ac === null) return null;
    const known = Object.entries(readings).filter(([, value]) => value !== null);
    return overridden ? known.map(([name, value]) => `${name}=${Number(value)}`).join(' ') : 'real';
  },
  write(value) {
    if (value === 'real') return [['dumpsys', 'battery', 'reset']];
    const readings = value.split(' ');
    const off = ['ac=0', 'usb=0', 'wireless=0'];
    // `unplug` also covers the kinds of charger that `set` does not know.
    const unplug = off.every((reading) => readings.includes(reading));
    const set = readings
      .filter((reading) => !unplug || !off.includes(reading))
      .map((reading) => ['set', ...reading.split('=')]);
    return [...(unplug ? [['unplug']] : []), ...set].map((words) => ['dumpsys', 'battery', ...words]);
  },
  holds: (read, value) =>
    value === 'real' || read === 'real'
      ? read === value
      : value
          .split(' ')
          .every(
            (reading) => read.split(' ').includes(reading) || !read.includes(reading.replace(/\d+$/, '')),
          ),
};

const BUCKET_NAMES: Record<string, string> = {
  10: 'active',
  20: 'working_set',
  30: 'frequent',
  40: 'rare',
  45: 'restricted',
};

export const SETTINGS = {
  battery,
  dozeEnabled: {
    read: () => ['dumpsys', 'deviceidle', 'enabled', 'deep'],
    parse: (text) => onOff(capture(text, /^([01])$/m), /1/),
    write: (value) => [['dumpsys', 'deviceidle', pick(value, 'enable', 'disable'), 'deep']],
  },
  doze: {
    read: () => ['dumpsys', 'deviceidle', 'get', 'force'],
    parse: (text) => onOff(capture(text, /^(true|false)$/m), /true/),
    write: (value) => [['dumpsys', 'deviceidle', ...(value === 'on' ? ['force-idle', 'deep'] : ['unforce'])]],
  },
  standbyBucket: {
    read: ({ app }) => ['am', 'get-standby-bucket', app],
    parse(text) {
      const number = capture(text, /^(\d+)$/m);
      return number === null ? null : (BUCKET_NAMES[number] ?? number);
    },
    write: (value, { app }) => [['am', 'set-standby-bucket', app, value]],
  },
  backgroundRestricted: {
    read: ({ app }) => ['cmd', 'appops', 'get', app, 'RUN_ANY_IN_BACKGROUND'],
    // An unset op allows. Writing "default" would not unset it: that is a mode of its own (AppOpsManager.java).
    parse: (text) =>
      capture(text, /^RUN_ANY_IN_BACKGROUND: (\w+)/m) ??
      capture(text, /RUN_ANY_IN_BACKGROUND: (\w+)/) ??
      (text.includes('No operations') ? 'allow' : null),
    write: (value, { app }) => [['cmd', 'appops', 'set', app, 'RUN_ANY_IN_BACKGROUND', value]],
  },
  batterySaver: {
    read: () => ({ script: '{ dumpsys power; settings get global low_power; }' }),
    parse: (text) =>
      onOff(
        capture(text, /Battery Saver is currently: (\w+)/) ??
          capture(text, /\bmLowPowerModeEnabled=(\w+)/) ??
          capture(text, /^([01]|null)\s*$(?![^])/m),
        /^(ON|true|1)$/i,
      ),
    write: (value) => [['cmd', 'power', 'set-mode', pick(value, '1', '0')]],
  },
  dataSaver: {
    read: () => ['cmd', 'netpolicy', 'get', 'restrict-background'],
    parse: (text) => onOff(capture(text, /Restrict background status: (\w+)/), /^enabled/),
    write: (value) => [['cmd', 'netpolicy', 'set', 'restrict-background', pick(value, 'true', 'false')]],
  },
  meteredWifi: {
    read: () => ['cmd', 'netpolicy', 'list', 'wifi-networks'],
    parse: (text, { subject }) => wifiNetworks(text).get(subject) ?? null,
    nearest: { none: 'false' },
    // This exits with 255 when it worked (NetworkPolicyManagerShellCommand.java).
    write: (value, { subject }) => [
      ['cmd', 'netpolicy', 'set', 'metered-network', subject, value === 'none' ? 'undefined' : value],
    ],
  },
  wifi: radio('wifi_on', 'wifi'),
  // With two SIM slots, the switch is stored under a key of its SIM (GlobalSettingsHelper.java).
  mobileData: { ...radio('mobile_data', 'data'), mayNotShow: true },
  airplaneMode: {
    read: () => ['cmd', 'connectivity', 'airplane-mode'],
    parse: (text) => onOff(capture(text, /^(enabled|disabled)$/m), /^enabled/),
    write: (value) => [['cmd', 'connectivity', 'airplane-mode', pick(value, 'enable', 'disable')]],
  },
  storageLow: {
    read: () => ['dumpsys', 'devicestoragemonitor'],
    // A level of DeviceStorageMonitorService.java, by name or number: UNKNOWN (-1) is not forced.
    parse(text) {
      const state = capture(text, /mForceState=(\S+)/) ?? capture(text, /\bmForceLevel=(\S+)/);
      if (state === null) return null;
      return /^(1|LOW|FULL)$/i.test(state) ? 'low' : /^(0|NORMAL)$/i.test(state) ? 'not-low' : 'real';
    },
    write: (value) => [['cmd', 'devicestoragemonitor', value === 'real' ? 'reset' : `force-${value}`, '-f']],
  },
  screen: {
    read: () => ['dumpsys', 'power'],
    parse: (text) => onOff(capture(text, /\bmWakefulness=(\w+)/), /^Awake/),
    write: (value) => [
      ['input', 'keyevent', pick(value, '224', '223')],
      ...(value === 'on' ? [['wm', 'dismiss-keyguard']] : []),
    ],
  },
} satisfies Record<string, Setting>;

export type SettingName = keyof typeof SETTINGS;

/** Each saved network with `true`, `false` or `none` for whether it is metered. A name can hold a semicolon. */
export function wifiNetworks(text: string): Map<string, string> {
  const rows = linesOf(text).map((line) => /^(.+);(true|false|none)$/.exec(line) ?? []);
  return new Map(rows.flatMap(([, name, metered]) => (name && metered ? [[name, metered]] : [])));
}

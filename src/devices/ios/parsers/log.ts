import { numberAt, parseJson, textAt } from './json.js';

export interface LogEntry {
  /** Milliseconds since 1970. */
  time?: number;
  /** Apple's word: Debug, Info, Default, Error or Fault. */
  level: string;
  process?: string;
  pid?: number;
  subsystem?: string;
  category?: string;
  message: string;
}

/** `2026-10-02 22:17:19.556078+0930`, which is not ISO 8601. */
function parseTime(stamp = ''): number | undefined {
  const iso = stamp.replace(' ', 'T').replace(/([+-]\d\d)(\d\d)$/, '$1:$2');
  return Date.parse(iso) || undefined;
}

/** One line of `log --style ndjson`; undefined for its header, its footer and what is not a log event. */
export function parseJsonEntry(line: string): LogEntry | undefined {
  const json = parseJson(line);
  const message = textAt(json, 'eventMessage');
  if (message === undefined || (textAt(json, 'eventType') ?? 'logEvent') !== 'logEvent') return undefined;
  return {
    time: parseTime(textAt(json, 'timestamp')),
    level: textAt(json, 'messageType') ?? 'Default',
    process: textAt(json, 'processImagePath')?.split('/').at(-1),
    pid: numberAt(json, 'processID'),
    subsystem: textAt(json, 'subsystem') || undefined,
    category: textAt(json, 'category') || undefined,
    message,
  };
}

const STAMP = String.raw`(?<stamp>\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d+(?:[+-]\d{4})?)`;
const PREFIXES = [
  // `log` in its default style
  String.raw`^${STAMP} 0x\w+\s+(?<level>\w+)\s+0x\w+\s+(?<pid>\d+)\s+\d+\s+(?<process>[^:]+): (?:\([\w.]+\) )?`,
  // `log --style compact`, and what NSLog and OS_ACTIVITY_DT_MODE write to stderr
  String.raw`^(?:${STAMP} (?:(?<level>Db|Df|I|E|F) +)?)?(?<process>[^[\]]+)\[(?<pid>\d+):\w+\] `,
].map((source) => new RegExp(source));
const SHORT_LEVELS: Record<string, string> = {
  Db: 'Debug',
  Df: 'Default',
  I: 'Info',
  E: 'Error',
  F: 'Fault',
};

/** What iOS puts in the place of a private argument, and from the iOS 26 SDK on of each text argument of NSLog. */
export const HIDDEN = '<private>';
export const SCHEDULER_SUBSYSTEM = 'com.apple.backgroundtasks';
export const REACT_SUBSYSTEM = 'com.facebook.react.log';

// On stderr a line names only its category.
const SUBSYSTEM_OF: Record<string, string> = {
  Framework: SCHEDULER_SUBSYSTEM,
  javascript: REACT_SUBSYSTEM,
  native: REACT_SUBSYSTEM,
};
const SOURCE = /^\[(?:([\w-]+(?:\.[\w-]+)+):([^\]]*)|(Framework|javascript|native|))\] /;

/** One line that `log` printed, in whatever style; undefined for what is not an entry. */
export function parseLogLine(line: string): LogEntry | undefined {
  if (line.startsWith('{')) return parseJsonEntry(line);
  const entry = parseTextEntry(line);
  return entry.pid === undefined && entry.subsystem === undefined ? undefined : entry;
}

/** One line of a log in any of the text styles. A line without a prefix is all message. */
export function parseTextEntry(line: string): LogEntry {
  const prefix = PREFIXES.map((pattern) => pattern.exec(line)).find(Boolean);
  const { stamp, level = 'Default', process, pid } = prefix?.groups ?? {};
  const rest = line.slice(prefix?.[0].length ?? 0);
  const [source = '', subsystem, category, bareCategory = ''] = SOURCE.exec(rest) ?? [];
  return {
    time: parseTime(stamp),
    level: SHORT_LEVELS[level] ?? level,
    process,
    pid: pid === undefined ? undefined : Number(pid),
    subsystem: subsystem ?? SUBSYSTEM_OF[bareCategory],
    category: category || bareCategory || undefined,
    message: rest.slice(source.length),
  };
}

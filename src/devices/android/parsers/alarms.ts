import { blockAfter, capture, captureNumber, linesOf, parseDuration } from './text.js';

export interface Alarm {
  type: string;
  package: string;
  tag: string | null;
  inMs: number | null;
  /** For an alarm on the wall clock. */
  epochMs: number | null;
  repeatMs: number;
}

const ALARM = /^\s*(\w+) #\d+: Alarm\{(\w+) type \d (?:when|origWhen) (-?\d+)(?: whenElapsed -?\d+)? (\S+)\}/;

/** The alarms of `dumpsys alarm` that are still to come. */
export function parseAlarms(text: string): Alarm[] {
  const lines = linesOf(text);
  // One alarm can stand under several headings.
  const alarms = new Map<string, Alarm>();
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? '';
    if (/^\s*Removal history:/.test(line)) index += blockAfter(lines, index).length;
    const [, type, hash, when, owner] = ALARM.exec(line) ?? [];
    if (!type || !hash || !owner) continue;
    const body = blockAfter(lines, index).join('\n');
    const tag = capture(body, /^\s*tag=(.*\S)/m);
    alarms.set(`${hash} ${tag}`, {
      type,
      package: owner,
      tag,
      inMs: parseDuration(capture(body, /\bwhenElapsed=(\S+)/)),
      epochMs: type.startsWith('RTC') ? Number(when) : null,
      repeatMs: captureNumber(body, /\brepeatInterval=(\d+)/) ?? 0,
    });
  }
  return [...alarms.values()];
}

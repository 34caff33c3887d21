import { linesOf } from './text.js';

export interface LogLine {
  /** Null in the `threadtime` format, which has no year and no zone. */
  epochMs: number | null;
  pid: number;
  tid: number;
  level: string;
  tag: string;
  message: string;
}

const LINE = /^\s*(?:(\d+)\.(\d{3})\d*|[\d-]+ [\d:.]+) +(\d+) +(\d+) ([VDIWEFA]) (.*?) *:(?: (.*))?$/s;

/** Lines in the `threadtime` format, with or without `-v epoch`. Anything else is left out. */
export function parseLogcat(text: string): LogLine[] {
  return linesOf(text).flatMap((line) => {
    const [, seconds, ms, pid, tid, level, tag = '', message = ''] = LINE.exec(line) ?? [];
    if (!level) return [];
    const epochMs = seconds === undefined ? null : Number(seconds) * 1000 + Number(ms);
    return { epochMs, pid: Number(pid), tid: Number(tid), level, tag, message };
  });
}

/** For `-T`, which reads a number without a fraction as a count of lines. */
export const logcatTime = (epochMs: number): string => (epochMs / 1000).toFixed(3);

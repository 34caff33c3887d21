import { blockAfter, capture, captureFlag, captureNumber, linesOf } from './text.js';

export interface RankedProcess {
  pid: number;
  name: string;
  uid: string;
  /** How much the system wants to keep it: `fg`, `prcp`, `cch+5`. */
  adj: string;
  /** `TOP`, `FGS`, `CEM`. */
  state: string;
}

// Spaces occur inside the index and the adj, and the column before the pid grows with each release.
const LRU_ROW = /^\s*# ?\d+: ([a-z]+ *(?:\+ *\d+)?) +([A-Z]+) .*?(\d+):(\S+)\/(\w+)/;
const OLD_ROW = /^\s*(?:Proc|PERS) # ?\d+: ([a-z]+ *(?:\+ *\d+)?) *\w\/.\/([A-Z]+).*?(\d+):(\S+)\/(\w+)/;

/** The rows of `dumpsys activity lru` (API 29+), or of the same list in `dumpsys activity processes`. */
export function parseRankedProcesses(text: string): RankedProcess[] {
  return linesOf(text).flatMap((line) => {
    const [, adj, state, pid, name, uid] = LRU_ROW.exec(line) ?? OLD_ROW.exec(line) ?? [];
    return adj && state && name && uid
      ? [{ pid: Number(pid), name, uid, adj: adj.replaceAll(' ', ''), state }]
      : [];
  });
}

export interface ProcessRecord {
  pid: number;
  name: string;
  uid: number;
  curProcState: number | null;
  oomAdj: number | null;
  cached: boolean | null;
  frozen: boolean;
}

/** The records of `dumpsys activity processes`. */
export function parseProcessRecords(text: string): ProcessRecord[] {
  const lines = linesOf(text);
  return lines.flatMap((line, index) => {
    const [, uid, pid, name] = /^\s*\*\w+\* UID (\d+) ProcessRecord\{\w+ (\d+):(\S+)\//.exec(line) ?? [];
    if (!name) return [];
    const body = blockAfter(lines, index).join('\n');
    return {
      pid: Number(pid),
      name,
      uid: Number(uid),
      curProcState: captureNumber(body, /\bcurProcState=(\d+)/),
      oomAdj: captureNumber(body, /^\s*oom.* cur=(-?\d+)/m),
      cached: captureFlag(body, /\bcached=(true|false)/),
      frozen: /\bisFrozen=true/.test(body),
    };
  });
}

export interface ProcessExit {
  pid: number;
  process: string | null;
  /** An ApplicationExitInfo.REASON_ constant. */
  reason: number | null;
  reasonName: string | null;
  subreason: number | null;
  status: number | null;
  description: string | null;
}

/** `dumpsys activity exit-info`, newest first. Select by pid: the first can be a WebView's sandbox. */
export function parseExits(text: string): ProcessExit[] {
  return text
    .split(/ApplicationExitInfo #\d+:/)
    .slice(1)
    .flatMap((entry) => {
      const pid = captureNumber(entry, /\bpid=(\d+)/);
      const description = capture(entry, /\bdescription=(.*?)(?: state=|\s*$)/m);
      if (pid === null) return [];
      return {
        pid,
        process: capture(entry, /\bprocess=(\S+)/),
        reason: captureNumber(entry, /\breason=(\d+)/),
        reasonName: capture(entry, /\breason=\d+ \((.*?)\)(?= \w+=|\s*$)/m),
        subreason: captureNumber(entry, /\bsubreason=(\d+)/),
        status: captureNumber(entry, /\bstatus=(\d+)/),
        description: description === 'null' ? null : description,
      };
    });
}

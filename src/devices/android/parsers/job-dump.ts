import { parseJobBody, parseJobName, parseShortJob, type JobIdentity, type JobRecord } from './job-record.js';
import { blockAfter, capture, captureNumber, linesOf, parseDuration } from './text.js';

export interface HistoryEntry extends JobIdentity {
  event: 'start' | 'stop';
  agoMs: number;
  /** Free text, from API 28. */
  reason: string | null;
}

export interface ActiveJob extends JobRecord {
  slot: number;
  runningForMs: number | null;
  timeoutInMs: number | null;
}

/** What rnbg keeps of `dumpsys jobscheduler`. The text itself names accounts, and goes no further than here. */
export interface JobDump {
  /** The format of API 23 and older. */
  unsupportedFormat: boolean;
  /** Over the whole device, also in a dump for one package. */
  registeredCount: number | null;
  jobs: JobRecord[];
  /** Oldest first. */
  history: HistoryEntry[];
  pending: JobIdentity[];
  active: ActiveJob[];
  /** Why each idle slot last stopped. It names no job, but before API 28 no other line gives a reason. */
  idleSlots: { agoMs: number; reason: string }[];
  recentlyCompleted: (JobRecord & { agoMs: number })[];
}

const HEADER = /^\s*JOB (?:#|(.+):)(\w+)\/(-?\d+): \w+ (.*\S)/;
// The -P of a stop is ignored: API 27 to 31 swap the labels (JobPackageTracker.dumpHistory).
const HISTORY =
  /^\s*(\S+)\s+(START|STOP)(?:-P)?: (?:#(\w+)\/(-?\d+)|(\w+)) ((?:#[^#]*#)?(?:@[^@]*@)?\S+)(.*)$/;
const SLOT = /^\s*Slot #(\d+)(?:\(ID=\w+\))?: (.*)$/;
const IDLE_SLOT = /: inactive since (\S+), stopped because: (.*\S)/;

const ago = (text: string | undefined): number => Math.abs(parseDuration(text) ?? NaN);

function parseHistoryLine(line: string): HistoryEntry | undefined {
  const [, when, label, uid, id, bareUid, name, reason = ''] = HISTORY.exec(line) ?? [];
  if (!name || Number.isNaN(ago(when))) return undefined;
  return {
    ...parseJobName(name),
    event: label === 'START' ? 'start' : 'stop',
    id: id === undefined ? null : Number(id),
    uid: uid ?? bareUid ?? '',
    agoMs: ago(when),
    reason: reason.trim() || null,
  };
}

function parseCompleted(lines: string[]): JobDump['recentlyCompleted'] {
  return lines.flatMap((line, index) => {
    const agoMs = ago(line.trim());
    const block = Number.isNaN(agoMs) ? [] : blockAfter(lines, index);
    const identity = parseShortJob(block[0] ?? '');
    return identity ? [{ ...parseJobBody(block.join('\n'), identity), agoMs }] : [];
  });
}

/** Reads a whole dump or any part of one. */
export function parseJobDump(text: string): JobDump {
  const lines = linesOf(text);
  const dump: JobDump = {
    unsupportedFormat: /\[ComponentInfo\{.*\},jId=/.test(text),
    registeredCount: captureNumber(text, /^\s*Registered (\d+) jobs:/m),
    jobs: [],
    history: [],
    pending: [],
    active: [],
    idleSlots: [],
    recentlyCompleted: [],
  };
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? '';
    const body = (): string => blockAfter(lines, index).join('\n');

    if (/^\s*Recently (completed|cancelled) jobs:/.test(line)) {
      const section = blockAfter(lines, index);
      if (line.includes('completed')) dump.recentlyCompleted = parseCompleted(section);
      index += section.length;
      continue;
    }

    const [, namespace = null, uid, id, name] = HEADER.exec(line) ?? [];
    if (uid && name)
      dump.jobs.push(parseJobBody(body(), { ...parseJobName(name), namespace, uid, id: Number(id) }));

    const entry = parseHistoryLine(line);
    if (entry) dump.history.push(entry);

    const queued = parseShortJob(capture(line, /^\s*Pending #\d+: (.*)$/) ?? '');
    if (queued) dump.pending.push(queued);

    const [, slot, occupant = ''] = SLOT.exec(line) ?? [];
    const running = parseShortJob(occupant);
    if (running) {
      const [, since, until] = /Running for: (\S+), timeout at: (\S+)/.exec(body()) ?? [];
      dump.active.push({
        ...parseJobBody(body(), running),
        slot: Number(slot),
        runningForMs: parseDuration(since),
        timeoutInMs: parseDuration(until),
      });
    }

    const [, idleSince, reason] = IDLE_SLOT.exec(line) ?? [];
    if (reason) dump.idleSlots.push({ agoMs: ago(idleSince), reason });
  }
  return dump;
}

import { EnvironmentError } from '../../../errors.js';
import type { Clock } from '../../../timeline/clock.js';
import type { AppState } from '../../../timeline/vocabulary.js';
import { isInFront, parseActivities, type Activities } from '../parsers/activities.js';
import { parseJobDump, type JobDump } from '../parsers/job-dump.js';
import { parseLogcat, type LogLine } from '../parsers/logcat.js';
import { parseProcessRecords, parseRankedProcesses } from '../parsers/processes.js';
import type { Command, Reply, Target } from '../shell.js';
import { FIRST_API } from '../support.js';

/** What the OS says about the app at one moment. */
export interface Snapshot {
  /** When the question left and the answer came. */
  askedAt: number;
  answeredAt: number;
  /** Which of the shell's round trips it was. */
  batch: number;
  pids: number[];
  state: AppState;
  activities: Activities;
  dump: JobDump;
  /** The newest line of the log afterwards; null where that cannot be asked. */
  newestLine?: LogLine | null;
}

export const rankedProcessesCommand = (api: number): Command => [
  'dumpsys',
  'activity',
  api >= 29 ? 'lru' : 'processes',
];

async function pidsIn({ exitCode, text }: Reply, { shell, api, appId }: Target): Promise<number[]> {
  if (exitCode <= 1 && /^[\d\s]*$/.test(text)) {
    const pids = text.split(/\s+/).filter(Boolean).map(Number);
    // A pidof that does not know its argument lists every process.
    if (pids.length < 10) return pids;
  }
  const listed = parseRankedProcesses((await shell.run(rankedProcessesCommand(api))).text);
  if (listed.length === 0)
    throw new EnvironmentError(`${shell.deviceId} does not list its processes.`, { detail: text });
  return listed.flatMap(({ name, pid }) => (name === appId ? [pid] : []));
}

function dumpIn({ text }: Reply, { shell }: Target): JobDump {
  const dump = parseJobDump(text);
  const understood =
    dump.registeredCount !== null || dump.jobs.length > 0 || /^\s*(Invalid package|Active jobs):/m.test(text);
  // An answer that cannot be read must not pass for "no jobs".
  if (understood && !dump.unsupportedFormat && !/DUMP TIMEOUT/.test(text)) return dump;
  throw new EnvironmentError(`${shell.deviceId} gave no job list that rnbg can read.`, {
    hint: 'Wait until it has booted, and check that `adb shell dumpsys jobscheduler` lists "Registered N jobs".',
  });
}

/** One round trip. `first` runs ahead of the rest, and its replies come back beside the snapshot. */
export async function takeSnapshot(
  target: Target,
  clock: Clock,
  first: Command[] = [],
): Promise<[Snapshot, Reply[]]> {
  const { shell, api, appId } = target;
  const askedAt = clock.now();
  const batch = shell.batches + 1;
  const replies = await shell.batch([
    ...first,
    ['dumpsys', 'jobscheduler', appId],
    ['dumpsys', 'activity', 'activities'],
    api >= FIRST_API['assertState.suspended'] ? ['dumpsys', 'activity', 'processes', appId] : [':'],
    ['pidof', appId],
    ['logcat', '-v', 'epoch', '-t', '1'],
  ]);
  const answeredAt = clock.now();
  const [jobs, screens, records, pidof, log] = replies.slice(first.length) as [
    Reply,
    Reply,
    Reply,
    Reply,
    Reply,
  ];
  const pids = await pidsIn(pidof, target);
  const activities = parseActivities(screens.text);
  const frozen = parseProcessRecords(records.text).some(({ pid, frozen }) => frozen && pids.includes(pid));
  const running = isInFront(activities, appId) ? 'foreground' : frozen ? 'suspended' : 'background';
  const snapshot: Snapshot = {
    askedAt,
    answeredAt,
    batch,
    pids,
    state: pids.length === 0 ? 'notRunning' : running,
    activities,
    dump: dumpIn(jobs, target),
    newestLine: log.exitCode === 0 ? parseLogcat(log.text).at(-1) : null,
  };
  return [snapshot, replies.slice(0, first.length)];
}

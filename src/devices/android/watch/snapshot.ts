import { EnvironmentError } from '../../../errors.js';
import type { Clock } from '../../../timeline/clock.js';
import type { AppState } from '../../../timeline/vocabulary.js';
import { isInFront, parseActivities, type Activities } from '../parsers/activities.js';
import { parseJobDump, type JobDump } from '../parsers/job-dump.js';
import { parseLogcat, type LogLine } from '../parsers/logcat.js';
import { parseProcessRecords, parseRankedProcesses, type RankedProcess } from '../parsers/processes.js';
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

/** The slower source of the app's pids and state, for when a quicker one cannot be read. */
async function rankedRows({ shell, api, appId }: Target): Promise<RankedProcess[]> {
  const listed = parseRankedProcesses((await shell.run(rankedProcessesCommand(api))).text);
  if (listed.length === 0) throw new EnvironmentError(`${shell.deviceId} does not list its processes.`);
  return listed.filter(({ name }) => name === appId);
}

async function pidsIn({ exitCode, text }: Reply, target: Target): Promise<number[]> {
  const pids = text.split(/\s+/).filter(Boolean).map(Number);
  // A pidof that does not know its argument lists every process.
  if (exitCode <= 1 && pids.every(Number.isInteger) && pids.length < 10) return pids;
  return (await rankedRows(target)).map(({ pid }) => pid);
}

async function stateOf(
  pids: number[],
  activities: Activities,
  records: Reply,
  target: Target,
): Promise<AppState> {
  if (pids.length === 0) return 'notRunning';
  const understood = activities.resumed !== null || activities.activities.length > 0;
  const inFront = understood
    ? isInFront(activities, target.appId)
    : (await rankedRows(target)).some(({ state }) => state === 'TOP');
  if (inFront) return 'foreground';
  return parseProcessRecords(records.text).some(({ pid, frozen }) => frozen && pids.includes(pid))
    ? 'suspended'
    : 'background';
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

const SKIP: Command = [':'];

/**
 * One round trip. `frozen` also asks whether the process is frozen, which takes a dump of its own. The `opening`
 * commands of a scenario's first look run ahead of the rest, and their replies come back beside the snapshot.
 */
export async function takeSnapshot(
  target: Target,
  clock: Clock,
  { frozen, opening = [] }: { frozen: boolean; opening?: Command[] },
): Promise<[Snapshot, Reply[]]> {
  const { shell, api, appId } = target;
  const askedAt = clock.now();
  const batch = shell.batches + 1;
  const replies = await shell.batch([
    ...opening,
    ['dumpsys', 'jobscheduler', appId],
    ['dumpsys', 'activity', 'activities'],
    frozen && api >= FIRST_API['assertState.suspended'] ? ['dumpsys', 'activity', 'processes', appId] : SKIP,
    ['pidof', appId],
    opening.length === 0 ? ['logcat', '-v', 'epoch', '-t', '1'] : SKIP,
  ]);
  const answeredAt = clock.now();
  const [jobs, screens, records, pidof, log] = replies.slice(opening.length) as [
    Reply,
    Reply,
    Reply,
    Reply,
    Reply,
  ];
  const pids = await pidsIn(pidof, target);
  const activities = parseActivities(screens.text);
  const snapshot: Snapshot = {
    askedAt,
    answeredAt,
    batch,
    pids,
    state: await stateOf(pids, activities, records, target),
    activities,
    dump: dumpIn(jobs, target),
    newestLine: log.exitCode === 0 ? parseLogcat(log.text).at(-1) : null,
  };
  return [snapshot, replies.slice(0, opening.length)];
}

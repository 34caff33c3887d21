import type { JobRecord } from '../parsers/job-record.js';
import { parseRunReply, parseStopReply, type RunReply } from '../parsers/job-replies.js';
import type { Target } from '../shell.js';

// Options go before the package, after which a negative id needs no "--" (JobSchedulerShellCommand.java).
const namespaceOf = ({ namespace }: JobRecord): string[] => (namespace === null ? [] : ['-n', namespace]);

/** `run` looks a job up under the app that scheduled it. */
export async function runJob(
  { shell }: Target,
  job: JobRecord,
  flag?: '-f' | '-s',
): Promise<{ reply: RunReply; text: string }> {
  const options = [...(flag ? [flag] : []), ...namespaceOf(job)];
  const { text } = await shell.run(['cmd', 'jobscheduler', 'run', ...options, job.scheduler, String(job.id)]);
  return { reply: parseRunReply(text), text };
}

/** `timeout` and `stop` look for the app that the job works for. */
export async function stopJob(
  { shell }: Target,
  job: JobRecord,
  reason?: number,
): Promise<{ outcome: ReturnType<typeof parseStopReply>; text: string }> {
  const verb = reason === undefined ? ['timeout'] : ['stop', '-s', String(reason)];
  const { text } = await shell.run([
    'cmd',
    'jobscheduler',
    ...verb,
    ...namespaceOf(job),
    job.package,
    String(job.id),
  ]);
  return { outcome: parseStopReply(text), text };
}

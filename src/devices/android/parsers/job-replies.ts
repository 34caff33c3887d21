export type RunReply =
  | { error: null }
  | { error: 'no-job'; id: number; package: string; namespace: string | null; user: number }
  | { error: 'no-package' | 'constraints' | 'unknown' };

/** What `cmd jobscheduler run` said (JobSchedulerShellCommand.java). No error does not mean that the job started. */
export function parseRunReply(text: string): RunReply {
  if (/^Running job/m.test(text)) return { error: null };
  const [, id, owner, namespace = null, user] =
    /Could not find job (-?\d+) in package (\S+)(?: \/ namespace (.*?))? \/ user (\d+)/.exec(text) ?? [];
  if (owner) return { error: 'no-job', id: Number(id), package: owner, namespace, user: Number(user) };
  if (text.includes('Package not found')) return { error: 'no-package' };
  return { error: text.includes('has functional constraints') ? 'constraints' : 'unknown' };
}

/** What `timeout` or `stop` said. Both exit with 0 on a miss, and API 26 reports a miss after a hit too. */
export function parseStopReply(text: string): 'hit' | 'miss' | 'unknown' {
  if (/^(Timing out|Stopping job): /m.test(text)) return 'hit';
  return text.includes('No matching executing jobs found') ? 'miss' : 'unknown';
}

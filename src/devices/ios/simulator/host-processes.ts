import { systemCodeOf } from '../../../errors.js';
import type { Processes } from '../../../system/processes.js';

/** The command line of each process on this Mac, which a Simulator's processes are among. Empty if `ps` fails. */
export async function hostProcesses(processes: Processes): Promise<Map<number, string>> {
  const listing = await processes.run('/bin/ps', ['-axww', '-o', 'pid=,command=']).catch(() => undefined);
  const rows = listing?.stdout.matchAll(/^\s*(\d+) (.*)$/gm) ?? [];
  return new Map([...rows].map(([, pid, command = '']) => [Number(pid), command]));
}

export function killHostProcess(pid: number): void {
  try {
    process.kill(pid, 'SIGKILL');
  } catch (error) {
    if (!['ESRCH', 'EPERM'].includes(systemCodeOf(error) ?? '')) throw error;
  }
}

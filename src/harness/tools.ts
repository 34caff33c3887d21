import { EnvironmentError } from '../errors.js';
import type { Processes } from '../system/processes.js';

export interface BuildContext {
  processes: Processes;
  env: NodeJS.ProcessEnv;
  signal?: AbortSignal;
}

// The first use of a freshly installed Xcode or JDK on a busy CI machine is slow.
export const TOOL_DEADLINE = 5 * 60_000;

/** Runs one step of a build. The sources are rnbg's own, so a failure is put down to the tools. */
export async function runStep(
  { processes, env, signal }: BuildContext,
  step: string,
  [file, ...args]: readonly [string, ...string[]],
): Promise<void> {
  const result = await processes.run(file, args, { env, signal, deadline: TOOL_DEADLINE });
  if (result.exitCode === 0) return;
  throw new EnvironmentError(`Cannot build the harness: ${step} failed with exit code ${result.exitCode}.`, {
    detail: [result.command, result.stderr.trim(), result.stdout.trim()].filter(Boolean).join('\n'),
    hint: 'Update or reinstall the tool that failed, then try again.',
  });
}

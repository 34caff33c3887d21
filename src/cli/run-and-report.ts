import { UsageError } from '../errors.js';
import { TerminalReport } from '../reports/terminal/report.js';
import { prepareReports, writeReports } from '../reports/write.js';
import { problemFrom } from '../runner/problem.js';
import { runFiles } from '../runner/run-files.js';
import { conclude } from '../runner/run.js';
import { Workspace } from '../runner/workspace.js';
import { reportError } from './errors.js';
import { targetOptions, type CommandContext } from './perform.js';
import type { RunFlags } from './flags.js';

/** The work of `rnbg run`. */
export async function runCommand(flags: RunFlags, context: CommandContext): Promise<number> {
  if (flags.output !== undefined && !flags.format) {
    throw new UsageError(`The name "${flags.output}" does not tell the report's format.`, {
      hint: 'Add --format json, junit or html.',
    });
  }
  if (flags.json && flags.format && flags.format !== 'json' && flags.output === undefined) {
    throw new UsageError(`--json and --format ${flags.format} both want stdout.`, {
      hint: 'Send the report to a file with --output.',
    });
  }
  prepareReports(flags);
  if (!flags.watch) return runOnce(flags, context);
  const { watch } = await import('./watch.js');
  return watch(flags, context, () =>
    runOnce(flags, context).catch((error: unknown) => reportError(error, flags)),
  );
}

async function runOnce(flags: RunFlags, context: CommandContext): Promise<number> {
  const stdoutIsTaken = flags.json || (flags.format !== undefined && flags.output === undefined);
  const people = stdoutIsTaken ? process.stderr : process.stdout;
  const terminal = flags.json ? undefined : new TerminalReport(people, { showLogs: flags.verbose ?? false });
  const startedAt = new Date();
  let result;
  try {
    const workspace = new Workspace({
      ...targetOptions(flags, context),
      onNotice: terminal?.notice ?? context.say,
      onCommand: terminal?.around(context.onCommand) ?? context.onCommand,
    });
    result = await runFiles(workspace, flags, terminal);
  } catch (error) {
    // A pipeline that reads the report must not find the last run's.
    await writeReports(conclude(startedAt, [], problemFrom(error, process.cwd())), flags, people);
    throw error;
  }
  terminal?.finish(result);
  try {
    await writeReports(result, flags, people);
  } catch (error) {
    if (!flags.json) throw error;
    // stdout takes one document, and the verdicts must not be lost with the report.
    result = conclude(startedAt, result.scenarios, problemFrom(error, process.cwd()));
  }
  if (flags.json) context.printJson(result);
  return result.exitCode;
}

import type { RunResult } from './runner/results.js';
import { runFiles } from './runner/run-files.js';
import type { ExecutionOptions } from './runner/run.js';
import type { SelectionOptions } from './runner/selection.js';
import { Workspace, type TargetOptions } from './runner/workspace.js';

export { UsageError } from './errors.js';
export type { Finding, FindingCode } from './findings/finding.js';
export type { Problem, RunResult, ScenarioResult, StepResult, UploadResult } from './runner/results.js';
export type { TimelineEvent } from './timeline/events.js';

export interface RunOptions extends TargetOptions, SelectionOptions, ExecutionOptions {}

/**
 * Runs scenarios as `rnbg run` does, and resolves with what `--json` prints, also when they fail or no device is
 * ready. It rejects with UsageError when a scenario or the config is wrong.
 */
export async function runScenarios(options: RunOptions = {}): Promise<RunResult> {
  return runFiles(new Workspace(options), options);
}

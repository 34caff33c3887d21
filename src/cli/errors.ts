import { UsageErrors } from '../errors.js';
import { renderProblem } from '../reports/terminal/problem.js';
import { paintFor } from '../reports/terminal/paint.js';
import { exitCodeOf, problemFrom } from '../runner/problem.js';
import type { Problem } from '../runner/results.js';
import type { OutputFlags } from './flags.js';

/** What any command prints with --json when it cannot do its job. It has the shape of a run's result. */
export function errorDocument(error: Problem, errors: Problem[] = [error]): object {
  return { version: 1, status: 'error', exitCode: exitCodeOf(error), error, errors, scenarios: [] };
}

/** Shows what was thrown and returns the exit code. */
export function reportError(thrown: unknown, { json }: OutputFlags): number {
  const problem = problemFrom(thrown, process.cwd());
  const all =
    thrown instanceof UsageErrors
      ? thrown.errors.map((error) => problemFrom(error, process.cwd()))
      : [problem];
  if (json) process.stdout.write(`${JSON.stringify(errorDocument(problem, all), null, 2)}\n`);
  else
    process.stderr.write(
      `${all.map((each) => renderProblem(each, paintFor(process.stderr)).join('\n')).join('\n\n')}\n`,
    );
  return exitCodeOf(problem);
}

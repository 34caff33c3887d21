import type { Finding } from '../findings/finding.js';
import type { Problem, RunResult, ScenarioResult, StepResult } from '../runner/results.js';

// Controls other than tab and line feed, what XML forbids, and the overrides that reverse the text after them.
const INVISIBLE = /[^\P{Cc}\t\n]|\p{Cs}|[\ufffe\uffff\u202a-\u202e\u2066-\u2069]/gu;

/** Spells out the characters that would break a file or act on a terminal. */
export function visible(text: string): string {
  return text
    .replaceAll('\r\n', '\n')
    .replace(INVISIBLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** For text and for double-quoted attributes, in HTML and XML alike. */
export function escapeMarkup(text: string): string {
  return visible(text).replace(/[&<>"]/g, (character) => ENTITIES[character] ?? character);
}

export type Outcome = ScenarioResult['status'] | 'flaky';

/** What needs attention comes first. */
export const OUTCOMES: readonly Outcome[] = ['failed', 'error', 'flaky', 'passed', 'skipped'];

export function outcomeOf({ status, flaky }: ScenarioResult): Outcome {
  return status === 'passed' && flaky ? 'flaky' : status;
}

export function isBroken({ status }: Pick<ScenarioResult, 'status'>): boolean {
  return status === 'failed' || status === 'error';
}

export function worstFirst(scenarios: readonly ScenarioResult[]): ScenarioResult[] {
  const rank = (scenario: ScenarioResult): number =>
    OUTCOMES.indexOf(outcomeOf(scenario)) * 2 + (scenario.findings.length > 0 ? 0 : 1);
  return scenarios.toSorted((a, b) => rank(a) - rank(b));
}

/** The outcomes that occur, with how often. */
export function tally({ scenarios }: RunResult): { outcome: Outcome; count: number }[] {
  return OUTCOMES.map((outcome) => ({
    outcome,
    count: scenarios.filter((scenario) => outcomeOf(scenario) === outcome).length,
  })).filter(({ count }) => count > 0);
}

export function nameOf({ name, repetition }: ScenarioResult): string {
  return repetition === undefined ? name : `${name} (run ${repetition})`;
}

export function failedStep({ steps }: ScenarioResult): StepResult | undefined {
  return steps.findLast(isBroken);
}

/** Why a scenario did not pass, and the place in its file. */
export function problemOf(scenario: ScenarioResult): Problem {
  const step = failedStep(scenario);
  const { problem } = scenario;
  return {
    code: scenario.status === 'failed' ? 'failed' : 'environment',
    message: scenario.message ?? step?.message ?? scenario.status,
    ...problem,
    file: problem?.file ?? step?.file ?? scenario.file ?? undefined,
    line: problem?.line ?? step?.line,
  };
}

export function placeOf({ file, line }: Pick<Problem, 'file' | 'line'>): string | undefined {
  return file && line ? `${file}:${line}` : file;
}

/** The labelled parts of a problem, after its message. */
export function factsOf(problem: Problem, step?: StepResult): [label: string, text: string][] {
  const facts = {
    Step: step?.title,
    At: placeOf(problem),
    Expected: problem.expected,
    Observed: problem.observed,
    Hint: problem.hint,
  };
  return Object.entries(facts).filter((fact): fact is [string, string] => Boolean(fact[1]));
}

export function explainProblem(problem: Problem, step?: StepResult): string {
  const facts = factsOf(problem, step).map(([label, text]) => `${label}: ${text}`);
  return [problem.message, ...facts, ...(problem.detail ? [problem.detail] : [])].join('\n');
}

export function explainFinding({ code, message, hint }: Finding): string {
  return `${code}: ${message}\nFix: ${hint}`;
}

/** The whole story of a scenario that did not pass. */
export function explainFailure(scenario: ScenarioResult): string {
  const problem = explainProblem(problemOf(scenario), failedStep(scenario));
  return [problem, ...scenario.findings.map(explainFinding)].join('\n\n');
}

export const VIRTUAL_NOTE = 'A virtual device is a model of the OS. Confirm what matters on a real one.';

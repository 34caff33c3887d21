import type { ScenarioResult } from '../../runner/results.js';
import { renderTable } from './table.js';

/** The outcomes of `simulate --state all`, side by side. */
export function renderStates(scenarios: readonly ScenarioResult[]): string {
  const rows = scenarios.map(({ name, device, status, findings, problem, message, steps }) => [
    /\((\w+)\)$/.exec(name)?.[1] ?? name,
    device.id,
    status,
    [...new Set(findings.map(({ code }) => code))].join(', ') || 'none',
    problem?.observed ?? message ?? steps.at(-1)?.message ?? '',
  ]);
  return renderTable(['STATE', 'DEVICE', 'RESULT', 'FINDINGS', 'WHAT HAPPENED'], rows);
}

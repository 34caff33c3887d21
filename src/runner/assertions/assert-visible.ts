import type { StepContext } from '../step.js';
import { describeScreen, targetSyntax, uiOf } from '../steps/ui.js';
import { defineAssertion } from './assertion.js';
import type { Check } from './await-verdict.js';

export function visibility(target: string, { session }: StepContext): Check {
  const ui = uiOf(session);
  return {
    expected: `"${target}" on screen`,
    reads: 'device',
    async look() {
      const holds = await ui.isVisible(target);
      return { holds, observed: holds ? 'it is on screen' : 'it is not on screen' };
    },
    explain: async () => `it is not there (${await describeScreen(ui)})`,
  };
}

export const assertVisible = defineAssertion({
  name: 'assertVisible',
  summary: 'Something is on screen.',
  ...targetSyntax,
  needs: ['ui'],
  check: ({ text }, context) => visibility(text, context),
});

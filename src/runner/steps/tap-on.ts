import { StepFailure } from '../../errors.js';
import { awaitVerdict, DEFAULT_WITHIN } from '../assertions/await-verdict.js';
import { visibility } from '../assertions/assert-visible.js';
import { defineStep } from '../step.js';
import { targetSyntax, uiOf } from './ui.js';

export const tapOn = defineStep({
  name: 'tapOn',
  summary: 'Tap something on screen, once it is there.',
  ...targetSyntax,
  needs: ['ui'],
  async run({ text }, context) {
    const check = visibility(text, context);
    const verdict = await awaitVerdict(check, DEFAULT_WITHIN, context);
    if (!verdict.holds) {
      throw new StepFailure(`There is no "${text}" to tap.`, {
        expected: check.expected,
        observed: await check.explain?.(),
      });
    }
    await uiOf(context.session).tapOn(text);
    return 'tapped';
  },
});

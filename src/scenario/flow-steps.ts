import * as z from 'zod';
import { LIMITS } from './limits.js';
import { platformList, text, textMap, wholeNumber } from './values.js';

// The planner reads nested steps one by one; the key is listed so that a misspelling finds it.
const steps = z.never().optional();

/** The steps that hold other steps. They are laid out when the file is loaded, so the runner never sees them. */
export const FLOW_STEPS = {
  runFlow: {
    summary: 'Run the steps of another file.',
    shorthand: 'file',
    schema: z.strictObject({
      file: text.describe('Relative to this file.'),
      env: textMap.optional().describe('Values for ${NAME} in that file.'),
    }),
  },
  repeat: {
    summary: 'Run steps several times.',
    schema: z.strictObject({ times: wholeNumber(1, LIMITS.repeatTimes).describe('How often.'), steps }),
  },
  when: {
    summary: 'Run steps on one platform only.',
    schema: z.strictObject({ platform: platformList.describe('android or ios.'), steps }),
  },
} as const;

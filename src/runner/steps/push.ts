import { anyValue } from '../../scenario/values.js';
import { defineStep } from '../step.js';

export const push = defineStep({
  name: 'push',
  summary: 'Send the app a silent push. A map is its payload.',
  shape: {},
  otherKeys: anyValue,
  needs: ['push'],
  async run(payload, { session }) {
    await session.push(payload);
    return 'the push reached the app';
  },
});

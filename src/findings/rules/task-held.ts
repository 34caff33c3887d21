import type { Rule } from '../rule.js';
import { adviceFor, sentence } from '../wording.js';

const ADVICE = [
  [/doz/i, 'Doze holds every job, even a forced one: end it with setDevice { doze: false }.'],
  [
    /background.?(app.?)?refresh/i,
    'The user has to turn Background App Refresh on; the app can only ask for that.',
  ],
  [/restrict/i, "Lift the app's background restriction; a user does that in its battery settings."],
  [/quota|standby|bucket/i, 'Move the app to a better standby bucket, or have it run less often.'],
  [/network|connect|meter/i, 'Give the device the network that the task requires, or require less.'],
  [/charg|power|battery/i, 'Charge the device, or drop the power constraint from the task.'],
] as const;

export const taskHeld: Rule = (evidence) =>
  evidence.of('task.held').map(({ at, id, reasons }) => ({
    at,
    subject: id,
    message: sentence(`${id} is scheduled, but the system would not start it: ${reasons.join('; ')}`),
    hint:
      adviceFor(reasons.join(' '), ADVICE) ??
      'Meet these conditions with setDevice, or take them off the task. `rnbg jobs` shows what it waits for.',
  }));

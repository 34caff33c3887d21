import { followsFromRevert } from '../evidence/reverts.js';
import type { Rule } from '../rule.js';
import { adviceFor, briefly, listOf, sentence, timeOf } from '../wording.js';

const ADVICE = [
  [
    /persisted|stopOnTerminate/,
    'With react-native-background-fetch, set stopOnTerminate: false, startOnBoot: true and enableHeadless: true together.',
  ],
  [
    /Background App Refresh/,
    'The user has to turn Background App Refresh on; the app can only ask for that.',
  ],
  [
    /BackgroundFetch\.stop/,
    'Call configure again after stop: on Android, stop erases the settings that start needs.',
  ],
  [/force-(stop|quit)/, 'Launch the app again. Use killApp for a process that the system reclaims.'],
] as const;

export const taskNotScheduled: Rule = (evidence) =>
  evidence.of('task.missing').flatMap(({ at, id, cause, fix, existing }) => {
    if (followsFromRevert(cause, evidence)) return [];
    const others = existing.length > 0 ? ` The app has ${listOf(existing)}.` : '';
    const error = /nothing/.test(cause) ? evidence.of('app.error')[0] : undefined;
    const threw = error
      ? ` It had an unhandled error ${timeOf(error)}: ${sentence(briefly(error.message))}`
      : '';
    const task = id === undefined ? 'The periodic task' : id.replace(/^-?\d+$/, 'Job $&');
    return {
      at,
      subject: id ?? '',
      message: `${task} is not scheduled: ${sentence(cause.replace(/^".+?" is no longer scheduled, because /, ''))}${others}${threw}`,
      hint:
        fix ??
        adviceFor(cause, ADVICE) ??
        'Launch the app so that it schedules the task, and take the id from `rnbg jobs`.',
    };
  });

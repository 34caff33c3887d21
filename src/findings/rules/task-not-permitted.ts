import type { Rule } from '../rule.js';
import { adviceFor, sentence } from '../wording.js';

const ADVICE = [
  [/manifest|permission/i, 'Add that entry to AndroidManifest.xml and build the app again.'],
  [
    /old fetch API/,
    'Move to expo-background-task, or take BGTaskSchedulerPermittedIdentifiers out of Info.plist.',
  ],
  [/in place of/, 'Rename the task, in the app and in Info.plist, and build the app again.'],
] as const;

export const taskNotPermitted: Rule = (evidence) => {
  // A device reports it when the app submits the task, and again when a step asks for it.
  const firsts = new Map(
    evidence
      .of('task.notPermitted')
      .toReversed()
      .map((event) => [event.id, event]),
  );
  return [...firsts.values()].map(({ at, id, missing }) => ({
    at,
    subject: id,
    message: sentence(`The system accepts no request for ${id}, because the app's build lacks ${missing}`),
    hint:
      adviceFor(missing, ADVICE) ??
      'Add that entry to Info.plist (in an Expo app, under ios.infoPlist in app.json) and build the app again.',
  }));
};

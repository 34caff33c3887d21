import { DEFINE_OUTSIDE_ROUTES } from '../../libraries/expo-task-manager/setup.js';
import { missingHandlers } from '../evidence/waits.js';
import type { Rule } from '../rule.js';
import { listOf, timeOf } from '../wording.js';

const TOP_LEVEL =
  'at the top level of the entry file. A start in the background runs no component and no effect.';

export const headlessNotRegistered: Rule = (evidence) =>
  missingHandlers(evidence).map(({ event, key, library, fix }) => {
    const { at } = event;
    if (key === 'expo-task-manager') {
      const message = `The system started an Expo task ${timeOf(event)}, but none of the code that ran then imported expo-task-manager.`;
      return { at, subject: key, message, hint: DEFINE_OUTSIDE_ROUTES };
    }
    const start = `The system started the task ${key} ${timeOf(event)}, but JavaScript had no handler for it.`;
    if (fix) return { at, subject: key, message: start, hint: fix };
    if (library === 'expo') {
      const message = `${start} expo-task-manager then unregisters the task, so it will not run again.`;
      return { at, subject: key, message, hint: `Call TaskManager.defineTask for "${key}" ${TOP_LEVEL}` };
    }
    const registered = evidence.of('headless.registered');
    const own = registered.find((registration) => registration.key === key);
    const others = [...new Set(registered.map((registration) => registration.key))];
    let why = others.length > 0 ? ` The app registers only ${listOf(others)}.` : '';
    if (own)
      why = own.afterMount
        ? ' The app registers it only after its UI has mounted.'
        : ' The app registers it too late.';
    const call =
      key === 'BackgroundFetch'
        ? 'BackgroundFetch.registerHeadlessTask'
        : `AppRegistry.registerHeadlessTask('${key}', …)`;
    return { at, subject: key, message: start + why, hint: `Call ${call} ${TOP_LEVEL}` };
  });

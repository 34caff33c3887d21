import { expect, test } from 'vitest';
import { runScenario } from '../../support/cli.js';
import { logsOf } from '../os/suite.js';

const SWALLOW = "console.log('handled', error.message, isFatal);";

function run(handler, { top = '', render = '' }, ...steps) {
  const app = `import { AppRegistry, AppState, Button } from 'react-native';
    const original = ErrorUtils.getGlobalHandler();
    const fail = () => { throw new Error('oops'); };
    ErrorUtils.setGlobalHandler((error, isFatal) => { ${handler} });
    AppRegistry.registerComponent('main', () => () => { ${render} return <Button title="Fail" onPress={fail} />; });
    ${top}`;
  return runScenario({ steps: ['launchApp', ...steps, { wait: '1s' }] }, { app });
}

const eventsOf = ({ timeline }, type) => timeline.filter((event) => event.type === type);

test('a handler keeps the app alive, and each error stays on record', async () => {
  const top =
    "setTimeout(fail, 0); queueMicrotask(fail); AppState.addEventListener('change', (state) => state === 'background' && fail());";
  const result = await run(SWALLOW, { top }, { tapOn: 'Fail' }, 'backgroundApp');
  expect(result.status).toBe('passed');
  expect(logsOf(result)).toEqual(Array(4).fill('handled oops true'));
  expect(eventsOf(result, 'app.error')).toHaveLength(4);
  expect(eventsOf(result, 'note')).toMatchObject([{ text: expect.stringMatching(/fatal error.*oops/) }]);
});

test.each([
  ['passes the error on', 'original(error, isFatal);', { top: 'setTimeout(fail, 0);' }],
  ['passes it on later', 'setTimeout(() => original(error, isFatal), 100);', { top: 'setTimeout(fail, 0);' }],
  ['throws', 'throw error;', { top: 'setTimeout(fail, 0);' }],
  ['is passed by, in rendering', SWALLOW, { render: 'fail();' }],
  ['was set by a bundle that does not load', SWALLOW, { top: 'fail();' }],
])('the app crashes when its handler %s', async (_name, handler, parts) => {
  const result = await run(handler, parts);
  expect(result.status).toBe('failed');
  expect(eventsOf(result, 'app.crashed')).toMatchObject([{ message: 'Error: oops' }]);
});

import { runScenarios } from 'rnbg';
import { expect, test } from 'vitest';

const run = await runScenarios({ files: ['scenarios'], includeTags: ['fetch'], device: 'virtual-android' });

test('the run started', () => expect(run.error).toBeUndefined());

test.for(run.scenarios)('$name', ({ status, message, findings }, { skip }) => {
  skip(status === 'skipped', message);
  expect(status, message).toBe('passed');
  expect(findings).toEqual([]);
});

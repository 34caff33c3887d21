import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { repoRoot } from '../support/folders.js';

const schemaOf = (name) => JSON.parse(readFileSync(join(repoRoot, 'dist', 'schema', `${name}.json`), 'utf8'));
const compile = (name) => new Ajv({ strict: false }).compile(schemaOf(name));
const isScenario = compile('scenario');
const bundled = readdirSync(join(repoRoot, 'scenarios'), { recursive: true }).filter((name) =>
  name.endsWith('.yaml'),
);

test.each(bundled)('the JSON Schema accepts %s', (name) => {
  isScenario(parse(readFileSync(join(repoRoot, 'scenarios', name), 'utf8')));
  expect(isScenario.errors).toBeNull();
});

test.each([
  [[{ tapOn: { id: 'go' } }, { repeat: { times: 2, commands: ['killApp', { runTask: null }] } }], true],
  [['lanchApp'], false],
  [['assertTask'], false],
  [[{ assertTask: 'done' }], false],
  [[{ assertTask: { within: '1s' } }], false],
  [[{ setDevice: { dose: true } }], false],
  [[{ repeat: { times: 2, steps: ['nothing'] } }], false],
])('the JSON Schema judges %j as the loader does', (steps, valid) => {
  expect(isScenario({ steps })).toBe(valid);
});

test('every key and step has a description', () => {
  const { properties, definitions } = schemaOf('scenario');
  const steps = Object.entries(definitions.steps.items.anyOf[1].properties);
  const keys = [
    ...Object.entries(properties),
    ...steps,
    ...steps.flatMap(([, { anyOf }]) => Object.entries(anyOf[0].properties)),
  ];
  expect(keys.filter(([name, { description, $ref }]) => !description && !$ref && name !== '$schema')).toEqual(
    [],
  );
});

test("the config's JSON Schema tells a right key from a wrong one", () => {
  const isConfig = compile('config');
  expect(isConfig({ appId: { android: 'a.b', ios: 'a.c' }, receiver: { port: 9000 } })).toBe(true);
  expect(isConfig({ reciever: {} })).toBe(false);
});

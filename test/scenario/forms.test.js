import { describe, expect, test } from 'vitest';
import { rnbgJson } from '../support/cli.js';
import { folderWith } from '../support/folders.js';
import { load } from './support.js';

const clean = `name: café
platforms: [ios]
files:
  a.bin: 8000
steps:
  - setDevice: { charging: true, batterySaver: false, screen: "off" }
  - wait: 90000
  - wait: 30000
`;

const asJson = {
  name: 'café',
  platforms: ['ios'],
  files: { 'a.bin': 8000 },
  steps: [
    { setDevice: { charging: true, batterySaver: false, screen: 'off' } },
    { wait: 90_000 },
    { wait: '30s' },
  ],
};

const utf16 = Buffer.from(`\uFEFF${clean}`, 'utf16le');

const forms = {
  'bom.yaml': `\uFEFF${clean}`,
  'crlf.yml': clean.replaceAll('\n', '\r\n'),
  'cr.yaml': clean.replaceAll('\n', '\r'),
  'utf-16le.yaml': utf16,
  'utf-16be.yaml': Buffer.from(utf16).swap16(),
  'utf-16-unmarked.yaml': Buffer.from(clean, 'utf16le'),
  'tabs.json': JSON.stringify(asJson, null, '\t'),
  'maestro.yaml': clean.replace('steps:', '---'),
  'dossier à part/été 2.YAML': clean,
  'loose.yaml': `name: café
platforms: iOS
files: { a.bin: 8kb }
steps:
  - setDevice: { charging: yes, batterySaver: no, screen: off }
  - wait: 1.5m
  - wait: 30 s
`,
  'anchors.yaml': `x-power: &power { charging: true, batterySaver: true }
x-waits: &waits [{ wait: 1m 30s }, { wait: 30S }]
name: café
platforms: [ios]
files: { a.bin: 8 KB }
steps:
  - setDevice: { <<: *power, batterySaver: false, screen: false }
  - *waits
`,
};

test('a file gives the same run in every form that people save it in', async () => {
  const cwd = folderWith({ 'a-clean.yaml': clean, ...forms });
  const { json } = await rnbgJson(['run', '.', '--device', 'virtual-ios'], { cwd });
  const meaning = ({ name, status, deviceTimeMs, timeline }) => ({
    name,
    status,
    deviceTimeMs,
    events: timeline.filter(({ type }) => type !== 'step.started'),
  });
  const [reference, ...others] = json.scenarios.map(meaning);
  expect(reference).toMatchObject({ name: 'café', status: 'passed', deviceTimeMs: 120_000 });
  expect(reference.events).toContainEqual(
    expect.objectContaining({ conditions: { charging: true, batterySaver: false, screen: 'off' } }),
  );
  expect(others).toEqual(Object.keys(forms).map(() => reference));
});

/** The arguments that a step hands to the device. */
async function argumentsOf(step, method, options) {
  let received;
  const take = async (value) => void (received = value);
  const session = { receiverUrl: 'http://127.0.0.1:1', [method]: take, ui: { [method]: take } };
  await load(`steps:\n  - ${step}`, options).steps[0].run({ session, app: {} });
  return received;
}

describe('values', () => {
  test.each(['007', '1.10', 'no', '1e3', 'true'])('the text %s stays as it was written', async (text) => {
    expect(await argumentsOf(`inputText: ${text}`, 'inputText')).toBe(text);
  });

  test('params keep their types', async () => {
    const { params } = await argumentsOf(
      'launchApp: { params: { a: 1.5, b: "2", c: no, d: NO, e: [null, x] } }',
      'launchApp',
    );
    expect(params).toEqual({ a: 1.5, b: '2', c: false, d: 'NO', e: [null, 'x'] });
  });
});

describe('variables', () => {
  const typed = (text, options) => argumentsOf(`inputText: { text: ${text} }`, 'inputText', options);

  test('-e comes before the environment, and a default last', async () => {
    expect(await typed('${A}', { env: { A: 'env' }, overrides: { A: 'flag' } })).toBe('flag');
    expect(await typed('${A:-default}', { env: { A: 'env' } })).toBe('env');
    expect(await typed('${A:-default}', { env: { A: '' } })).toBe('default');
  });

  test('a value stays text, whatever it holds', async () => {
    const value = '"}, killApp: { $& ${B}\n- x';
    expect(await typed('${A}', { env: { A: value } })).toBe(value);
  });

  test('$${ is the text itself', async () => expect(await typed('$${HOME}')).toBe('${HOME}'));

  test("RECEIVER_URL is the running receiver's", async () => {
    expect(await typed('${RECEIVER_URL}/up')).toBe('http://127.0.0.1:1/up');
  });

  test("a step's title does not give a variable's value away", () => {
    expect(load('steps:\n  - inputText: ${PIN}', { env: { PIN: '4711' } }).steps[0].title).toBe(
      'inputText: ${PIN}',
    );
  });
});

test('flow steps are laid out flat, each with its own place and platforms', () => {
  const { steps } = load(
    `steps:
  - repeat: { times: 2, commands: [launchApp] }
  - when: { platform: android, steps: [{ runFlow: { file: parts/end.yaml, env: { STEP: 5s } } }] }`,
    { files: { 'parts/end.yaml': '\n- wait: ${STEP}' } },
  );
  expect(
    steps.map(({ name, position, platforms }) => [
      name,
      position.file.split(/[\\/]/).pop(),
      position.line,
      platforms,
    ]),
  ).toEqual([
    ['launchApp', 'scenario.yaml', 2, ['android', 'ios']],
    ['launchApp', 'scenario.yaml', 2, ['android', 'ios']],
    ['wait', 'end.yaml', 2, ['android']],
  ]);
});

test('names with commas between them are a list', () => {
  const header = 'tags: upload, slow\nplatforms: android, iOS\nios:\n  backgroundModes: fetch,processing';
  expect(load(`${header}\nsteps: [launchApp]`)).toMatchObject({
    tags: ['upload', 'slow'],
    platforms: ['android', 'ios'],
    app: { ios: { backgroundModes: ['fetch', 'processing'] } },
  });
});

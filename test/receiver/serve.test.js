import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { rnbg, rnbgJson } from '../support/cli.js';
import { folderWith } from '../support/folders.js';
import { backend, listeningReceiver, sha256 } from './rig.js';

function serve(args, options) {
  const child = rnbg(['serve', '--port', '0', ...args], options);
  onTestFinished(async () => void (child.kill(), await child));
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return { child, next: async () => (await lines.next()).value };
}

async function serveJson(args, options) {
  const { child, next } = serve(['--json', ...args], options);
  const nextJson = async () => JSON.parse(await next());
  return { child, next: nextJson, listening: await nextJson() };
}

test('--json gives the address, then a line for each upload, and Ctrl-C ends it', async () => {
  const { child, next, listening } = await serveJson([
    '--status',
    '503',
    '--times',
    '1',
    '--header',
    'Retry-After: 2',
  ]);
  expect(listening).toEqual({ type: 'listening', url: expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+$/) });
  const post = () =>
    fetch(`${listening.url}/a?sig=hush`, { method: 'POST', body: 'hi', headers: { authorization: 'hush' } });
  expect((await post()).headers.get('retry-after')).toBe('2');
  await post();
  const upload = { type: 'upload', path: '/a', bytes: 2, sha256: sha256('hi') };
  expect([await next(), await next()]).toMatchObject([
    { ...upload, state: 'aborted' },
    { ...upload, state: 'complete' },
  ]);
  child.kill('SIGINT');
  expect(await child).toMatchObject({
    exitCode: 130,
    stdout: expect.not.stringContaining('hush'),
    stderr: '',
  });
});

test('the built command speaks tus', async () => {
  const { listening } = await serveJson([]);
  const headers = { 'tus-resumable': '1.0.0', 'upload-length': '5' };
  expect((await fetch(listening.url, { method: 'POST', headers })).status).toBe(201);
});

test('the lines for people name a known file, and hold no secret and no control character', async () => {
  const { next } = serve(['note.txt', '--verbose'], { cwd: folderWith({ 'note.txt': 'hello' }) });
  const [url] = /http:\S+/.exec(await next());
  const body = new FormData();
  body.append('file', await (await fetch(`${url}/note.txt?token=hush`)).blob(), 'a\u202eb');
  await fetch(url, { method: 'POST', body, headers: { cookie: 'a=hush' } });
  let shown = '';
  while (!/#2 +answered 200/.test(shown)) shown += `${await next()}\n`;
  expect(shown).toContain(`complete: a\\u202eb, 5 B, SHA-256 ${sha256('hello')}, the same as note.txt`);
  expect(shown).toMatch(/GET \/note.txt\?token=\*\*\*[^]*cookie: \*\*\*/);
});

test('takes the backend from the config', async () => {
  const { url } = await backend((_request, response) => response.end('mine'));
  const cwd = folderWith({ 'rnbg.config.yaml': `receiver: { forward: "${url}" }` });
  const { listening } = await serveJson([], { cwd });
  expect(await (await fetch(listening.url)).text()).toBe('mine');
});

test.each([
  [['--throttle', 'fast'], /--throttle must be a rate/],
  [['--times', '2'], /narrows a fault/],
  [['--forward', 'localhost'], /not an http or https URL/],
  [['missing.mp4'], /no file "missing.mp4"/],
])('%s is a usage error', async (args, message) => {
  expect(await rnbg(['serve', '--port', '0', ...args])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(message),
  });
});

test('a port that is taken exits 3', async () => {
  const { port } = await listeningReceiver();
  const { exitCode, json } = await rnbgJson(['serve', '--port', String(port)]);
  expect([exitCode, json.error.message]).toEqual([3, expect.stringContaining('another program')]);
});

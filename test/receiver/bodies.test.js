import { randomBytes } from 'node:crypto';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { form, providedFile, sha256, simulatedReceiver } from './rig.js';

const photo = randomBytes(200_000);
const filePart = { name: 'file', filename: 'photo.jpg', type: 'image/jpeg', content: photo };

describe('raw bodies', () => {
  test('every POST, PUT and PATCH is an upload, and no GET or DELETE', async () => {
    const { send, uploads } = simulatedReceiver();
    for (const method of ['GET', 'POST', 'PUT', 'PATCH', 'DELETE']) await send({ method });
    expect(uploads().map(({ method, bytes }) => `${method} ${bytes}`)).toEqual([
      'POST 0',
      'PUT 0',
      'PATCH 0',
    ]);
  });

  test('a chunked body is complete only with its last chunk', async () => {
    const { start, wait, uploads } = simulatedReceiver();
    const { outgoing } = start({ body: photo, end: false });
    await wait(1000);
    expect(uploads()).toEqual([]);
    outgoing.end();
    await wait(1);
    expect(uploads()).toMatchObject([{ state: 'complete', sha256: sha256(photo) }]);
  });

  test.each([
    ['plain', photo.toString('base64')],
    ['in lines', photo.toString('base64').replace(/.{76}/g, '$&\r\n')],
    ['as a data URI', `data:image/jpeg;base64,${photo.toString('base64')}`],
    ['read in pieces', photo.toString('base64', 0, 4096) + photo.toString('base64', 4096)],
  ])('base64 text %s is hashed as it is and as it decodes', async (_name, body) => {
    const { receiver, send, uploads } = simulatedReceiver();
    receiver.setRule({ throttle: 30_001 });
    await send({ body, headers: { 'content-encoding': 'base64' } });
    expect(uploads()).toMatchObject([
      { sha256: sha256(body), decoded: { bytes: photo.length, sha256: sha256(photo) } },
    ]);
  });

  test.each([[photo], ['x'.repeat(5000)], ['{"a":1}'], [`${photo.toString('base64')}!`]])(
    'other bodies do not pass for base64 (%#)',
    async (body) => {
      const { send, uploads } = simulatedReceiver();
      await send({ body });
      expect(uploads()[0].decoded).toBeUndefined();
    },
  );

  test('tells two files apart that open alike', async () => {
    const [one, other] = [providedFile('a.jpg', 5000), providedFile('b.jpg', 5000)];
    const { send, uploads } = simulatedReceiver({ files: [one, other] });
    await send({ body: other.content.subarray(0, 100) });
    await send({ body: Buffer.concat([one.content.subarray(0, 100), photo]) });
    expect(uploads().map(({ resembles }) => resembles)).toEqual([['b.jpg'], []]);
  });
});

describe('compressed bodies', () => {
  const text = Buffer.concat([photo, Buffer.alloc(5_000_000)]);

  test.each([
    ['gzip', gzipSync],
    ['br', (bytes) => brotliCompressSync(bytes, { params: { 1: 1 } })],
  ])('%s is undone before hashing, in no simulated time', async (encoding, compress) => {
    const { send, uploads } = simulatedReceiver();
    const call = await send({ body: compress(text), headers: { 'content-encoding': encoding } });
    expect(call).toMatchObject({ status: 200, endedAt: 0 });
    expect(uploads()).toMatchObject([{ state: 'complete', sha256: sha256(text) }]);
  });

  test('a form may be compressed too', async () => {
    const { send, uploads } = simulatedReceiver();
    const { headers, body } = form([{ ...filePart, content: text }]);
    await send({ body: gzipSync(body), headers: { ...headers, 'content-encoding': 'gzip' } });
    expect(uploads()).toMatchObject([{ state: 'complete', sha256: sha256(text) }]);
  });

  test.each([
    ['cut short', gzipSync(photo).subarray(0, 100_000)],
    ['not gzip', photo],
  ])('one that is %s is refused', async (_name, body) => {
    const { send, uploads } = simulatedReceiver();
    expect((await send({ body, headers: { 'content-encoding': 'gzip' } })).status).toBe(400);
    expect(uploads()).toMatchObject([{ state: 'aborted', reason: expect.stringContaining('not gzip') }]);
  });
});

describe('multipart bodies', () => {
  test('each file is an upload, with all the fields of its form', async () => {
    const { send, uploads } = simulatedReceiver();
    const second = { name: 'more', filename: '../../étude.txt', content: '' };
    const fields = [
      { name: '__proto__', content: 'é' },
      { name: 'x-amz-signature', content: 'abc' },
    ];
    await send(form([filePart, second, ...fields]));
    expect(uploads()).toMatchObject([
      {
        state: 'complete',
        field: 'file',
        filename: 'photo.jpg',
        contentType: 'image/jpeg',
        sha256: sha256(photo),
      },
      { state: 'complete', field: 'more', filename: 'étude.txt', bytes: 0 },
    ]);
    expect(Object.entries(uploads()[0].fields)).toEqual([
      ['__proto__', 'é'],
      ['x-amz-signature', '***'],
    ]);
  });

  test("a text field is an upload only when it is a scenario's file in base64", async () => {
    const file = providedFile('a.jpg', 5000);
    const { send, uploads } = simulatedReceiver({ files: [file] });
    await send(
      form([photo, file.content].map((bytes, i) => ({ name: `f${i}`, content: bytes.toString('base64') }))),
    );
    expect(uploads()).toMatchObject([{ field: 'f1', decoded: { sha256: file.sha256 } }]);
  });

  const good = form([filePart]);
  test.each([
    ['no boundary', { ...good, headers: { 'content-type': 'multipart/form-data' } }, /names no boundary/],
    ['another boundary', { ...good, headers: form([], 'other').headers }, /no whole part/],
    ['no closing boundary', { ...good, body: good.body.subarray(0, -10) }, /without its closing boundary/],
    ['no body', { ...good, body: '' }, /the body is empty/],
    [
      'a broken part header',
      { ...good, body: `--test-boundary\r\nno colon\r\n\r\n${'x'.repeat(100_000)}` },
      /part header/,
    ],
    ['an unescaped quote', form([{ ...filePart, filename: 'a"b' }]), /Content-Disposition/],
  ])('a form with %s is refused with the reason', async (_name, request, reason) => {
    const { send, uploads, events } = simulatedReceiver();
    const call = await send(request);
    expect([call.status, JSON.parse(call.body).error]).toEqual([400, expect.stringMatching(reason)]);
    expect(events('request.rejected')).toMatchObject([{ kind: 'multipart', request: 1 }]);
    expect(uploads().filter(({ state }) => state === 'complete')).toEqual([]);
  });

  test.each([
    [
      'under another Content-Type',
      { ...good, headers: { 'content-type': 'image/jpeg' } },
      /Content-Type is image/,
    ],
    ['turned into JSON', { body: '{"_parts":[["file",{"uri":"file:///a"}]]}' }, /turned into text/],
    ['with a nameless file', form([{ ...filePart, filename: undefined }]), /no filename/],
    ['with an object as a field', form([{ name: 'file', content: '[object Object]' }]), /object Object/],
  ])('a form %s is accepted and marked', async (_name, request, problem) => {
    const { send, events } = simulatedReceiver();
    await send(request);
    await send(good);
    expect(events('request.ended').map(({ status, malformed }) => [status, malformed])).toEqual([
      [200, expect.stringMatching(problem)],
      [200, undefined],
    ]);
  });

  const parts = (count, content = 'x') =>
    Array.from({ length: count }, (_, i) => ({ name: `p${i}`, content }));
  test.each([
    ['parts', parts(1000), parts(1001), /more than 1000 parts/],
    ['one field', parts(1, 'x'.repeat(1e6)), parts(1, 'x'.repeat(1e6 + 1)), /"p0" is over 1 MB/],
    ['all fields', parts(4, 'x'.repeat(1e6)), parts(5, 'x'.repeat(1e6)), /over 4 MB together/],
  ])('the limit on %s is exact', async (_name, most, tooMuch, reason) => {
    const { send } = simulatedReceiver();
    expect((await send(form(most))).status).toBe(200);
    const refused = await send(form(tooMuch));
    expect([refused.status, String(refused.body)]).toEqual([
      413,
      expect.stringMatching(reason.source.replaceAll('"', '.?"')),
    ]);
  });

  test('a form that is cut at any point is never complete, and a whole one always is', async () => {
    const lookalike = fc
      .constantFrom('\r\n--test-boundar', '\r\n--', '\r\n')
      .map((text) => Buffer.from(text));
    const content = fc
      .array(fc.oneof(fc.uint8Array({ maxLength: 300 }), lookalike), { maxLength: 5 })
      .map((pieces) => Buffer.concat(pieces));
    const way = fc.constantFrom('reset', 'half-close', 'dropAfter', 'short length', 'last chunk');
    const { receiver, start, send, wait, uploads } = simulatedReceiver();

    await fc.assert(
      fc.asyncProperty(
        fc.array(content, { minLength: 1, maxLength: 3 }),
        fc.nat(),
        way,
        async (files, seed, how) => {
          const { headers, body } = form(
            files.map((file, i) => ({ name: 'f', filename: `${i}.bin`, content: file })),
          );
          // Where the request itself is whole, the line break after the closing boundary is not needed.
          const isWholeRequest = how === 'short length' || how === 'last chunk';
          const cut = body.subarray(0, seed % (body.length - (isWholeRequest ? 2 : 0)));
          const before = uploads().length;
          if (how === 'dropAfter') receiver.setRule({ dropAfter: cut.length, times: 1 });
          const declared =
            how === 'last chunk' ? {} : { 'content-length': isWholeRequest ? cut.length : body.length };
          const sent = how === 'dropAfter' ? body : cut;
          const { outgoing } = start({ headers: { ...headers, ...declared }, body: sent, end: false });
          await wait(1);
          if (how === 'reset') outgoing.destroy();
          else if (how === 'half-close') outgoing.socket.end();
          else outgoing.end();
          await wait(1);
          expect(
            uploads()
              .slice(before)
              .filter(({ state }) => state !== 'aborted'),
          ).toEqual([]);

          await send({ headers, body });
          expect(uploads().slice(-files.length)).toMatchObject(
            files.map((file) => ({ state: 'complete', sha256: sha256(file) })),
          );
        },
      ),
      { seed: 20_260_101, numRuns: 300 },
    );
  });
});

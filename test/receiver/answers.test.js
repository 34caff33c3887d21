import { randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { backend, form, providedFile, sha256, simulatedReceiver } from './rig.js';

const body = randomBytes(500_000);

describe('downloads', () => {
  function rig() {
    const file = providedFile('my clip.mp4', 600_000);
    const receiver = simulatedReceiver({ files: [file] });
    const get = (headers, method = 'GET') => receiver.send({ method, path: '/media/my%20clip.mp4', headers });
    return { ...receiver, file, get };
  }

  test.each([
    [undefined, 200, 0, 600_000],
    ['bytes=10-19', 206, 10, 20],
    ['bytes=599990-', 206, 599_990, 600_000],
    ['bytes=-5', 206, 599_995, 600_000],
    ['bytes=0-1,5-6', 200, 0, 600_000],
  ])('Range %s', async (range, status, start, end) => {
    const { file, get } = rig();
    const call = await get(range && { range });
    expect([call.status, sha256(call.body)]).toEqual([status, sha256(file.content.subarray(start, end))]);
    if (status === 206) expect(call.headers['content-range']).toBe(`bytes ${start}-${end - 1}/600000`);
  });

  test('a range past the end, a stale If-Range and HEAD', async () => {
    const { get } = rig();
    expect((await get({ range: 'bytes=600000-' })).status).toBe(416);
    expect((await get({ range: 'bytes=5-', 'if-range': '"old"' })).status).toBe(200);
    expect((await get({}, 'HEAD')).headers).toMatchObject({
      'content-length': '600000',
      'content-type': 'video/mp4',
    });
  });

  test('the throttle and the drop apply to it', async () => {
    const { receiver, get, events } = rig();
    receiver.setRule({ throttle: 100_000, dropAfter: 250_000 });
    const call = await get();
    expect([call.body.length, Math.round(call.endedAt), call.error.code]).toEqual([
      250_000,
      2500,
      'ECONNRESET',
    ]);
    expect(events('request.ended')).toMatchObject([{ outcome: 'dropped', sent: 250_000 }]);
  });

  test('a path never reaches the disk', async () => {
    const { file, send } = rig();
    expect(String((await send({ method: 'GET', path: `/../..${file.path}` })).body)).toBe('{}');
  });
});

describe('signed URLs', () => {
  async function rig() {
    const receiver = simulatedReceiver();
    const { url } = JSON.parse(
      (await receiver.send({ method: 'GET', path: '/signed-url?name=a.jpg&expiresIn=60' })).body,
    );
    return { ...receiver, url: new URL(url), put: (path) => receiver.send({ method: 'PUT', path, body }) };
  }

  test('a PUT to the URL is an upload, and its signature is masked', async () => {
    const { url, put, uploads, timeline } = await rig();
    await put(url.pathname + url.search);
    expect(uploads()).toMatchObject([{ state: 'complete', path: '/signed/a.jpg', sha256: sha256(body) }]);
    expect(JSON.stringify(timeline.events)).not.toContain(url.searchParams.get('signature'));
  });

  test('one that was changed or has expired is refused', async () => {
    const { url, put, wait, uploads } = await rig();
    expect((await put(`/signed/b.jpg${url.search}`)).status).toBe(403);
    await wait(90_000);
    expect((await put(url.pathname + url.search)).status).toBe(403);
    expect(uploads().map(({ reason }) => reason)).toEqual([
      'the signed URL was changed',
      'the signed URL expired 30s earlier',
    ]);
  });
});

describe('forward', () => {
  async function rig(answer = (response) => response.writeHead(201, { 'x-id': '7' }).end('stored')) {
    const seen = [];
    const { url } = await backend(async (request, response) => {
      const bytes = await buffer(request).catch(() => undefined);
      seen.push({ url: request.url, headers: request.headers, sha256: bytes && sha256(bytes) });
      answer(response, url);
    });
    return { ...simulatedReceiver({ forward: `${url}/v1/` }), seen };
  }

  test('passes the bytes and secrets on, records the upload and keeps simulated time exact', async () => {
    const { receiver, send, seen, uploads } = await rig();
    receiver.setRule({ throttle: 250_000 });
    const call = await send({ body, path: '/upload?token=t', headers: { authorization: 'Bearer s3cret' } });
    expect([call.status, call.headers['x-id'], String(call.body), Math.round(call.endedAt)]).toEqual([
      201,
      '7',
      'stored',
      2000,
    ]);
    expect(seen).toMatchObject([
      { url: '/v1/upload?token=t', sha256: sha256(body), headers: { authorization: 'Bearer s3cret' } },
    ]);
    expect(uploads()).toMatchObject([{ state: 'complete', sha256: sha256(body) }]);
  });

  test("the backend's refusal aborts the upload", async () => {
    const { send, uploads } = await rig((response) => response.writeHead(422).end());
    expect((await send(form([{ name: 'f', filename: 'a', content: body }]))).status).toBe(422);
    expect(uploads()).toMatchObject([{ state: 'aborted', reason: 'the backend answered 422' }]);
  });

  test('a `status` answers in place of the backend', async () => {
    const { receiver, send, seen } = await rig();
    receiver.setRule({ status: 500 });
    expect([(await send({ body })).status, seen]).toEqual([500, []]);
  });

  test('a Location on the backend leads back to the receiver', async () => {
    const { send } = await rig((response, url) =>
      response.writeHead(201, { location: `${url}/v1/files/1` }).end(),
    );
    expect((await send({ headers: { host: 'api.test' } })).headers.location).toBe('http://api.test/files/1');
  });

  test('a backend that hangs up is a 502 that says so', async () => {
    const { send, uploads } = await rig((response) => response.destroy());
    expect((await send({ body })).status).toBe(502);
    expect(uploads()).toMatchObject([
      { state: 'aborted', reason: expect.stringMatching(/backend at .* ECONNRESET/) },
    ]);
  });

  test('a backend that is the receiver itself is refused, not called for ever', async () => {
    const { server, url } = await backend();
    await new Promise((closed) => server.close(closed));
    const { receiver } = simulatedReceiver({ forward: url });
    await receiver.listen({ port: Number(new URL(url).port) });
    const response = await fetch(url);
    expect([response.status, await response.text()]).toEqual([
      508,
      expect.stringContaining('this receiver itself'),
    ]);
  });

  test('an address that is no URL is a usage error', () => {
    expect(() => simulatedReceiver({ forward: 'localhost:3000' })).toThrow(/not an http or https URL/);
  });
});

import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { sha256, simulatedReceiver } from './rig.js';

const video = randomBytes(300_000);
const whole = { state: 'complete', bytes: video.length, sha256: sha256(video) };

describe('Content-Range', () => {
  function rig() {
    const receiver = simulatedReceiver();
    const put = async (range, body) => {
      const call = await receiver.send({ method: 'PUT', headers: { 'content-range': range }, body });
      return `${call.status} ${call.headers?.range ?? ''}`.trim();
    };
    const piece = (start, end, size = video.length) =>
      put(`bytes ${start}-${end - 1}/${size}`, video.subarray(start, end));
    return { ...receiver, put, piece, ask: () => put(`bytes */${video.length}`) };
  }

  test('pieces make one upload', async () => {
    const { piece, ask, uploads } = rig();
    expect(await ask()).toBe('308');
    expect(await piece(0, 100_000, '*')).toBe('308 bytes=0-99999');
    expect(uploads()).toEqual([]);
    expect(await piece(100_000, 300_000)).toBe('200');
    expect([await ask(), await piece(100_000, 300_000)]).toEqual(['200', '200']);
    expect(uploads()).toMatchObject([{ ...whole, form: 'range' }]);
  });

  test.each([
    ['from where it was cut', 150_000],
    ['from the start of the piece', 100_000],
    ['from before that', 50_000],
  ])('goes on %s', async (_name, from) => {
    const { receiver, piece, ask, uploads } = rig();
    await piece(0, 100_000);
    receiver.setRule({ dropAfter: 50_000, times: 1 });
    await piece(100_000, 300_000);
    expect(await ask()).toBe('308 bytes=0-149999');
    expect(await piece(from, 300_000)).toBe('200');
    expect(uploads()).toMatchObject([whole]);
  });

  test('a refused piece does not count', async () => {
    const { receiver, piece, ask, uploads } = rig();
    await piece(0, 100_000);
    receiver.setRule({ status: 503, times: 1 });
    expect([await piece(100_000, 300_000), await ask()]).toEqual(['503', '308 bytes=0-99999']);
    expect(uploads()).toEqual([]);
  });

  test('a gap, a wrong length and a wrong header are refused, and it stays unfinished', async () => {
    const { receiver, piece, put, uploads } = rig();
    await piece(0, 100_000);
    expect(await piece(100_001, 300_000)).toBe('416 bytes=0-99999');
    expect(await put('bytes 100000-299999/300000', 'short')).toBe('400');
    expect(await put('bytes 100000-300000/300000', 'x')).toBe('400');
    expect(await piece(100_000, 200_000, 200_000)).toBe('400');
    await receiver.close();
    expect(uploads()).toMatchObject([{ state: 'aborted', bytes: 100_000 }]);
  });
});

describe('tus', () => {
  async function rig(creation = { 'upload-length': video.length }) {
    const receiver = simulatedReceiver();
    const tus = (method, path, headers, body) =>
      receiver.send({ method, path, body, headers: { 'tus-resumable': '1.0.0', ...headers } });
    const created = await tus('POST', '/any/path', {
      ...creation,
      'upload-metadata': `filename ${btoa('v.mp4')}`,
    });
    const path = new URL(created.headers.location).pathname;
    const patch = (start, end, headers) =>
      tus(
        'PATCH',
        path,
        { 'upload-offset': start, 'content-type': 'application/offset+octet-stream', ...headers },
        video.subarray(start, end),
      );
    const offset = async () => (await tus('HEAD', path)).headers['upload-offset'];
    return { ...receiver, tus, path, patch, offset };
  }

  test('resumes from the byte at which it was cut, on simulated time', async () => {
    const { receiver, patch, offset, uploads } = await rig();
    receiver.setRule({ throttle: 100_000 });
    receiver.setRule({ dropAfter: 120_000, times: 1 });
    await patch(0, 300_000);
    expect(await offset()).toBe('120000');
    expect((await patch(120_000, 300_000)).status).toBe(204);
    expect(uploads()).toMatchObject([
      { ...whole, at: 3000, form: 'tus', path: '/any/path', fields: { filename: 'v.mp4' } },
    ]);
  });

  test('a cut at the very last byte does not pass for a finished upload', async () => {
    const { receiver, patch, offset, uploads } = await rig();
    receiver.setRule({ dropAfter: video.length, times: 1 });
    await patch(0, 300_000);
    expect([await offset(), uploads()]).toEqual(['0', []]);
  });

  test('bytes that the protocol refuses are not hashed', async () => {
    const { patch, tus, uploads } = await rig();
    expect((await patch(5, 1000)).status).toBe(409);
    expect((await patch(0, 1000, { 'content-type': 'text/plain' })).status).toBe(400);
    expect((await tus('HEAD', '/any/path/unknown')).status).toBe(404);
    await patch(0, 300_000);
    expect(uploads()).toMatchObject([whole]);
  });

  test('takes a length that comes late, and no more than the length', async () => {
    const { patch, uploads } = await rig({ 'upload-defer-length': 1 });
    await patch(0, 1000);
    expect((await patch(1000, 3000, { 'upload-length': 2000 })).status).toBe(413);
    await patch(1000, 300_000, { 'upload-length': video.length });
    expect(uploads()).toMatchObject([whole]);
  });

  test('DELETE aborts it', async () => {
    const { patch, tus, path, uploads } = await rig();
    await patch(0, 1000);
    expect((await tus('DELETE', path)).status).toBe(204);
    expect(uploads()).toMatchObject([
      { state: 'aborted', reason: 'the client cancelled it, after 1 kB of 300 kB' },
    ]);
  });
});

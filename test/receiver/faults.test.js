import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { providedFile, sha256, simulatedReceiver } from './rig.js';

const body = randomBytes(1_000_000);
const whole = { state: 'complete', bytes: body.length, sha256: sha256(body) };

test('answers 200 with {} and takes no simulated time', async () => {
  const { send, uploads, events } = simulatedReceiver();
  const call = await send({ body, path: '/upload?page=2' });
  expect([call.status, String(call.body), call.endedAt]).toEqual([200, '{}', 0]);
  expect(uploads()).toMatchObject([{ ...whole, path: '/upload', form: 'raw' }]);
  expect(events('request.started')).toMatchObject([{ query: 'page=2', size: body.length }]);
  expect(events('request.ended')).toMatchObject([{ outcome: 'answered', status: 200, faults: [] }]);
});

describe('throttle', () => {
  test('keeps its rate exactly, and gives the same timeline on every run', async () => {
    const run = async () => {
      const { receiver, send, timeline } = simulatedReceiver();
      receiver.setRule({ throttle: 100_000 });
      await send({ body });
      return timeline.events;
    };
    const events = await run();
    expect(events.find(({ type }) => type === 'upload.ended')).toMatchObject({ ...whole, at: 10_000 });
    expect(await run()).toEqual(events);
  });

  test('holds the client back, and names the file from its first bytes', async () => {
    const file = providedFile('video.mp4', 1_000_000);
    const rig = simulatedReceiver({ files: [providedFile('other.mp4', 500), file] });
    rig.receiver.setRule({ throttle: 100_000 });
    const call = rig.start({ body: file.content });
    await rig.wait(5000);
    expect(call.outgoing.writableFinished).toBe(false);
    expect(rig.events('upload.started')).toMatchObject([{ at: 50, resembles: ['video.mp4'] }]);
  });

  test('loses the bytes that were not read when the client is reset', async () => {
    const { receiver, start, wait, uploads, events } = simulatedReceiver();
    receiver.setRule({ throttle: 1000 });
    const call = start({ body: body.subarray(0, 10_000) });
    await wait(2000);
    call.outgoing.destroy();
    await wait(60_000);
    expect(uploads()).toMatchObject([{ state: 'aborted', bytes: 2000, at: 2000 }]);
    expect(events('request.ended')).toMatchObject([{ outcome: 'abandoned' }]);
  });

  test('is lifted for a request under way', async () => {
    const { receiver, start, wait, uploads } = simulatedReceiver();
    receiver.setRule({ throttle: 1000 });
    start({ body });
    await wait(3000);
    receiver.setRule({});
    await wait(1);
    expect(uploads()).toMatchObject([{ ...whole, at: 3000 }]);
  });

  test('leaves a bounded number of progress events on a long upload', async () => {
    const { receiver, send, events } = simulatedReceiver();
    receiver.setRule({ throttle: 100 });
    await send({ body });
    const samples = events('request.progress');
    expect(samples.length).toBeLessThan(400);
    for (const { at, bytes } of samples) expect(Math.abs(bytes - at / 10)).toBeLessThanOrEqual(101);
    expect(samples.filter(({ pausedMs }) => pausedMs)).toEqual([]);
  });
});

describe('delay', () => {
  test('holds the answer back, but not the end of the upload', async () => {
    const { receiver, send, uploads } = simulatedReceiver();
    receiver.setRule({ delay: 45_000 });
    expect(await send({ body })).toMatchObject({ status: 200, endedAt: 45_000 });
    expect(uploads()).toMatchObject([{ ...whole, at: 0 }]);
  });

  test('records a client that gives up', async () => {
    const { receiver, start, wait, events } = simulatedReceiver();
    receiver.setRule({ delay: 45_000 });
    const call = start({ body });
    await wait(30_000);
    call.outgoing.destroy();
    await wait(60_000);
    expect(events('request.ended')).toMatchObject([{ at: 30_000, outcome: 'abandoned', faults: ['delay'] }]);
    expect(events('request.ended')[0].status).toBeUndefined();
  });
});

describe('status, body and headers', () => {
  test('a refusal aborts the upload, and `times` ends it', async () => {
    const { receiver, send, uploads } = simulatedReceiver();
    receiver.setRule({ status: 503, headers: { 'Retry-After': '5' }, body: 'busy', times: 1 });
    const [first, second] = [await send({ body }), await send({ body })];
    expect([first.status, first.headers['retry-after'], String(first.body)]).toEqual([503, '5', 'busy']);
    expect(second.status).toBe(200);
    expect(uploads()).toMatchObject([{ state: 'aborted', reason: 'the receiver answered 503' }, whole]);
  });

  test('rules for different paths add up, and the later one wins', async () => {
    const { receiver, send } = simulatedReceiver();
    receiver.setRule({ status: 201, body: { id: 1 } });
    receiver.setRule({ path: '/api/*', status: 204 });
    expect(await send({ path: '/api/items' })).toMatchObject({ status: 204 });
    expect(await send({ path: '/other' })).toMatchObject({ status: 201, body: Buffer.from('{"id":1}') });
    receiver.setRule({ path: '/api/*' });
    expect(await send({ path: '/api/items' })).toMatchObject({ status: 201 });
  });

  test('a header that cannot be sent ends that request alone', async () => {
    const { receiver, send, events } = simulatedReceiver();
    receiver.setRule({ headers: { 'bad name': 'x' }, times: 1 });
    expect((await send()).error).toBeDefined();
    expect(events('request.ended')[0].reason).toContain('bad name');
    expect((await send()).status).toBe(200);
  });
});

describe('dropAfter and stallAfter', () => {
  test('a drop cuts at the exact byte', async () => {
    const { receiver, send, uploads, events } = simulatedReceiver();
    receiver.setRule({ dropAfter: 123_456 });
    expect((await send({ body })).error.code).toBe('ECONNRESET');
    expect(uploads()).toMatchObject([{ state: 'aborted', sha256: sha256(body.subarray(0, 123_456)) }]);
    expect(events('request.ended')).toMatchObject([{ outcome: 'dropped', faults: ['dropAfter'] }]);
  });

  test('a request too short to be cut does not use up `times`', async () => {
    const { receiver, send, uploads } = simulatedReceiver();
    receiver.setRule({ dropAfter: 1000, times: 1 });
    for (const content of ['{}', body, body]) await send({ body: content });
    expect(uploads().map(({ state }) => state)).toEqual(['complete', 'aborted', 'complete']);
  });

  test('a later rule without `times` leaves it waiting, and an empty one clears it', async () => {
    const { receiver, send } = simulatedReceiver();
    receiver.setRule({ dropAfter: 1000, times: 2 });
    receiver.setRule({ throttle: 1_000_000 });
    expect((await send({ body })).error).toBeDefined();
    receiver.setRule({});
    expect((await send({ body })).status).toBe(200);
  });

  test('a stall shows on the curve, and the upload goes on when it is lifted', async () => {
    const { receiver, start, wait, uploads, events } = simulatedReceiver();
    receiver.setRule({ stallAfter: 5000 });
    start({ body });
    await wait(600_000);
    expect(uploads()).toEqual([]);
    receiver.setRule({});
    await wait(1);
    expect(uploads()).toMatchObject([whole]);
    expect(events('request.progress')).toMatchObject([
      { at: 100, bytes: 5000 },
      { at: 600_000, bytes: 5000, pausedMs: 600_000 },
      { at: 600_000, bytes: body.length },
    ]);
  });
});

test('going offline cuts what is open and refuses what is new', async () => {
  const { receiver, start, send, wait, uploads } = simulatedReceiver();
  const open = start({ body, end: false });
  await wait(10);
  receiver.setReachable(false);
  expect((await send()).error.code).toBe('ECONNREFUSED');
  expect(open.error.code).toBe('ECONNRESET');
  expect(uploads()).toMatchObject([{ state: 'aborted', reason: 'the device went offline' }]);
  receiver.setReachable(true);
  expect((await send()).status).toBe(200);
});

test('closing ends what is under way, and says so', async () => {
  const { receiver, start, wait, uploads, events } = simulatedReceiver();
  start({ body, end: false });
  await wait(10);
  await receiver.close();
  expect(uploads()).toMatchObject([{ state: 'aborted', bytes: body.length }]);
  expect(events('request.ended')).toMatchObject([
    { outcome: 'dropped', reason: expect.stringContaining('receiver closed') },
  ]);
});

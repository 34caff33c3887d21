import { createHash, randomBytes } from 'node:crypto';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createReceiver } from '../../src/receiver/index.ts';
import { ofType } from '../../src/timeline/events.ts';
import { RealClock } from '../../src/timeline/real-clock.ts';
import { SimulatedClock } from '../../src/timeline/simulated-clock.ts';
import { Timeline } from '../../src/timeline/timeline.ts';
import { folderWith } from '../support/folders.js';

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** A scenario's file with random content, which is in `content`. */
export function providedFile(name, bytes) {
  const content = randomBytes(bytes);
  return { name, path: join(folderWith({ file: content }), 'file'), bytes, sha256: sha256(content), content };
}

function receiverOn(clock, options) {
  const timeline = new Timeline(clock);
  const receiver = createReceiver({ timeline, ...options });
  onTestFinished(() => receiver.close());
  const events = (...types) => ofType(timeline.events, ...types);
  return { clock, timeline, receiver, events, uploads: () => events('upload.ended') };
}

/** A receiver on a loopback port, in real time. */
export async function listeningReceiver(options) {
  const rig = receiverOn(new RealClock(), options);
  const port = await rig.receiver.listen({ port: 0 });
  const until = (done) => rig.clock.waitUntil(done, 60_000);
  return { ...rig, port, until, url: `http://127.0.0.1:${port}` };
}

/** A receiver in simulated time, reached through `connect()` as the virtual device reaches it. */
export function simulatedReceiver(options) {
  const rig = receiverOn(new SimulatedClock(), options);

  /** Starts a request. The result fills with `status`, `headers`, `body`, `error` and `endedAt` as they come. */
  function start({ method = 'POST', path = '/upload', headers = {}, body, end = true } = {}) {
    const outgoing = request({ method, path, headers, createConnection: () => rig.receiver.connect() });
    const call = { outgoing, body: Buffer.alloc(0) };
    const finish = (error) => Object.assign(call, { error, endedAt: rig.clock.now() });
    outgoing.on('error', finish).on('response', (response) => {
      Object.assign(call, { status: response.statusCode, headers: response.headers });
      response.on('data', (chunk) => (call.body = Buffer.concat([call.body, chunk])));
      response.on('error', finish).on('end', finish);
    });
    if (end) outgoing.end(body);
    else outgoing.write(body);
    return call;
  }

  async function send(options) {
    const call = start(options);
    await rig.clock.waitUntil(() => call.endedAt !== undefined, 48 * 3_600_000);
    return call;
  }

  return { ...rig, start, send, wait: (ms) => rig.clock.waitUntil(() => false, ms) };
}

/** Parts are `{ name, content, filename?, type? }`. */
export function form(parts, boundary = 'test-boundary') {
  const pieces = parts.flatMap(({ name, filename, type, content }) => [
    `--${boundary}\r\nContent-Disposition: form-data; name="${name}"`,
    filename === undefined ? '' : `; filename="${filename}"`,
    type ? `\r\nContent-Type: ${type}` : '',
    '\r\n\r\n',
    content,
    '\r\n',
  ]);
  return {
    headers: { 'content-type': `multipart/form-data; boundary=${boundary}` },
    body: Buffer.concat([...pieces, `--${boundary}--\r\n`].map((piece) => Buffer.from(piece))),
  };
}

/** An HTTP server on loopback that stands for the user's backend. */
export async function backend(handler) {
  const server = createServer(handler);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { server, url: `http://127.0.0.1:${server.address().port}` };
}

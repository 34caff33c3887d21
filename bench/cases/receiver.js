import { spawn } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { cli, env, folderWith, race } from '../measure.js';

const MB = 1e6;
const block = randomBytes(MB);
const helper = (name) => new URL(`../receiver/${name}`, import.meta.url);

async function start(args) {
  const child = spawn(process.execPath, args, {
    cwd: folderWith(),
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const next = async () => JSON.parse((await lines.next()).value);
  return { url: (await next()).url, next, stop: () => child.kill('SIGINT') };
}

const startReceiver = (...flags) =>
  start(['--import', helper('report-peak.js').href, cli, 'serve', '--port', '0', '--json', ...flags]);

const blocks = (megabytes) => Array(megabytes).fill(block);

function sha256(chunks) {
  return chunks.reduce((hash, chunk) => hash.update(chunk), createHash('sha256')).digest('hex');
}

async function upload(url, content, { asForm = false } = {}) {
  const opening = '--bench-7MA4YWxkTrZu0gW\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n';
  const chunks = asForm ? [opening, ...content, '\r\n--bench-7MA4YWxkTrZu0gW--\r\n'] : content;
  const headers = {
    'content-type': asForm ? 'multipart/form-data; boundary=bench-7MA4YWxkTrZu0gW' : 'video/mp4',
    'content-length': chunks.reduce((sum, chunk) => sum + chunk.length, 0),
  };
  const began = performance.now();
  const outgoing = request(url, { method: 'POST', headers, agent: false });
  const [[response]] = await Promise.all([once(outgoing, 'response'), pipeline(chunks, outgoing)]);
  await once(response.resume(), 'end');
  return { ms: performance.now() - began };
}

async function throughput(name, baselineName, options) {
  const content = blocks(200);
  const expected = sha256(content);
  const servers = [await startReceiver(), await start([fileURLToPath(helper('bare-server.js'))])];
  const [receiver, bare] = servers.map((server) => async () => {
    const time = await upload(server.url, content, options);
    if ((await server.next()).sha256 !== expected) throw new Error(`${name}: a wrong hash`);
    return time;
  });
  const ms = await race({ receiver, bare }, 15).finally(() => servers.forEach((server) => server.stop()));
  const rate = (time) => `${(200_000 / time).toFixed(0)} MB/s`;
  const ratio = ms.bare / ms.receiver;
  return {
    name,
    measured: `${rate(ms.receiver)}, ${ratio.toFixed(2)}×`,
    baseline: `${baselineName}: ${rate(ms.bare)}`,
    target: '≥ 0.9×',
    met: ratio >= 0.9,
  };
}

async function peakAfter(work) {
  const server = await startReceiver();
  await work(server).finally(server.stop);
  for (;;) {
    const { peak } = await server.next();
    if (peak) return peak / MB;
  }
}

async function memory() {
  const small = await peakAfter(({ url }) => upload(url, blocks(200)));
  const large = await peakAfter(({ url }) => upload(url, blocks(2000)));
  return {
    name: 'Receiver: peak memory, 2 GB upload',
    measured: `${large.toFixed(0)} MB`,
    baseline: `200 MB upload: ${small.toFixed(0)} MB`,
    target: '< 150 MB, and within 10%',
    met: large < 150 && large <= small * 1.1,
  };
}

async function concurrency() {
  const contents = Array.from({ length: 200 }, () => [randomBytes(100), ...blocks(2)]);
  let right = 0;
  const peak = await peakAfter(async ({ url, next }) => {
    const check = async () => {
      for (let left = contents.length; left > 0; left--) {
        const { path, state, sha256: hash } = await next();
        if (state === 'complete' && hash === sha256(contents[path.slice(1)])) right++;
      }
    };
    await Promise.all([
      check(),
      ...contents.map((content, i) => upload(`${url}/${i}`, content, { asForm: i % 2 === 0 })),
    ]);
  });
  return {
    name: 'Receiver: 200 uploads of 2 MB at once',
    measured: `${right} right hashes, ${peak.toFixed(0)} MB`,
    target: '200, < 150 MB',
    met: right === 200 && peak < 150,
  };
}

async function throttle() {
  const server = await startReceiver('--throttle', '2MB/s');
  const { ms } = await upload(server.url, blocks(10)).finally(server.stop);
  const rate = 10_000 / ms;
  return {
    name: 'Receiver: throttle of 2 MB/s',
    measured: `${rate.toFixed(3)} MB/s`,
    target: 'within 5%',
    met: Math.abs(rate / 2 - 1) <= 0.05,
  };
}

export default async function receiver() {
  return [
    await throughput('Receiver: raw upload', 'a server that only hashes'),
    await throughput('Receiver: multipart upload', 'bare busboy, hashing', { asForm: true }),
    await memory(),
    await concurrency(),
    await throttle(),
  ];
}

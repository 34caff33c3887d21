// The baseline: a server that does nothing but hash, with busboy for a form. It prints what `rnbg serve --json` does.
import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import busboy from 'busboy';

function hash(stream, then) {
  const digest = createHash('sha256');
  stream.on('data', (chunk) => digest.update(chunk));
  stream.on('end', () => {
    console.log(JSON.stringify({ type: 'upload', sha256: digest.digest('hex'), state: 'complete' }));
    then?.();
  });
}

const server = createServer((request, response) => {
  const answer = () => response.end('{}');
  if (!request.headers['content-type'].startsWith('multipart/')) return hash(request, answer);
  request.pipe(
    busboy({ headers: request.headers })
      .on('file', (_name, file) => hash(file))
      .on('close', answer),
  );
});
server.listen(0, '127.0.0.1', () => {
  console.log(JSON.stringify({ type: 'listening', url: `http://127.0.0.1:${server.address().port}` }));
});

import BlobUtil from 'react-native-blob-util';
import RNFetchBlob from 'rn-fetch-blob';
import { attempt, ENDPOINT } from './register.js';

const DOWNLOAD = 'https://cdn.example.com/files/video.mp4';

const withLibrary =
  (work) =>
  ({ library, ...params }) => {
    const blob = library === 'rn-fetch-blob' ? RNFetchBlob : BlobUtil;
    const folder = blob.fs.dirs.DocumentDir;
    return work({ blob, fs: blob.fs, folder, video: `${folder}/video.mp4`, ...params });
  };

export const bodies = withLibrary(async ({ blob, fs, video }) => {
  const base64 = await fs.readFile(video, 'base64');
  const send = (path, headers, body) =>
    attempt(
      async () => (await blob.fetch('POST', `https://api.example.com${path}`, headers, body)).info().status,
    );
  const part = (data) => [
    { name: 'album', data: 'holiday' },
    { name: 'video', filename: 'a.mp4', data },
  ];
  await send('/wrapped', {}, blob.wrap(video));
  await send('/chunked', { 'Transfer-Encoding': 'chunked' }, blob.wrap(video));
  await send('/octet', { 'Content-Type': 'application/octet-stream' }, base64);
  await send('/marked', { 'Content-Type': 'video/mp4;BASE64' }, base64);
  await send('/text', { 'Content-Type': 'image/jpeg' }, base64);
  await send('/form', { 'Content-Type': 'multipart/form-data' }, part(blob.wrap(video)));
  await send('/form-base64', {}, part(base64));
  await send('/prefixed', {}, blob.wrap(`file://${video}`));
  await fs.cp(video, `${video} copy`);
  await send('/spaced', {}, blob.wrap(`${video} copy`));
  await send('/missing', {}, blob.wrap(`${video}.gone`));
  return send('/form-missing', {}, part(blob.wrap(`${video}.lost`)));
});

export const cancel = withLibrary(async ({ blob, video }) => {
  const task = blob.fetch('PUT', ENDPOINT, {}, blob.wrap(video));
  task.uploadProgress((written, total) => written / total > 0.5 && task.cancel());
  await task;
});

export const upload = withLibrary(async ({ blob, video, wifiOnly, timeout }) => {
  return (await blob.config({ wifiOnly, timeout }).fetch('PUT', ENDPOINT, {}, blob.wrap(video))).json();
});

export const download = withLibrary(async ({ blob, fs }) => {
  let last;
  const config = { fileCache: true, appendExt: 'mp4', session: 'videos', key: 'one' };
  const response = await blob
    .config(config)
    .fetch('GET', DOWNLOAD)
    .progress((written) => (last = Number(written)));
  const hash = await fs.hash(response.path(), 'sha256');
  const cached =
    (await blob.config({ ...config, session: undefined }).fetch('GET', DOWNLOAD)).path() === response.path();
  await blob.session('videos').dispose();
  const inMemory = (await blob.fetch('GET', DOWNLOAD)).base64().length;
  return { last, hash, cached, inMemory, left: await fs.exists(response.path()) };
});

const managedPath = (fs) => `${fs.dirs.DownloadDir}/managed.mp4`;

export const managed = withLibrary(async ({ blob, fs, folder, inPrivate }) => {
  const addAndroidDownloads = {
    useDownloadManager: true,
    path: inPrivate ? `${folder}/a.mp4` : managedPath(fs),
  };
  return (await blob.config({ addAndroidDownloads }).fetch('GET', DOWNLOAD)).path();
});

export const managedHash = withLibrary(({ fs }) => fs.hash(managedPath(fs), 'sha256'));

export const files = withLibrary(async ({ fs, folder, video }) => {
  const at = (name) => `${folder}/notes/${name}`;
  await fs.mkdir(at(''));
  await fs.createFile(at('a'), 'né', 'utf8');
  await fs.appendFile(at('a'), 'IQ==', 'base64');
  await fs.appendFile(at('a'), [63], 'ascii');
  await fs.cp(at('a'), at('b'));
  await fs.mv(at('b'), at('c'));
  await fs.slice(at('c'), at('d'), 1, 3);
  await fs.writeFile(at('e'), at('d'), 'uri');
  await fs.unlink(at('d'));
  const writer = await fs.writeStream(at('copy'), 'base64');
  const reader = await fs.readStream(video, 'base64', 30_000);
  await new Promise((resolve, reject) => {
    reader.open();
    reader.onData((chunk) => writer.write(chunk));
    reader.onError(reject);
    reader.onEnd(resolve);
  });
  await writer.close();
  return {
    names: (await fs.ls(at(''))).sort(),
    texts: [await fs.readFile(at('c'), 'utf8'), await fs.readFile(at('e'), 'utf8')],
    kinds: [await fs.isDir(at('')), (await fs.stat(at('a'))).size, (await fs.lstat(at(''))).length],
    copy: await fs.hash(at('copy'), 'md5'),
    errors: [
      await attempt(() => fs.createFile(at('a'), '', 'utf8')),
      await attempt(() => fs.readFile(at('nothing'), 'utf8')),
      await attempt(() => fs.readFile(at(''), 'utf8')),
      await attempt(() => fs.ls(at('a'))),
      await attempt(() => fs.hash(at('a'), 'crc')),
    ].map((text) => text.split(':')[0]),
  };
});

export const outside = withLibrary(async ({ blob, fs, folder, video, target }) => {
  const results = [];
  for (const path of [target, `${folder}${'/..'.repeat(12)}${target}`]) {
    const actions = [
      () => fs.readFile(path, 'utf8'),
      () => fs.writeFile(path, 'changed', 'utf8'),
      () => fs.writeStream(path, 'utf8'),
      () => fs.cp(path, `${folder}/taken`),
      () => fs.mv(video, path),
      () => fs.unlink(path),
      () => blob.config({ path }).fetch('GET', DOWNLOAD),
    ];
    for (const action of actions)
      results.push(
        await action().then(
          () => 'done',
          () => 'refused',
        ),
      );
    await blob.fetch('PUT', ENDPOINT, {}, blob.wrap(path));
  }
  return results;
});

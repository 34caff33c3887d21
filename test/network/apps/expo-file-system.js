import { requireNativeModule } from 'expo';
import { Directory, File, Paths } from 'expo-file-system';
import * as Legacy from 'expo-file-system/legacy';
import { attempt, ENDPOINT } from './register.js';

const DOWNLOAD = 'https://cdn.example.com/files/video.mp4';
const video = new File(Paths.document, 'video.mp4');
const form = { uploadType: 1, fieldName: 'video', parameters: { album: 'holiday' } };

export async function legacyFiles() {
  const at = (name) => `${Legacy.cacheDirectory}my%20notes/${name}`;
  await Legacy.makeDirectoryAsync(at('deep'), { intermediates: true });
  await Legacy.writeAsStringAsync(at('a'), 'né');
  await Legacy.writeAsStringAsync(at('a'), 'IQ==', { encoding: 'base64', append: true });
  await Legacy.copyAsync({ from: at('a'), to: at('b') });
  await Legacy.moveAsync({ from: at('b'), to: at('c') });
  await Legacy.deleteAsync(at('a'));
  await Legacy.deleteAsync(at('a'), { idempotent: true });
  return {
    names: (await Legacy.readDirectoryAsync(at(''))).sort(),
    text: await Legacy.readAsStringAsync(at('c')),
    range: await Legacy.readAsStringAsync(at('c'), { encoding: 'base64', position: 3, length: 1 }),
    info: await Legacy.getInfoAsync(video.uri, { md5: true }),
    gone: (await Legacy.getInfoAsync(at('a'))).exists,
    error: await attempt(() => Legacy.writeAsStringAsync(at('no/folder'), '')),
  };
}

export async function files() {
  const notes = new Directory(Paths.cache, 'my notes');
  notes.create();
  const file = notes.createFile('a.txt', 'text/plain');
  await file.write('né');
  file.writeSync(new Uint8Array([33]), { append: true });
  await file.copy(new File(notes, 'b.txt'));
  file.rename('c.txt');
  await file.move(notes.createDirectory('deep'));
  const handle = file.open();
  handle.offset = 3;
  handle.writeBytesSync(new Uint8Array([63]));
  handle.close();
  return {
    names: notes
      .list()
      .map((entry) => [entry.name, entry instanceof Directory])
      .sort(),
    file: [file.uri.split('/').slice(-3).join('/'), await file.text(), file.size, file.type, notes.size],
    slice: [...(await video.slice(10, 13).bytes())],
    digest: await video.digest('SHA-256'),
    errors: [await attempt(() => notes.create()), await attempt(() => new File(notes, 'x').delete())],
  };
}

export async function handles() {
  class FileBefore58 extends requireNativeModule('FileSystem').FileSystemFile {}
  const [old, current] = [new FileBefore58(video.uri), video].map((file) => file.open().readBytes(4));
  return [[...old], current instanceof Promise && [...(await current)]];
}

export async function outside({ target }) {
  const file = new File(target);
  const actions = [
    () => file.text(),
    () => file.write('changed'),
    () => file.delete(),
    () => file.open(),
    () => file.upload(ENDPOINT),
    () => video.copy(file, { overwrite: true }),
    () => File.downloadFileAsync(DOWNLOAD, file, { idempotent: true }),
    () => Legacy.readAsStringAsync(target),
    () => Legacy.writeAsStringAsync(target, 'changed'),
    () => Legacy.deleteAsync(target),
    () => Legacy.uploadAsync(ENDPOINT, target),
    () => Legacy.downloadAsync(DOWNLOAD, target),
  ];
  const done = [];
  for (const action of actions) await attempt(async () => (await action(), done.push(String(action))));
  return { done, exists: file.exists };
}

export async function uploads() {
  const progress = [];
  const task = Legacy.createUploadTask(ENDPOINT, video.uri, form, ({ totalBytesSent }) =>
    progress.push(totalBytesSent),
  );
  return {
    legacy: (await task.uploadAsync()).status,
    progress: progress.at(-1) > video.size,
    current: await video.upload(ENDPOINT, { uploadType: 1 }),
    missing: await attempt(() => new File(Paths.document, 'gone').upload(ENDPOINT)),
  };
}

export async function cancel() {
  const legacy = Legacy.createUploadTask(ENDPOINT, video.uri, {}, () => legacy.cancelAsync());
  const current = video.createUploadTask(ENDPOINT, { onProgress: () => current.cancel() });
  return [await legacy.uploadAsync(), await attempt(() => current.uploadAsync())];
}

export async function downloads() {
  const saved = await File.downloadFileAsync(DOWNLOAD, Paths.cache);
  const again = await attempt(() => File.downloadFileAsync(DOWNLOAD, Paths.cache));
  const task = File.createDownloadTask(DOWNLOAD, new File(Paths.cache, 'paused'), {
    onProgress: () => task.response.status === 200 && task.state === 'active' && task.pause(),
  });
  const paused = await task.downloadAsync();
  const resumed = await task.resumeAsync();
  const legacy = await Legacy.downloadAsync(DOWNLOAD, `${Legacy.cacheDirectory}legacy`, { md5: true });
  return { name: saved.name, again, paused, hashes: [saved.md5, resumed.md5, legacy.md5] };
}

export const downloadCopy = () => Legacy.downloadAsync(DOWNLOAD, `${Legacy.documentDirectory}copy.mp4`);
export const hasCopy = () => new File(Paths.document, 'copy.mp4').exists;
export const refusedDownload = () => File.downloadFileAsync(DOWNLOAD, Paths.cache);

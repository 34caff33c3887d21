import * as FileSystem from 'expo-file-system/legacy';
import { log } from './log';
import type { Params } from './params';

const CONTENT_TYPE = 'application/octet-stream';

async function sendInBackground(url: string, uri: string, { uploadAs }: Params): Promise<number> {
  const { status } = await FileSystem.uploadAsync(url, uri, {
    sessionType: FileSystem.FileSystemSessionType.BACKGROUND,
    ...(uploadAs === 'raw'
      ? { headers: { 'Content-Type': CONTENT_TYPE } }
      : {
          uploadType: FileSystem.FileSystemUploadType.MULTIPART,
          fieldName: 'file',
          mimeType: CONTENT_TYPE,
          parameters: { source: 'harness' },
        }),
  });
  return status;
}

/** XMLHttpRequest, because fetch settles through a timer, which Android freezes in the background. */
function sendFromProcess(
  url: string,
  uri: string,
  { uploadAs, file }: Params,
  signal?: AbortSignal,
): Promise<number> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) throw new Error('cancelled');
    const request = new XMLHttpRequest();
    request.onload = () => resolve(request.status);
    request.onerror = () => reject(new Error(request.responseText || 'network error'));
    request.ontimeout = () => reject(new Error('timed out'));
    request.onabort = () => reject(new Error('cancelled'));
    signal?.addEventListener('abort', () => request.abort());
    request.open('POST', url);
    // React Native reads `{ uri }` as a file, which the DOM's types do not know.
    const content = { uri, name: file, type: CONTENT_TYPE } as unknown as Blob;
    if (uploadAs === 'raw') {
      request.setRequestHeader('Content-Type', CONTENT_TYPE);
      request.send(content);
    } else {
      const form = new FormData();
      form.append('source', 'harness');
      form.append('file', content);
      request.send(form);
    }
  });
}

/** Never rejects: the outcome is logged. */
export async function upload(params: Params, way: Params['uploadWith'], signal?: AbortSignal): Promise<void> {
  const { file } = params;
  const url = `${params.receiverUrl}/upload`;
  const uri = `${FileSystem.documentDirectory}${file.split('/').map(encodeURIComponent).join('/')}`;
  log('upload-started', { file });
  try {
    if (!(await FileSystem.getInfoAsync(uri)).exists) throw new Error('no such file');
    const send = way === 'background' ? sendInBackground : sendFromProcess;
    log('upload-finished', { file, status: await send(url, uri, params, signal) });
  } catch (error) {
    log('upload-failed', { file, error: error instanceof Error ? error.message : String(error) });
  }
}

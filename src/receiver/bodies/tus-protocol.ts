import type { Readable } from 'node:stream';
import { DataStore, ERRORS, Server, Upload, type Locker } from '@tus/server';
import type { Answer } from '../answers/answer.js';
import type { RequestHead } from '../request-head.js';
import type { ResumableUpload } from './resumable.js';

/** An upload as the request found it. */
interface Found {
  resumable: ResumableUpload;
  offset: number;
  size?: number;
}

/** Keeps no bytes: they were hashed as they arrived, and it reports how far that got. */
class HashedStore extends DataStore {
  override extensions = ['creation', 'creation-with-upload', 'creation-defer-length', 'termination'];

  constructor(private readonly found?: Found) {
    super();
  }

  override async getUpload(id: string): Promise<Upload> {
    if (!this.found) throw ERRORS.FILE_NOT_FOUND;
    const { resumable, offset, size } = this.found;
    const { fields } = resumable.upload;
    return new Upload({ id, offset, size, metadata: Object.keys(fields).length > 0 ? fields : undefined });
  }

  override async write(emptyBody: Readable): Promise<number> {
    await emptyBody.toArray();
    return this.found?.resumable.offset ?? 0;
  }

  override async remove(): Promise<void> {
    if (!this.found) throw ERRORS.FILE_NOT_FOUND;
  }
}

// The default locker runs on real timers, and ResumableUpload already lets one request write at a time.
const noLocks: Locker = { newLock: () => ({ lock: async () => {}, unlock: async () => {} }) };

export async function answerTus(request: RequestHead, found?: Found): Promise<Answer> {
  const server = new Server({
    path: '/',
    datastore: new HashedStore(found),
    locker: noLocks,
    namingFunction: () => `tus-${request.id}`,
    getFileIdFromRequest: () => request.path,
    generateUrl: (_request, { id }) => `${request.origin}${request.path.replace(/\/$/, '')}/${id}`,
  });
  const headers = Object.entries(request.headers).map(([name, value]): [string, string] => [
    name,
    String(value),
  ]);
  const response = await server.handleWeb(
    new Request('http://receiver/', { method: request.method, headers }),
  );
  const body = await response.text();
  return {
    status: response.status,
    headers: Object.fromEntries(response.headers),
    body,
    reason: response.ok ? undefined : `${body.trim()} (tus status ${response.status})`,
  };
}

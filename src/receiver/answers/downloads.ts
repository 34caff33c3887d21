import { extname } from 'node:path';
import { fileChunks } from '../file-chunks.js';
import { matchesPath } from '../path-pattern.js';
import { headerOf, type RequestHead } from '../request-head.js';
import type { ProvidedFile } from '../types.js';
import { jsonAnswer, type Answer } from './answer.js';

const TYPES: Record<string, string> = {
  '.jpeg': 'image/jpeg',
  '.jpg': 'image/jpeg',
  '.json': 'application/json',
  '.mp3': 'audio/mpeg',
  '.mp4': 'video/mp4',
  '.pdf': 'application/pdf',
  '.png': 'image/png',
  '.txt': 'text/plain',
  '.zip': 'application/zip',
};

/** Undefined for a header that is to be ignored, as RFC 9110 section 14.2 allows for several ranges. */
function parseRange(header: string, size: number): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(header.trim()) ?? [];
  if (!first) return last ? { start: Math.max(size - Number(last), 0), end: size } : undefined;
  if (last && Number(last) < Number(first)) return undefined;
  return { start: Number(first), end: last ? Math.min(Number(last) + 1, size) : size };
}

/** The file whose name the path ends in. The path only picks from the list, and never reaches the disk. */
export function downloadAnswer(request: RequestHead, files: readonly ProvidedFile[]): Answer | undefined {
  if (request.method !== 'GET' && request.method !== 'HEAD') return undefined;
  const [file] = files
    .filter(({ name }) => matchesPath(`*/${name}`, request.path))
    .sort((one, other) => other.name.length - one.name.length);
  if (!file) return undefined;

  const etag = `"${file.sha256}"`;
  const isSameFile = (headerOf(request, 'if-range') ?? etag) === etag;
  const range = isSameFile ? parseRange(request.headers.range ?? '', file.bytes) : undefined;
  const { start, end } = range ?? { start: 0, end: file.bytes };
  if (range && start >= end) return jsonAnswer(416, {}, { 'content-range': `bytes */${file.bytes}` });
  return {
    status: range ? 206 : 200,
    headers: {
      'content-type': TYPES[extname(file.name).toLowerCase()] ?? 'application/octet-stream',
      'content-length': end - start,
      'accept-ranges': 'bytes',
      etag,
      ...(range && { 'content-range': `bytes ${start}-${end - 1}/${file.bytes}` }),
    },
    body: request.method === 'HEAD' ? [] : fileChunks(file.path, start, end),
  };
}

import { validateHeaderName, validateHeaderValue } from 'node:http';
import type { Platform } from '../../../timeline/vocabulary.js';
import type { Body } from './body.js';
import type { Carrier } from './carriers.js';
import { OCTET_STREAM } from './mime.js';

/** In milliseconds of device time; 0 or absent means none. */
export interface Timeouts {
  /** The longest silence while the answer is awaited or read. */
  read?: number;
  /** The longest time in which none of the body is taken. */
  write?: number;
  /** For the whole transfer. */
  call?: number;
}

export function idleTimeouts(ms: number): Timeouts {
  return { read: ms, write: ms };
}

/** What a library asks the network for. */
export interface TransferRequest {
  /** The API or library that the app used, for the timeline. */
  via: string;
  carrier: Carrier;
  method: string;
  url: string;
  /** Lower-case names. */
  headers: Record<string, string>;
  body?: Body;
  chunked?: boolean;
  timeouts?: Timeouts;
  followRedirects?: boolean;
  wifiOnly?: boolean;
  /** Whether the app's cookie jar takes part. */
  cookies?: boolean;
}

/** One request on the wire. */
export interface Message {
  method: string;
  url: URL;
  headers: Record<string, string>;
  body?: Body;
  chunked?: boolean;
}

const USER_AGENTS = { android: 'okhttp/4.9.2', ios: 'CFNetwork/3826.500.131 Darwin/24.5.0' };
const NEEDS_BODY = new Set(['POST', 'PUT', 'PATCH']);

export function parseHttpUrl(text: string, base?: URL): URL | undefined {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  return url?.protocol === 'http:' || url?.protocol === 'https:' ? url : undefined;
}

/** Adds what the OS's HTTP client adds. Throws for what that would refuse. */
export function messageOfRequest(request: TransferRequest, platform: Platform): Message {
  const url = parseHttpUrl(request.url);
  if (!url) {
    throw new Error(platform === 'android' ? "Expected URL scheme 'http' or 'https'" : 'unsupported URL');
  }
  const method = request.method.toUpperCase();
  if (!/^[A-Z-]+$/.test(method)) throw new Error(`Unexpected HTTP method: ${method}`);
  const { 'content-length': _length, 'transfer-encoding': _encoding, ...given } = request.headers;
  const headers = wireHeaders({ 'user-agent': USER_AGENTS[platform], ...given });
  if (platform === 'ios' && request.body?.length) {
    // URLSession's own defaults, for a task with data and for one that uploads a file.
    headers['content-type'] ??= request.body.every((piece) => Buffer.isBuffer(piece))
      ? 'application/x-www-form-urlencoded'
      : OCTET_STREAM;
  }
  const body = request.body ?? (NEEDS_BODY.has(method) ? [] : undefined);
  return { method, url, headers, body, chunked: request.chunked };
}

/** Node writes header text as Latin-1, where phones write UTF-8. */
export function wireHeaders(headers: Record<string, string>): Record<string, string> {
  const entries = Object.entries(headers).map(([name, text]): [string, string] => {
    const value = Buffer.from(text).toString('latin1');
    validateHeaderName(name);
    validateHeaderValue(name, value);
    return [name, value];
  });
  return Object.fromEntries(entries);
}

/** The request that a redirect asks for, if the answer is one. It goes to the receiver like any other. */
export function redirected(message: Message, status: number, location?: string): Message | undefined {
  const url = location && [301, 302, 303, 307, 308].includes(status) && parseHttpUrl(location, message.url);
  if (!url) return undefined;
  const headers = { ...message.headers };
  if (url.origin !== message.url.origin) {
    delete headers.authorization;
    delete headers.host;
  }
  if (status >= 307 || message.method === 'HEAD') return { ...message, url, headers };
  delete headers['content-type'];
  return { method: 'GET', url, headers };
}

import { appendFileSync, writeFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { gunzipSync } from 'node:zlib';

export interface ResponseHead {
  status: number;
  /** Names as the server spelled them; repeated headers are joined. */
  headers: Record<string, string>;
  contentType?: string;
  /** The declared length of the body, or -1. */
  size: number;
  /** Every URL that was asked for; the last one answered. */
  urls: string[];
}

export function headOf(response: IncomingMessage, urls: string[]): ResponseHead {
  const names = response.rawHeaders.filter((_, index) => index % 2 === 0);
  const spelled = Object.entries(response.headersDistinct).map(([name, values = []]): [string, string] => [
    names.find((raw) => raw.toLowerCase() === name) ?? name,
    values.join(', '),
  ]);
  return {
    status: response.statusCode ?? 0,
    headers: Object.fromEntries(spelled),
    contentType: response.headers['content-type'],
    size: Number(response.headers['content-length'] ?? -1),
    urls,
  };
}

export function headerOf({ headers }: ResponseHead, name: string): string | undefined {
  return Object.entries(headers).find(([key]) => key.toLowerCase() === name)?.[1];
}

export function isSuccess({ status }: ResponseHead): boolean {
  return status >= 200 && status < 300;
}

/** Takes the body of one answer. An error that it throws fails the transfer. */
export interface Sink {
  write(chunk: Buffer): void;
  end?(): void;
}

/** Writes to a file of this machine as the bytes come. */
export function fileSink(file: string, { append = false } = {}): Sink {
  writeFileSync(file, '', { flag: append ? 'a' : 'w' });
  return { write: (chunk) => appendFileSync(file, chunk) };
}

/** Both systems unpack gzip for the app. It is done in one piece, since zlib's streams would leave device time. */
export function decoding(head: ResponseHead, sink: Sink): Sink {
  if (headerOf(head, 'content-encoding')?.toLowerCase() !== 'gzip') return sink;
  const chunks: Buffer[] = [];
  return {
    write: (chunk) => void chunks.push(chunk),
    end() {
      if (chunks.length > 0) sink.write(gunzipSync(Buffer.concat(chunks)));
      sink.end?.();
    },
  };
}

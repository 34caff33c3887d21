import { textBody, type Body } from './body.js';

export interface Part {
  name: string;
  filename?: string;
  contentType?: string;
  body: Body;
}

/** Names go in as they are: escaping is up to each library, and most do none. */
export function multipartBody(boundary: string, parts: readonly Part[]): Body {
  const encoded = parts.flatMap(({ name, filename, contentType, body }) => {
    const file = filename === undefined ? '' : `; filename="${filename}"`;
    const type = contentType ? `Content-Type: ${contentType}\r\n` : '';
    const head = `--${boundary}\r\nContent-Disposition: form-data; name="${name}"${file}\r\n${type}\r\n`;
    return [...textBody(head), ...body, ...textBody('\r\n')];
  });
  return [...encoded, ...textBody(`--${boundary}--\r\n`)];
}

export function multipartType(boundary: string, type = 'multipart/form-data'): string {
  return `${type}; boundary=${boundary}`;
}

export function textParts(fields: Record<string, string>): Part[] {
  return Object.entries(fields).map(([name, value]) => ({ name, body: textBody(value) }));
}

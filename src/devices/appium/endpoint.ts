import { UsageError } from '../../errors.js';
import type { AppiumSettings } from '../device.js';

const SECRET_NAME = /key|token|secret|passw|credential|auth|user(?:name)?$/i;
/** Some clouds put the token into the path. */
const TOKEN_LIKE = /^.{16,}$/;

export interface Endpoint {
  /** All of the URL that may be printed. */
  origin: string;
  host: string;
  /** For webdriverio's `remote`. */
  connection: Record<string, unknown>;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

const credentialsOf = ({ username, password }: URL): string =>
  Buffer.from(`${decoded(username)}:${decoded(password)}`).toString('base64');

export function parseEndpoint(given: string): Endpoint {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  // An @ after the host means that a / or # in the password cut the URL short, so the "host" is a part of the secret.
  if (
    !url ||
    !/^https?:$/.test(url.protocol) ||
    `${url.pathname}${url.hash}`.includes('@') ||
    /^\?[^=]*@/.test(url.search)
  ) {
    throw new UsageError('The Appium URL is not an http:// or https:// URL.', {
      hint: 'Write it as http://host:4723 or https://user:key@host/wd/hub, with any / # ? or @ in the key percent-encoded.',
    });
  }
  const protocol = url.protocol.slice(0, -1);
  return {
    origin: url.origin,
    host: url.host,
    connection: {
      protocol,
      hostname: url.hostname,
      port: Number(url.port || (protocol === 'https' ? 443 : 80)),
      path: url.pathname,
      queryParams: Object.fromEntries(url.searchParams),
      // webdriverio sends its `user` and `key` with the first request only, and a Grid wants them with each.
      headers: url.username || url.password ? { Authorization: `Basic ${credentialsOf(url)}` } : {},
    },
  };
}

function secretsInUrl(text: string): string[] {
  if (!/^https?:/i.test(text) || !URL.canParse(text)) return [];
  const url = new URL(text);
  const parts = [
    url.username,
    url.password,
    ...url.pathname.split('/').filter((part) => TOKEN_LIKE.test(part)),
  ];
  return [...parts, ...parts.map(decoded), ...url.searchParams.values(), credentialsOf(url)];
}

function secretsIn(value: unknown, isSecret = false): string[] {
  if (typeof value === 'object' && value !== null)
    return Object.entries(value).flatMap(([name, inner]) =>
      secretsIn(inner, isSecret || SECRET_NAME.test(name)),
    );
  if (typeof value !== 'string' && typeof value !== 'number') return [];
  return isSecret ? [String(value)] : secretsInUrl(String(value));
}

/** Returns the function that takes the credentials out of what a server said: many repeat the request in an error. */
export function scrubberFor({ url = '', capabilities }: AppiumSettings): (text: string) => string {
  const patterns = [...secretsInUrl(url), ...secretsIn(capabilities)]
    .filter(Boolean)
    .flatMap((secret) => [secret, encodeURIComponent(secret), JSON.stringify(secret).slice(1, -1)])
    .sort((a, b) => b.length - a.length)
    .map((secret) => {
      const literal = secret.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
      // A short one, such as the user "ci", is also a part of ordinary words.
      return secret.length < 6 ? `(?<![a-zA-Z\\d])${literal}(?![a-zA-Z\\d])` : literal;
    });
  const pattern = new RegExp(patterns.join('|') || '(?!)', 'g');
  return (text) => text.replace(pattern, '***');
}

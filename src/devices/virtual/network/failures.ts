import type { Platform } from '../../../timeline/vocabulary.js';

/** Why a transfer got no answer, or only a part of one. */
export type FailureKind =
  | 'offline'
  | 'networkLost'
  | 'suspended'
  | 'reset'
  | 'timeout'
  | 'deadline'
  | 'redirects'
  | 'file'
  | 'cancelled';

export interface Failure {
  kind: FailureKind;
  /** What the OS's HTTP client tells the app. */
  message: string;
}

const LOST = 'The network connection was lost.';
const TIMED_OUT = 'The request timed out.';

/** The messages of OkHttp's exceptions and of NSURLErrorDomain, and the cause for the timeline where they hide it. */
const WORDING: Record<FailureKind, Record<Platform, string> & { cause?: string }> = {
  offline: {
    android: 'Unable to resolve host "<host>": No address associated with hostname',
    ios: 'The Internet connection appears to be offline.',
    cause: 'the app had no network',
  },
  networkLost: { android: 'Software caused connection abort', ios: LOST, cause: 'the app lost its network' },
  suspended: { android: 'Software caused connection abort', ios: LOST, cause: 'the app was suspended' },
  reset: { android: 'Connection reset', ios: LOST },
  timeout: { android: 'timeout', ios: TIMED_OUT },
  deadline: { android: 'timeout', ios: TIMED_OUT },
  redirects: { android: 'Too many follow-up requests: 21', ios: 'too many HTTP redirects' },
  file: { android: 'open failed: ENOENT (No such file or directory)', ios: 'Cannot open file' },
  cancelled: { android: 'Canceled', ios: 'cancelled' },
};

export function failureOf(kind: FailureKind, platform: Platform, url: URL): Failure {
  return { kind, message: WORDING[kind][platform].replace('<host>', url.hostname) };
}

export function describeFailure({ kind, message }: Failure): string {
  const { cause } = WORDING[kind];
  return cause ? `${message.replace(/\.$/, '')} (${cause})` : message;
}

export function isTimeout({ kind }: Failure): boolean {
  return kind === 'timeout' || kind === 'deadline';
}

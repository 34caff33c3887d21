import type { TimelineEvent } from '../../timeline/events.js';
import type { Call } from '../evidence/calls.js';
import { duplicateSets, idempotencyKey } from '../evidence/duplicates.js';
import type { Evidence } from '../evidence/index.js';
import { wasLeftOpen } from '../evidence/left-open.js';
import { isUnaccountedFor, wasExpiredOnPurpose } from '../evidence/losses.js';
import { isComplete, lacksBytes, type Transfer } from '../evidence/transfers.js';
import { isFile } from '../evidence/uploads.js';
import type { Diagnosis, Rule } from '../rule.js';
import { adviceFor, sentence, timeOf } from '../wording.js';

const ADVICE = [
  [
    /signed URL expired/,
    'Ask for the signed URL right before the upload, and for a new one when it is refused.',
  ],
  [/text field/, 'Send a file as a file part, { uri, name, type }, and not as text.'],
  [/signed/, 'Send a PUT to the signed URL exactly as it was given.'],
  [
    /content-type|multipart !=/i,
    'Give the body and each file part a type, and leave the Content-Type of a form to the library.',
  ],
  [
    /FormDataPart/,
    "Expo's fetch takes no { uri } parts: append a File from expo-file-system, or use XMLHttpRequest.",
  ],
  [
    /Unrecognized FormData part/,
    'Append a file as { uri, name, type }: a Blob is no file part in React Native.',
  ],
  [
    /Unsupported scheme|Cannot read file at \//,
    'react-native-background-upload takes a bare path on Android, and a file:// URL on iOS.',
  ],
  [
    /retrieve file|(not|n't) exist|no such file|ENOENT|be opened|read file|create request body/i,
    'Check the path of the file, and that it is still there when the request starts.',
  ],
  [
    /suspended/,
    'Make the request inside a background task that waits for it, or hand it to a background uploader.',
  ],
  [/offline|Doze|Data Saver/, 'Require a network for the task, and try again when the request fails.'],
  [/timed? ?out/i, 'Give the request a longer timeout, and retry it with an idempotency key.'],
  [
    /answered 40[13]/,
    'Refresh the credentials inside the task, since they may have expired while the app was away.',
  ],
] as const;

function diagnosis(route: string, event: TimelineEvent, cause: string): Diagnosis {
  return {
    at: event.at,
    subject: route,
    message: `${route} failed ${timeOf(event)}: ${sentence(cause)} No later attempt succeeded.`,
    hint:
      adviceFor(cause, ADVICE) ??
      'Check the status and catch the error, then retry, now or in the next run of the task.',
  };
}

function circumstance({ opened, closed }: Call, evidence: Evidence): string {
  if (evidence.between('app.state', opened, closed).some(({ state }) => state === 'suspended')) {
    return closed?.error?.includes('suspended') ? '' : ' (the app was suspended)';
  }
  const changes = evidence.of('device.conditions').filter((event) => evidence.precedes(event, closed));
  const { network, doze, dataSaver } = Object.assign(
    {},
    ...changes.map(({ conditions }) => conditions),
  ) as Record<string, unknown>;
  if (network === 'offline') return ' (the device was offline)';
  if (doze) return ' (the device was in Doze)';
  return dataSaver && network === 'metered' ? ' (Data Saver was on)' : '';
}

function whyTransferFailed({ ended, uploads, rejected }: Transfer): string | undefined {
  if (!ended || (ended.status ?? 0) < 400) return undefined;
  const refused = uploads.find((upload) => !isComplete(upload));
  return (
    rejected?.reason ??
    (refused?.type === 'upload.ended' ? refused.reason : undefined) ??
    `the receiver answered ${ended.status}`
  );
}

/** What the receiver can tell by itself. A cut upload is left to `upload-truncated` and `upload-stalled`. */
function fromReceiver(transfer: Transfer, evidence: Evidence): Diagnosis[] {
  const { route, started, ended, call, rejected } = transfer;
  // A client asks with HEAD whether something is there, and no is an answer.
  if (!ended || started.method === 'HEAD' || rejected?.kind === 'multipart') return [];
  if (askedBeforeSending(transfer, evidence)) return [];
  const wasCut =
    !call && ended.outcome === 'dropped' && (!lacksBytes(transfer) || transfer.uploads.length === 0);
  const cause = whyTransferFailed(transfer) ?? (wasCut ? ended.reason : undefined);
  return cause && isUnaccountedFor(transfer, evidence) ? [diagnosis(route, ended, cause)] : [];
}

/** The file is on the server, and the app has done what `upload-duplicated` asks: it sent a key, or sent it once. */
function onlyAnswerWasLate({ uploads, call }: Transfer): boolean {
  const sendsOnce = call?.opened.via === 'react-native-background-upload';
  return (
    /time/i.test(call?.closed?.error ?? '') &&
    uploads.some(
      (upload) => isComplete(upload) && isFile(upload) && (sendsOnce || idempotencyKey(upload) !== undefined),
    )
  );
}

/** An app asks whether the server has something, and sends it when the answer is no. */
function askedBeforeSending({ started, ended }: Transfer, evidence: Evidence): boolean {
  return (
    started.method === 'GET' &&
    ended?.status === 404 &&
    evidence.between('upload.ended', ended).some((upload) => isComplete(upload) && isFile(upload))
  );
}

/** One of a series of GETs was cut by a suspension, and the app has not run since to send the next. */
function pollWasSuspended({ route, opened, closed }: Call, evidence: Evidence): boolean {
  const change = evidence.lastBefore('app.state');
  return (
    opened.method === 'GET' &&
    change?.state === 'suspended' &&
    change.at === closed?.at &&
    evidence.calls.some((other) => other.route === route && other.closed?.outcome === 'answered')
  );
}

function fromApp(call: Call, lastAttempt: Transfer | undefined, evidence: Evidence): Diagnosis[] {
  const { route, opened, closed } = call;
  if (closed?.outcome !== 'failed' || (lastAttempt?.ended?.status ?? 0) >= 400) return [];
  if (pollWasSuspended(call, evidence)) return [];
  // Another request to the same place makes up for a lost message, but only the same file does for a lost file.
  const lostFile = lastAttempt?.uploads.some((upload) => !isComplete(upload) && upload.resembles.length > 0);
  const latest = evidence.calls.findLast((other) => other.route === route);
  if (!lostFile && evidence.precedes(closed, latest?.opened)) return [];
  const isLost = lastAttempt?.uploads.length
    ? isUnaccountedFor(lastAttempt, evidence)
    : !wasExpiredOnPurpose(opened, closed, evidence);
  if (!isLost || (lastAttempt && onlyAnswerWasLate(lastAttempt))) return [];
  const [error, why] = [closed.error ?? 'the app got an error', circumstance(call, evidence)];
  return [diagnosis(route, closed, error.replace(why ? ' (the app had no network)' : '', '') + why)];
}

export const requestFailed: Rule = (evidence) => {
  const isExplained = wasLeftOpen(evidence);
  const duplicated = new Set(
    duplicateSets(evidence).flatMap((set) => set.map(({ transfer }) => transfer.call)),
  );
  const lastAttempts = new Map(evidence.transfers.map((transfer) => [transfer.call, transfer]));
  return [
    ...evidence.transfers.flatMap((transfer) => fromReceiver(transfer, evidence)),
    ...evidence.calls
      .filter((call) => !isExplained(call) && !duplicated.has(call))
      .flatMap((call) => fromApp(call, lastAttempts.get(call), evidence)),
  ];
};

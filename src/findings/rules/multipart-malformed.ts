import type { Transfer } from '../evidence/transfers.js';
import type { Rule } from '../rule.js';
import { adviceFor, sentence } from '../wording.js';

const ADVICE = [
  [/no filename|holds the path/, 'Append a file as { uri, name, type }, with all three.'],
  [
    /\[object Object\]/,
    'Append a file as { uri, name, type }, and pass any other object through JSON.stringify.',
  ],
  [
    /turned into text/,
    'Pass the FormData itself as the body. With axios, set Content-Type to multipart/form-data so that it is not serialised.',
  ],
  [/signed URL/, 'To a signed URL, PUT the file itself and no form: a { uri } body, a Blob or wrap(path).'],
  [
    /but its Content-Type/,
    'Leave the Content-Type of a form to the library. To a signed URL, send the file itself and no form.',
  ],
] as const;

/** The signatures of S3, Google Cloud Storage and Azure, none of which reads a form in a PUT. */
const STORAGE_SIGNATURE = /(^|&)(X-Amz-Signature|X-Goog-Signature|AWSAccessKeyId|GoogleAccessId|sig)=/i;

function storedWhole({ started, uploads }: Transfer): string | undefined {
  const isForm = uploads.some(({ form }) => form === 'multipart');
  return isForm && started.method === 'PUT' && STORAGE_SIGNATURE.test(started.query ?? '')
    ? 'a signed URL stores the whole body, so the boundaries and part headers end up in the file'
    : undefined;
}

export const multipartMalformed: Rule = (evidence) =>
  evidence.transfers.flatMap((transfer) => {
    const { route, rejected, ended } = transfer;
    const event = rejected?.kind === 'multipart' ? rejected : ended;
    const problem =
      rejected?.kind === 'multipart' ? rejected.reason : (ended?.malformed ?? storedWhole(transfer));
    if (!event || !problem) return [];
    return {
      at: event.at,
      subject: route,
      message: sentence(`A server cannot read the form that ${route} sent: ${problem}`),
      hint:
        adviceFor(problem, ADVICE) ??
        'Build the body with FormData and do not set Content-Type yourself: the library adds the boundary that it used.',
    };
  });

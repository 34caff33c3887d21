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

export const multipartMalformed: Rule = (evidence) =>
  evidence.transfers.flatMap(({ route, rejected, ended }) => {
    const event = rejected?.kind === 'multipart' ? rejected : ended;
    const problem = rejected?.kind === 'multipart' ? rejected.reason : ended?.malformed;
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

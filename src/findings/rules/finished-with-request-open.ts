import type { Evidence } from '../evidence/index.js';
import { requestsLeftOpen, type LeftOpen } from '../evidence/left-open.js';
import type { Rule } from '../rule.js';
import { sentence, timeOf } from '../wording.js';

function fate({ finished, call, transfer }: LeftOpen, evidence: Evidence): string {
  const end = call ? call.closed : transfer?.ended;
  const suspended = evidence.between('app.state', finished, end).some(({ state }) => state === 'suspended');
  if (end?.outcome === 'answered') return 'It got through this time, but nothing kept the app running for it';
  if (!end)
    return suspended
      ? 'The app was suspended, and never got its answer'
      : 'Nothing kept the app running for its answer';
  const error = !suspended && 'error' in end && end.error ? `: ${end.error}` : '';
  return `${suspended ? 'The app was suspended, and the request' : 'It'} was lost ${timeOf(end)}${error}`;
}

export const finishedWithRequestOpen: Rule = (evidence) =>
  requestsLeftOpen(evidence).map((left) => {
    const { finished, call, transfer } = left;
    const request = call ? `${call.opened.method} ${call.opened.url}` : transfer?.route;
    return {
      at: finished.at,
      subject: finished.id,
      message: `${finished.id} finished ${timeOf(finished)} while ${request} was still open. ${sentence(fate(left, evidence))}`,
      hint: 'Await the request before the task finishes: from then on the system may suspend or kill the app. Hand a long transfer to a background uploader.',
    };
  });

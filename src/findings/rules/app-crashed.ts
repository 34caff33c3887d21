import { ofType, type TimelineEvent } from '../../timeline/events.js';
import type { Finding } from '../finding.js';

export function appCrashed(events: readonly TimelineEvent[]): Finding[] {
  return ofType(events, 'app.crashed').map(({ at, message }) => ({
    code: 'app-crashed',
    at,
    message: `The app crashed: ${message}`,
    hint: 'Fix the error at the top of the stack.',
  }));
}

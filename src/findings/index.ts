import type { TimelineEvent } from '../timeline/events.js';
import type { Finding } from './finding.js';
import { appCrashed } from './rules/app-crashed.js';

const RULES = [appCrashed];

export function diagnose(events: readonly TimelineEvent[]): Finding[] {
  return RULES.flatMap((rule) => rule(events));
}

import type { Evidence } from './index.js';

/** Whether a reason for a task's absence is one that `stopOnTerminate` or `startOnBoot` decides. */
export const concernsLifetime = (reason: string): boolean => /terminat|boot|persist/i.test(reason);

/** Whether `option-reverted` already tells of it, with the fix that works. */
export function followsFromRevert(reason: string, evidence: Evidence): boolean {
  return evidence.of('option.reverted').length > 0 && concernsLifetime(reason);
}

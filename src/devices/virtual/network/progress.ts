import type { Clock } from '../../../timeline/clock.js';
import type { Progress } from './attempt.js';

/** Passes on one report every `interval` milliseconds at most, and always the last. */
export function everyInterval(clock: Clock, interval: number, report: Progress): Progress {
  let reportedAt = -Infinity;
  return (bytes, total) => {
    if (bytes !== total && clock.now() - reportedAt < interval) return;
    reportedAt = clock.now();
    report(bytes, total);
  };
}

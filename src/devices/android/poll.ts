import { setTimeout as sleep } from 'node:timers/promises';

export async function pause(ms: number, signal?: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => signal?.throwIfAborted());
}

/** Asks until the answer is truthy or `ms` have passed, and returns the last answer. For what sends no event. */
export async function poll<Answer>(
  ask: () => Promise<Answer>,
  ms: number,
  signal?: AbortSignal,
): Promise<Answer> {
  const deadline = performance.now() + ms;
  for (let gap = 50; ; gap = Math.min(gap * 2, 500)) {
    // Taken first: however slow the device, the last question is asked after the deadline.
    const last = performance.now() >= deadline;
    const answer = await ask();
    if (answer || last) return answer;
    await pause(gap, signal);
  }
}

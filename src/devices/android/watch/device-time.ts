import type { SessionContext } from '../../device.js';
import { pause } from '../poll.js';
import type { Command, Reply } from '../shell.js';

// An older toybox has no %N; the device's shell, mksh, has EPOCHREALTIME.
export const TIME_COMMANDS: Command[] = [['date', '+%s.%N'], { script: 'echo $EPOCHREALTIME' }];

function timeIn(reply: Reply | undefined): { ms: number; exact: boolean } | undefined {
  const [, seconds, ms] = /^(\d{9,})(?:\.(\d{3}))?/.exec(reply?.text.trim() ?? '') ?? [];
  return seconds ? { ms: Number(seconds) * 1000 + Number(ms ?? 0), exact: ms !== undefined } : undefined;
}

/** The device's time. Where it tells whole seconds only, this waits for the next, so that no older line counts. */
export async function deviceTime(replies: Reply[], { timeline, signal }: SessionContext): Promise<number> {
  const [date, shell] = replies.map(timeIn);
  const agrees = shell?.exact && (!date || (!date.exact && Math.abs(shell.ms - date.ms) < 2000));
  const time = agrees ? shell : date;
  if (!time) {
    timeline.emit({ type: 'note', text: "The device does not tell its time, so this computer's is used." });
    return Date.now();
  }
  if (time.exact) return time.ms;
  await pause(1000, signal);
  return time.ms + 1000;
}

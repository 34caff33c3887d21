import type { Clock } from '../../../timeline/clock.js';
import { logcatTime, parseLogcat, type LogLine } from '../parsers/logcat.js';
import type { AndroidTransport, LogStream } from '../transport.js';

const keyOf = ({ pid, tid, tag, message }: LogLine): string => `${pid} ${tid} ${tag} ${message.trimEnd()}`;

/** One logcat stream for the whole device: a filter by pid would lose a restarted process and the system's lines. */
export class LogFeed {
  #stream?: LogStream;
  /** The device time of the newest line, and the lines that bear it. */
  #reached: number;
  #atReached: string[] = [];

  /** Lines from before `since` are not this scenario's. */
  constructor(
    private readonly transport: AndroidTransport,
    private readonly clock: Clock,
    private readonly since: number,
    private readonly listener: { onLines(lines: LogLine[]): void; onLost(complaint: string): void },
  ) {
    this.#reached = since;
  }

  get running(): boolean {
    return this.#stream !== undefined;
  }

  /** After a break it goes on where it stopped, and no line comes twice. */
  start(): void {
    const from = this.#reached;
    const repeats = [...this.#atReached];
    const isNew = (line: LogLine): boolean => {
      if (line.epochMs === null || line.epochMs > from) return true;
      const index = line.epochMs === from ? repeats.indexOf(keyOf(line)) : -1;
      if (index >= 0) repeats.splice(index, 1);
      return line.epochMs === from && index < 0;
    };
    let partial = '';
    const stream = this.transport.streamLog(logcatTime(from), (text) => {
      if (this.#stream !== stream) return;
      const whole = partial + text;
      const end = whole.lastIndexOf('\n') + 1;
      partial = whole.slice(end);
      this.#pass(parseLogcat(whole.slice(0, end)).filter(isNew));
    });
    this.#stream = stream;
    void stream.ended.then((complaint) => {
      if (this.#stream !== stream) return;
      this.#stream = undefined;
      this.listener.onLost(complaint);
      this.clock.notify();
    });
  }

  stop(): void {
    const stream = this.#stream;
    this.#stream = undefined;
    stream?.stop();
  }

  /** Waits until the stream has brought the line that `logcat -t 1` showed as the newest. */
  async catchUp(newest: LogLine, signal: AbortSignal): Promise<void> {
    const { epochMs } = newest;
    const arrived = (): boolean =>
      (epochMs !== null && (epochMs < this.since || epochMs < this.#reached)) ||
      this.#atReached.includes(keyOf(newest));
    // A line with no epoch may be older than the stream, and then never comes.
    await this.clock.waitUntil(() => arrived() || !this.running, epochMs === null ? 300 : 10_000, signal);
  }

  #pass(lines: LogLine[]): void {
    for (const line of lines) {
      if (line.epochMs !== null && line.epochMs > this.#reached)
        [this.#reached, this.#atReached] = [line.epochMs, []];
      if (this.#atReached.push(keyOf(line)) > 1000) this.#atReached.shift();
    }
    this.listener.onLines(lines);
    this.clock.notify();
  }
}

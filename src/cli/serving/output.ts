import type { TimelineEvent } from '../../timeline/events.js';

export interface ServeOutput {
  start(urls: string[], forward?: string): void;
  take(event: TimelineEvent): void;
  stop?(): void;
}

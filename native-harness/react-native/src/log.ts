import { useSyncExternalStore } from 'react';

export interface LoggedEvent {
  number: number;
  name: string;
  details: string;
}

const KEPT_EVENTS = 50;

let events: LoggedEvent[] = [];
let count = 0;
const watchers = new Set<() => void>();

/** Writes one line of the protocol in ../../README.md. */
export function log(name: string, fields: Record<string, string | number | boolean> = {}): void {
  const details = Object.entries(fields)
    .map(([key, value]) => `${key}=${value}`)
    .join(' ');
  console.log(`[rnbg ${++count}] ${name} ${details}`);
  events = [{ number: count, name, details }, ...events].slice(0, KEPT_EVENTS);
  for (const watcher of watchers) watcher();
}

function subscribe(watcher: () => void): () => void {
  watchers.add(watcher);
  return () => watchers.delete(watcher);
}

/** The latest events, newest first. */
export function useEvents(): LoggedEvent[] {
  return useSyncExternalStore(subscribe, () => events);
}

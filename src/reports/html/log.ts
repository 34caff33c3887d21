import { describeEvent } from '../../timeline/describe.js';
import type { LogLevel, TimelineEvent } from '../../timeline/events.js';
import { type Markup, markup } from './markup.js';
import { formatTime } from './time-scale.js';

// A browser lays out a few thousand rows at once without a pause.
const MOST_LINES = 4000;

const SOURCES: Record<string, string> = {
  app: 'lifecycle',
  device: 'device',
  task: 'tasks',
  headless: 'tasks',
  timer: 'tasks',
  option: 'tasks',
  client: 'network',
  request: 'network',
  upload: 'network',
  socket: 'network',
  step: 'steps',
};

function sourceOf(event: TimelineEvent): string {
  return event.type === 'log' ? `${event.source} log` : (SOURCES[event.type.replace(/\..*/, '')] ?? 'rnbg');
}

function levelOf(event: TimelineEvent): LogLevel {
  if (event.type === 'log') return event.level;
  if (['app.crashed', 'app.error', 'request.rejected'].includes(event.type)) return 'error';
  const troubles =
    /^task\.(timedOut|interrupted|strayFinish|missing|notPermitted|held|skipped)|frozen|reverted|unreadable/;
  const failed =
    ('state' in event && event.state === 'aborted') || ('outcome' in event && event.outcome !== 'answered');
  return failed || troubles.test(event.type) ? 'warn' : 'info';
}

function line(event: TimelineEvent): Markup {
  const text =
    event.type === 'log' ? `${event.tag ? `${event.tag}: ` : ''}${event.text}` : describeEvent(event);
  const stack = 'stack' in event && event.stack ? `\n${event.stack}` : '';
  return markup`<li class="${levelOf(event)}"><time>${formatTime(event.at, { alwaysMs: true })}</time><b>${sourceOf(event)}</b><span>${text}${stack}</span></li>`;
}

export function log(timeline: readonly TimelineEvent[], open: boolean): Markup {
  const events = timeline.filter(({ type }) => type !== 'request.progress');
  const leftOut = events.length - MOST_LINES;
  const lines =
    leftOut > 0
      ? [
          events.slice(0, MOST_LINES / 2).map(line),
          markup`<li class="gap">${leftOut} lines are left out here. The JSON report has them all.</li>`,
          events.slice(-MOST_LINES / 2).map(line),
        ]
      : events.map(line);
  const sources = [...new Set(events.map(sourceOf))].sort();
  return markup`<details class="log"${open && markup` open`}><summary><h3>Logs and events</h3><span class="muted count">${events.length}</span></summary>
    <div class="controls scripted">
      <input type="search" placeholder="Filter lines" aria-label="Filter lines">
      <select class="source" aria-label="Source"><option value="">All sources</option>${sources.map(
        (source) => markup`<option>${source}</option>`,
      )}</select>
      <label><input type="checkbox"> Warnings and errors only</label>
    </div>
    <ol tabindex="0">${lines}</ol></details>`;
}

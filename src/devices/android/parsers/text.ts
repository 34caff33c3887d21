export const linesOf = (text: string): string[] => text.split(/\r*\n/);

const indentOf = (line: string): number => line.search(/\S|$/);

/** The lines after `index` that are indented deeper than it. */
export function blockAfter(lines: readonly string[], index: number): string[] {
  const depth = indentOf(lines[index] ?? '');
  let end = index + 1;
  while (end < lines.length && (indentOf(lines[end] ?? '') > depth || lines[end]?.trim() === '')) end++;
  return lines.slice(index + 1, end);
}

/** The first group of the pattern. */
export const capture = (text: string, pattern: RegExp): string | null => pattern.exec(text)?.[1] ?? null;

export function captureNumber(text: string, pattern: RegExp): number | null {
  const found = capture(text, pattern);
  return found === null ? null : Number(found);
}

export function captureFlag(text: string, pattern: RegExp): boolean | null {
  const found = capture(text, pattern);
  return found === null ? null : found === 'true';
}

const UNIT_MS = [86_400_000, 3_600_000, 60_000, 1000, 1];

/** A signed duration as android.util.TimeUtils prints it: `-1d02h41m09s013ms`, `+5s0ms` or `0`. */
export function parseDuration(text: string | null | undefined): number | null {
  if (text === '0') return 0;
  const match = /^([+-])?(?:(\d+)d)?(?:(\d+)h)?(?:(\d+)m)?(?:(\d+)s)?(?:(\d+)ms)?$/.exec(text ?? '');
  if (!match || !/\d/.test(match[0])) return null;
  const ms = UNIT_MS.reduce((sum, unit, index) => sum + unit * Number(match[index + 2] ?? 0), 0);
  return match[1] === '-' && ms > 0 ? -ms : ms;
}

/** `com.app/.Main` as its package and its full class name. */
export function parseComponent(component: string): { package: string; className: string } {
  const [owner = '', name = ''] = component.split('/');
  return { package: owner, className: name.startsWith('.') ? owner + name : name };
}

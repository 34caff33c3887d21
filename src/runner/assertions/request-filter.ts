import { matchesPath } from '../../receiver/path-pattern.js';
import type { Receiver } from '../../receiver/types.js';
import { requestPath, textMap } from '../../scenario/values.js';
import { textMatcher } from './text-pattern.js';

export const requestFilter = {
  path: requestPath.optional().describe("The request's path; * matches anything."),
  headers: textMap.optional().describe('Headers that it must have, each a whole value or a /pattern/.'),
};

type Source = { path: string } & ({ request: number } | { socket: number });

/** How a request differs from the filter, or undefined when it fits. */
export function requestMismatch(
  { path, headers = {} }: { path?: string; headers?: Record<string, string> },
  source: Source,
  receiver: Receiver,
): string | undefined {
  if (path !== undefined && !matchesPath(path, source.path)) return 'another path';
  const wrong = Object.entries(headers).find(
    ([name, value]) => !receiver.hadHeader(source, name.toLowerCase(), textMatcher(value, 'whole')),
  );
  return wrong && `the header ${wrong[0]} is missing or differs`;
}

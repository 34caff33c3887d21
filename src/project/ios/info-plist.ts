import { relative } from 'node:path';
import { messageOf } from '../../errors.js';
import type { JsonObject } from '../files.js';
import { objectOf, readText } from '../files.js';

export const PLIST_KEYS = {
  backgroundModes: 'UIBackgroundModes',
  permittedIdentifiers: 'BGTaskSchedulerPermittedIdentifiers',
} as const;

/** Undefined when the file is missing or malformed. One without any of the `keys` is not parsed, to save time. */
export async function readInfoPlist(
  root: string,
  path: string,
  keys: readonly string[],
  warn: (text: string) => void,
): Promise<JsonObject | undefined> {
  const text = readText(path);
  if (text === undefined) return undefined;
  try {
    if (!/<\/plist>\s*$/.test(text)) throw new Error('it is not a complete XML property list');
    if (!keys.some((key) => text.includes(key))) return {};
    const { default: plist } = await import('plist');
    return objectOf(plist.parse(text));
  } catch (error) {
    warn(`Cannot read ${relative(root, path)}: ${messageOf(error)}`);
    return undefined;
  }
}

import { dirname, resolve } from 'node:path';
import { UsageError, type SourcePosition } from '../errors.js';
import type { AppSettings } from './app-settings.js';
import { entryOf, nodeAt, type SourceNode, type Variables } from './source.js';
import { validate } from './validate.js';
import { textMap } from './values.js';
import { isFile } from '../system/is-file.js';

/** The absolute path of something that a file names relative to itself. Windows separators work on any host. */
export function pathBeside(position: SourcePosition, path: string): string {
  return resolve(dirname(position.file), path.replaceAll('\\', '/'));
}

export function existingFileBeside(position: SourcePosition, path: string, hint?: string): string {
  // Editors and file systems disagree on whether an accent is one character or two.
  const found = [path, path.normalize('NFC'), path.normalize('NFD')]
    .map((form) => pathBeside(position, form))
    .find(isFile);
  if (found) return found;
  throw new UsageError(`There is no file "${path}".`, {
    position,
    hint:
      hint ??
      `Paths are relative to the file that holds them; this one leads to ${pathBeside(position, path)}.`,
  });
}

/** The settings with their paths checked and made absolute. */
export function withAbsolutePaths<Settings extends AppSettings>(
  settings: Settings,
  node: SourceNode,
): Settings {
  const locate = (path: string, ...keys: string[]): string =>
    existingFileBeside(nodeAt(node, keys).position, path);
  const mocks = Object.entries(settings.mocks ?? {}).map(([name, path]) => [
    name,
    locate(path, 'mocks', name),
  ]);
  return {
    ...settings,
    entry: settings.entry && locate(settings.entry, 'entry'),
    mocks: Object.fromEntries(mocks),
  };
}

/** The `env` key of a file, which has to be read before the rest. */
export function ownVariables(node: SourceNode, variables: Variables): Variables {
  const env = entryOf(node, 'env');
  return env ? validate(textMap, env.node, { subject: 'env', variables }) : {};
}

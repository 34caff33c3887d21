import { basename, join } from 'node:path';
import { messageOf } from '../../errors.js';
import { packagePath } from '../../system/paths.js';
import { CommandTimedOut, type Processes } from '../../system/processes.js';
import type { JsonObject } from '../files.js';
import { objectOf, readText } from '../files.js';
import { isFile } from '../../system/is-file.js';

export interface ExpoConfig {
  /** The name of the file that has the last word. */
  file: string;
  /** What is under `expo`. A plugin that is a function appears as `{ source }`. */
  values: JsonObject;
}

// In the order in which @expo/config looks for them (Config.ts).
const STATIC_FILES = ['app.config.json', 'app.json'];
const DYNAMIC_FILES = ['ts', 'mts', 'cts', 'mjs', 'cjs', 'js'].map((extension) => `app.config.${extension}`);
const DEADLINE_SECONDS = 15;

/** Undefined when there is no config, or when it cannot be read. */
export async function readExpoConfig(
  root: string,
  processes: Processes,
  warn: (text: string) => void,
): Promise<ExpoConfig | undefined> {
  const [staticPath, dynamicPath] = [STATIC_FILES, DYNAMIC_FILES].map((names) =>
    names.map((name) => join(root, name)).find(isFile),
  );
  let config: ExpoConfig | undefined;
  let file = '';
  try {
    if (staticPath) {
      file = basename(staticPath);
      config = { file, values: unwrap(await parseLeniently(readText(staticPath) ?? '')) };
    }
    if (dynamicPath) {
      file = basename(dynamicPath);
      config = { file, values: unwrap(await evaluate(dynamicPath, root, config?.values ?? {}, processes)) };
    }
    return config;
  } catch (error) {
    const reason =
      error instanceof CommandTimedOut ? `it ran for ${DEADLINE_SECONDS} seconds` : messageOf(error);
    warn(`Cannot read ${file}: ${reason}`);
    return undefined;
  }
}

function unwrap(json: unknown): JsonObject {
  return objectOf(objectOf(json).expo ?? json);
}

/** Expo reads app.json as JSON5, which allows comments and trailing commas. */
async function parseLeniently(text: string): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch {
    return (await import('json5')).default.parse(text);
  }
}

/** The user's code may print, hang or exit, so it gets a process of its own. */
async function evaluate(
  path: string,
  root: string,
  base: JsonObject,
  processes: Processes,
): Promise<unknown> {
  const { stdout, exitCode } = await processes.run(
    process.execPath,
    [packagePath('dist', 'evaluate-expo-config.cjs'), path],
    { cwd: root, input: JSON.stringify(base), deadline: DEADLINE_SECONDS * 1000 },
  );
  const answer = /\nrnbg-config ([^\n]*)\n$/.exec(stdout)?.[1];
  if (!answer) throw new Error(`it ended the process with code ${exitCode}`);
  const { config, error } = objectOf(JSON.parse(answer));
  if (error !== undefined) throw new Error(String(error));
  return config;
}

import { join } from 'node:path';
import JSON5 from 'json5';
import type { Inputs } from './inputs.js';
import type { Target } from './target.js';

/** The project's evaluated config. For an entry outside the project, its app.json is the best there is. */
export function expoConfigOf({ expoConfig, root }: Target, inputs: Inputs): object {
  if (expoConfig) return expoConfig;
  try {
    const config = JSON5.parse<{ expo?: object }>(inputs.read(join(root, 'app.json')) ?? '{}');
    return config.expo ?? config;
  } catch {
    return {};
  }
}

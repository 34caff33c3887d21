import type { Platform } from '../timeline/vocabulary.js';
import { buildAndroidHarness } from './android.js';
import { buildIosHarness } from './ios.js';
import { copyToOutput } from './output.js';
import type { BuildContext } from './tools.js';

export interface HarnessOptions extends BuildContext {
  /** Where a copy of the app goes: a path that ends in .apk or .app, or else a folder. */
  output?: string;
}

/** Builds the native harness app, or finds it in the cache, and returns the path of the .apk or .app. */
export async function buildHarness(platform: Platform, options: HarnessOptions): Promise<string> {
  const built = await (platform === 'android' ? buildAndroidHarness(options) : buildIosHarness(options));
  return options.output === undefined ? built : copyToOutput(built, options.output);
}

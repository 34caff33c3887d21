import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { packagePath } from '../../../system/paths.js';
import type { Platform } from '../../../timeline/vocabulary.js';
import { compileApp, type Flavour } from './compile.js';
import { HARNESS_ENTRY, HARNESS_FOLDER, prebuiltBundlePath, withSlashes } from './target.js';

/** Quick to evaluate, and with no path of the machine that built it. Names stay, for stack traces. */
function published(bundlePath: string): Flavour {
  return {
    options: { minifyWhitespace: true, minifySyntax: true, preserveSymlinks: true },
    nameSource: (path) => withSlashes(relative(dirname(bundlePath), path)),
  };
}

async function prebuild(entry: string, platform: Platform): Promise<void> {
  const path = prebuiltBundlePath(entry, platform);
  if (!path) return;
  const { code, map } = await compileApp(
    { entry, root: packagePath(), platform, mode: 'production', mocks: {}, variables: {} },
    published(path),
  );
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${code}//# sourceMappingURL=${basename(path)}.map\n`);
  writeFileSync(`${path}.map`, map);
}

/** Run by the package's build. */
export async function prebuildHarness(): Promise<void> {
  const folder = join(HARNESS_FOLDER, 'examples');
  const examples = existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
  await Promise.all(
    [HARNESS_ENTRY, ...examples].flatMap((entry) => [prebuild(entry, 'android'), prebuild(entry, 'ios')]),
  );
}

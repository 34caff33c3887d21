import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { folderWith, race, ratioRow, repoRoot, timedRnbg } from '../measure.js';

export default async function htmlReport() {
  const outfile = join(folderWith(), 'render.mjs');
  const entryPoints = [join(repoRoot, 'src', 'reports', 'html', 'index.ts')];
  await build({ entryPoints, outfile, bundle: true, format: 'esm', platform: 'node' });
  const { renderHtml } = await import(pathToFileURL(outfile).href);

  const scenario = join(repoRoot, 'scenarios', 'upload-in-background.yaml');
  const run = JSON.parse((await timedRnbg(['run', scenario, '--device', 'virtual-ios', '--json'])).stdout);
  const renderCopies = (count) => () => {
    const began = performance.now();
    renderHtml({ ...run, scenarios: Array(count).fill(run.scenarios[0]) });
    return { ms: performance.now() - began };
  };
  const ms = await race({ few: renderCopies(50), many: renderCopies(500) }, 9);
  return [ratioRow('HTML report of 500 upload scenarios', ms.many, 'of 50', ms.few, 15)];
}

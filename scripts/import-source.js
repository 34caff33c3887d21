import { mkdirSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { randomUUID } from 'node:crypto';
import { build } from 'esbuild';

/** Imports a TypeScript file of src/ from a script, which Node 20 cannot do by itself. */
export async function importSource(file) {
  // Inside the package, so that its imports find node_modules.
  const outfile = resolve('dist', `source-${randomUUID()}.js`);
  mkdirSync('dist', { recursive: true });
  await build({
    entryPoints: [file],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    logLevel: 'warning',
  });
  try {
    return await import(pathToFileURL(outfile).href);
  } finally {
    rmSync(outfile);
  }
}

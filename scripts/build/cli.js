import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build, transform } from 'esbuild';

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const installed = Object.keys({ ...dependencies, ...peerDependencies });
// A few files load several times faster than a package's hundreds, so the command line carries its own copy of these.
const startUpPath = ['commander', 'chalk', 'execa'];

const common = { bundle: true, platform: 'node', target: 'node20.19', logLevel: 'warning' };
const modules = { ...common, format: 'esm', splitting: true };

// commander loads child_process, a third of the time of --help, for a kind of subcommand that rnbg does not have.
const lateChildProcess = {
  name: 'late-child-process',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path: 'child-process', namespace: 'late' } : null,
    );
    bundler.onLoad({ filter: /./, namespace: 'late' }, () => ({
      contents: "exports.spawn = (...args) => require('node:child_process').spawn(...args);",
    }));
  },
};

/** The command line, as the parts that src/cli/start.ts loads: each one a function in the manner of CommonJS. */
async function buildParts() {
  const { outputFiles } = await build({
    ...modules,
    entryPoints: ['src/cli/main.ts'],
    outdir: 'dist/cli',
    external: installed.filter((name) => !startUpPath.includes(name)),
    plugins: [lateChildProcess],
    write: false,
  });
  // Numbers in place of hashes, so that a new release overwrites the kept code of the last.
  const names = new Map(outputFiles.map(({ path }, index) => [basename(path), `${index}.cjs`]));
  names.set('main.js', 'main.cjs');
  mkdirSync('dist/cli', { recursive: true });
  for (const { path, text } of outputFiles) {
    const renamed = text.replace(/"\.\/([\w-]+\.js)"/g, (whole, name) =>
      names.has(name) ? `"./${names.get(name)}"` : whole,
    );
    const { code } = await transform(renamed, {
      format: 'cjs',
      define: { 'import.meta.url': 'module.url' },
      // Template literals are lowered so that the file is ASCII, which loads faster.
      supported: { 'dynamic-import': false, 'template-literal': false },
      minifyWhitespace: true,
      lineLimit: 160,
    });
    writeFileSync(
      `dist/cli/${names.get(basename(path))}`,
      `(function (require, module) { 'use strict';\n${code}})\n`,
    );
  }
}

export default function buildCli() {
  return Promise.all([
    buildParts(),
    build({
      ...common,
      entryPoints: ['src/cli/start.ts'],
      outfile: 'dist/start.cjs',
      define: { 'import.meta.url': '__fileUrl' },
      banner: { js: "'use strict'; const __fileUrl = require('node:url').pathToFileURL(__filename).href;" },
    }),
    build({
      ...modules,
      entryPoints: ['src/index.ts'],
      outdir: 'dist',
      chunkNames: 'chunks/[name]-[hash]',
      external: installed,
      banner: {
        js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
      },
    }),
  ]);
}

import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const installed = Object.keys({ ...dependencies, ...peerDependencies });
// One file loads several times faster than a package's hundreds, so the command line carries its own copy of these.
const startUpPath = ['commander', 'chalk', 'execa'];

const common = { bundle: true, platform: 'node', target: 'node20.19', logLevel: 'warning' };

// CommonJS, which Node starts faster than a module and whose compiled code can be kept.
const script = {
  ...common,
  format: 'cjs',
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': '__fileUrl' },
};
const prelude = "'use strict'; const __fileUrl = require('node:url').pathToFileURL(__filename).href;";

// A function that src/cli/start.ts calls. Template literals are lowered so that the file is ASCII.
const program = {
  ...script,
  entryPoints: ['src/cli/main.ts'],
  external: installed.filter((name) => !startUpPath.includes(name)),
  supported: { ...script.supported, 'template-literal': false },
  minifyWhitespace: true,
  lineLimit: 160,
  banner: { js: `(function (require, __filename) { ${prelude}` },
  footer: { js: '})' },
};

// Each command imports its work when it runs. What is left without those imports is all that --help needs.
const withoutTheWork = {
  name: 'without-the-work',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\./ }, ({ kind }) =>
      kind === 'dynamic-import' ? { external: true } : null,
    ),
};

export default function buildCli() {
  return Promise.all([
    build({
      ...script,
      entryPoints: ['src/cli/start.ts'],
      outfile: 'dist/start.cjs',
      banner: { js: prelude },
    }),
    build({ ...program, outfile: 'dist/cli.cjs' }),
    build({ ...program, outfile: 'dist/help.cjs', plugins: [withoutTheWork] }),
    build({
      ...common,
      entryPoints: ['src/index.ts'],
      outdir: 'dist',
      chunkNames: 'chunks/[name]-[hash]',
      splitting: true,
      format: 'esm',
      external: installed,
      banner: {
        js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
      },
    }),
  ]);
}

import { build } from 'esbuild';

// Loading one file is several times faster than loading a package's hundreds, so the start-up path is bundled.
// What stays outside has a native part, is an optional peer, or is loaded only now and then.
const external = ['esbuild', 'sucrase', 'webdriverio', 'appium', 'ws', 'plist'];

export default function buildCli() {
  return build({
    entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts' },
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    external,
    banner: {
      js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
    },
    logLevel: 'warning',
  });
}

import { build } from 'esbuild';

// CommonJS, because Node starts it faster than a module.
export default function buildAppProcess() {
  return build({
    entryPoints: {
      'app-process': 'src/devices/virtual/child/main.ts',
      'app-watchdog': 'src/devices/virtual/child/watchdog.ts',
    },
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20.19',
    logLevel: 'warning',
  });
}

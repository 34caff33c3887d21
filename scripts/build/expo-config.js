import { build } from 'esbuild';

export default function buildExpoConfigEvaluator() {
  return build({
    entryPoints: ['src/project/expo/evaluate.ts'],
    outfile: 'dist/evaluate-expo-config.cjs',
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    logLevel: 'warning',
  });
}

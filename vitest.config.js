import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{test,examples}/**/*.test.js'],
    globalSetup: 'test/support/global-setup.js',
    // Many tests wait on a rig in real time, so more files run at once than there are cores.
    maxWorkers: Math.max(availableParallelism(), 3),
    // Generous, because no test measures time: these only end a test that hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

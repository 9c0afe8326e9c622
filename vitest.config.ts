import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    maxWorkers: '100%',
    // Loading the compiler afresh for each file would take a third of the run.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    // No test measures time. The limit only catches a hang, so it allows for a slow, busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 40_000 } },
  },
});

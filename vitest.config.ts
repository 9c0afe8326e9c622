import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // No test measures time. The limit only catches a hang, so it allows for a slow, busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

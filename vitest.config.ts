import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Node 20 has no decorators, so they are lowered.
  esbuild: { target: 'node20' },
  test: {
    include: ['unittests/**/*.test.ts'],
    globalSetup: 'unittests/support/build-bundle.ts',
    // The user's own cache stays out of the tests. Those of the cache name a folder.
    env: { KAON_CHECK_CACHE: 'off' },
    // The default leaves one processor idle, which is half of a small machine.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

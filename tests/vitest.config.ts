import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Generous, because tests start real compilers and the real client. Speed is measured in bench/.
  test: {
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 3,
    // No test changes a module, so each worker loads the source once.
    isolate: false,
    globalSetup: ['support/temporary-folder.ts', 'support/compiled-hooks.ts'],
  },
});

import { defineConfig } from 'vitest/config';

const shared = { testTimeout: 170_000, hookTimeout: 170_000 };

export default defineConfig({
  test: {
    globalSetup: 'test/support/build.ts',
    maxWorkers: 2,
    projects: [
      // Files share a worker's modules, which saves loading and optimising the same code for each. So none may mock one.
      {
        test: { ...shared, name: 'unit', isolate: false, include: ['test/**/*.test.ts'], exclude: ['test/system/**'] },
      },
      // These are slow, or need native ngspice, KiCad's libraries or a browser, which .ci/run provides.
      { test: { ...shared, name: 'system', include: ['test/system/**/*.test.ts'], testTimeout: 900_000 } },
    ],
  },
});

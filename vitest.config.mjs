import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/**/*.test.ts'], globals: true, maxWorkers: 2, testTimeout: 60_000, hookTimeout: 60_000 },
});

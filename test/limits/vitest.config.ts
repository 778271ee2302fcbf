import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/limits/*.test.ts'], testTimeout: 600_000, fileParallelism: false },
});

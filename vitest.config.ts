import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^hashlinq$/, replacement: source('index.ts') },
      { find: /^hashlinq\/(columns|async|concurrent)$/, replacement: source('$1/index.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['**/node_modules/**', 'test/limits/**', 'test/runtimes/**'],
    testTimeout: 60_000,
  },
});

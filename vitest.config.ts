import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^hashlinq$/, replacement: source('index.ts') },
      { find: /^hashlinq\/(columns|csv|async|concurrent|parallel|compile)$/, replacement: source('$1/index.ts') },
    ],
  },
  test: {
    exclude: ['**/node_modules/**', 'test/limits/**', 'test/runtimes/**'],
    testTimeout: 60_000,
    projects: [
      { extends: true, test: { name: 'cursors', include: ['test/**/*.test.ts'] } },
      {
        extends: true,
        test: {
          name: 'compiled',
          include: [
            'test/{query,async,engine/aggregates}/**/*.test.ts',
            'test/tables/{sources,queries}.test.ts',
            'test/conformance/{queries,differences,ignore-case}.test.ts',
          ],
          setupFiles: 'test/support/compile-eagerly.ts',
        },
      },
    ],
  },
});

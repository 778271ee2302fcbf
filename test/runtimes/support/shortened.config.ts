import { defineConfig } from 'vitest/config';

const modules = process.env.HASHLINQ_MODULES;

export default defineConfig({
  resolve: {
    alias: [
      { find: /^hashlinq$/, replacement: `${modules}/index.js` },
      { find: /^hashlinq\/(\w+)$/, replacement: `${modules}/$1/index.js` },
      { find: /^(?:\.\.\/)+src\/(.*)$/, replacement: `${modules}/$1` },
    ],
  },
  test: {
    include: [
      'test/docs/examples.test.ts',
      'test/compile/loops.test.ts',
      'test/collections/{conventions,matchers}.test.ts',
      'test/query/{hash-operators,summaries,windows}.test.ts',
      'test/tables/{async,methods,strings}.test.ts',
      'test/parallel/queries.test.ts',
    ],
    testTimeout: 60_000,
  },
});

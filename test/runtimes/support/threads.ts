import { expect } from 'vitest';

const servedBy = (who: string) => ({ summary: who, join: who, sort: who });

/** What app/parallel.js returns where workers serve every result. */
export const ON_THREADS = {
  byDefault: expect.any(Number),
  threads: 3,
  status: { wasm: true, threads: 3 },
  toArray: servedBy('workers'),
  toArrayAsync: servedBy('workers'),
};

export const ASYNC_ON_THREADS = { ...ON_THREADS, toArray: servedBy('caller') };

export const onOneThread = (reason: RegExp, wasm = true) => ({
  byDefault: 1,
  threads: 1,
  status: { wasm, threads: 1, reason: expect.stringMatching(reason) },
  toArray: servedBy('caller'),
  toArrayAsync: servedBy('caller'),
});

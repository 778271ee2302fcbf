import { isDeepStrictEqual } from 'node:util';
import { describe, expect, it } from 'vitest';
import { passingKeys } from '../support/planning.js';
import { joinsOf } from '../tables/random-joins.js';
import { queryOf } from '../tables/random-queries.js';
import { alone, helped, sharingWith, withThreads } from './support.js';

describe.each([2, 3, 8, 16])('random queries on %i threads', (threads) => {
  // Every worker reads every request, and they share few cores.
  const SEEDS = Math.ceil(Number(process.env.TABLE_SEEDS ?? 160) / threads);
  withThreads(threads);

  it.each([
    ['any operators and expressions', (seed) => queryOf(seed, true)],
    ['chains of joins', joinsOf],
  ])(
    'of %s give the rows of one thread, to the last bit',
    (_, make) => {
      let shared = 0;
      for (let seed = threads * 1000; seed < threads * 1000 + SEEDS; seed++) {
        const query = make(seed);
        if (query === null) continue;
        const read = () =>
          passingKeys(() => [query.table.toArray(), query.table.count(), query.table.memoize().toColumns()]);
        const [results, units] = helped(read);
        const expected = alone(read);
        expect(isDeepStrictEqual(results, expected), `seed ${seed}\n${query.table.explain()}`).toBe(true);
        expect(results[1], `seed ${seed}`).toBe(query.rows.length);
        const raced = sharingWith({ isLazy: false }, read);
        expect(isDeepStrictEqual(raced, expected), `seed ${seed}, as threads come`).toBe(true);
        shared += Number(units > 0);
      }
      expect(shared).toBeGreaterThan(SEEDS / 4);
    },
    600_000,
  );
});

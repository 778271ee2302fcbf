import { isDeepStrictEqual } from 'node:util';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { asWritten, passingKeys } from '../support/planning.js';
import { inShortRanges } from '../support/ranges.js';
import { joinsOf } from './random-joins.js';
import { queryOf } from './random-queries.js';

const SEEDS = Number(process.env.TABLE_SEEDS ?? 400);

const isClose = (a, b) =>
  Object.entries(a).every(([name, x]) => isDeepStrictEqual(x, b[name]) || Math.abs(x - b[name]) <= Math.abs(x) * 1e-9);

describeEngines('random queries on tables', () => {
  it.each([
    ['any operators and expressions', (seed) => queryOf(seed, true)],
    ['chains of joins', joinsOf],
  ])(
    'of %s give the rows of their model, in their order',
    (_, make) => {
      let compared = 0;
      for (let seed = 1; seed <= SEEDS; seed++) {
        const query = make(seed);
        if (query === null) continue;
        const rows = query.table.toArray();
        const at = query.rows.findIndex((row, i) => !isDeepStrictEqual(row, rows[i]));
        expect([rows.length, rows[at]], `seed ${seed}, row ${at}\n${query.table.explain()}`).toEqual([
          query.rows.length,
          query.rows[at],
        ]);
        expect(query.table.count()).toBe(rows.length);
        // The sums of floats follow the ranges, and nothing else. So these three agree with each other.
        const inRanges = (areApart) => inShortRanges(() => query.table.toArray(), { areApart });
        const inTurn = asWritten(() => inRanges(false));
        const [narrowed, apart] = [false, true].map((areApart) => passingKeys(() => inRanges(areApart)));
        expect(isDeepStrictEqual(narrowed, inTurn), `seed ${seed} with rewrites`).toBe(true);
        expect(inTurn.length, `seed ${seed} in short ranges`).toBe(rows.length);
        expect(isDeepStrictEqual(apart, inTurn), `seed ${seed} in ranges that are merged`).toBe(true);
        expect(
          inTurn.every((row, i) => isClose(row, rows[i])),
          `seed ${seed} in short ranges`,
        ).toBe(true);
        compared += Number(rows.length > 0);
      }
      expect(compared).toBeGreaterThan(SEEDS / 3);
    },
    600_000,
  );
});

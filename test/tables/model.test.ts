import { isDeepStrictEqual } from 'node:util';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { queryOf } from './random-queries.js';

const SEEDS = Number(process.env.TABLE_SEEDS ?? 400);

describeEngines('random queries on tables', () => {
  it('give the rows of the same queries on from, in their order', () => {
    let compared = 0;
    for (let seed = 1; seed <= SEEDS; seed++) {
      const query = queryOf(seed, true);
      if (query === null) continue;
      const rows = query.table.toArray();
      const at = query.rows.findIndex((row, i) => !isDeepStrictEqual(row, rows[i]));
      expect([rows.length, rows[at]], `seed ${seed}, row ${at}\n${query.table.explain()}`).toEqual([
        query.rows.length,
        query.rows[at],
      ]);
      expect(query.table.count()).toBe(rows.length);
      compared += Number(rows.length > 0);
    }
    expect(compared).toBeGreaterThan(SEEDS / 3);
  }, 600_000);
});

import { DuckDBInstance } from '@duckdb/node-api';
import { configure } from 'hashlinq';
import { afterAll, expect, it } from 'vitest';
import { rounded } from '../support/duckdb.js';
import { ENGINES } from '../support/engines.js';
import { queryOf } from './random-queries.js';

const SEEDS = Number(process.env.TABLE_SEEDS ?? 200);
const connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
afterAll(() => configure({ engine: 'auto' }));

/** A statistic that is rounded otherwise may also order, group or compare otherwise, so none may feed a further step. */
const hasInnerStatistic = (sql) =>
  /FROM \([\s\S]*\b(avg|var_samp|stddev_samp)\(/.test(sql.replace(/^SELECT min\(pos\).*/, ''));

it('random queries on tables give the rows of native DuckDB, on both engines', async () => {
  let compared = 0;
  for (let seed = 1; seed <= SEEDS; seed++) {
    const query = queryOf(seed, false);
    if (query === null || hasInnerStatistic(query.sql)) continue;
    for (const statement of query.setUp) await connection.run(statement);
    const names = Object.keys(query.kinds);
    const answer = await connection.runAndReadAll(
      `SELECT ${names.map((name) => `"${name}"`)} FROM (${query.sql}) ORDER BY pos`,
    );
    for (const engine of ENGINES) {
      configure({ engine });
      const rows = query.table.toArray().map((row) => names.map((name) => row[name]));
      expect(rounded(rows), `seed ${seed} on ${engine}\n${query.sql}`).toEqual(rounded(answer.getRowsJS()));
    }
    compared += Number(answer.currentRowCount > 0);
  }
  expect(compared).toBeGreaterThan(SEEDS / 3);
}, 600_000);

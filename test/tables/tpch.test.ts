import { DuckDBInstance } from '@duckdb/node-api';
import { describe, expect, it } from 'vitest';
import * as asSqlReads from '../../bench/tpch/as-sql-reads.js';
import { firstDifference } from '../../bench/tpch/compare.js';
import { loadColumns, recordsOf } from '../../bench/tpch/duckdb.js';
import { generateColumns, SMALLEST_SCALE, toTables } from '../../bench/tpch/generate.js';
import { SQL } from '../../bench/tpch/sql.js';
import * as withCare from '../../bench/tpch/with-care.js';
import { describeEngines } from '../support/engines.js';

const STYLES = [withCare, asSqlReads];

describe.each([
  ['in order', false],
  ['shuffled', true],
])('TPC-H, %s', async (_, shuffled) => {
  const columns = generateColumns({ scale: SMALLEST_SCALE, shuffled });
  const tables = toTables(columns);
  const connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
  for (const [name, table] of Object.entries(columns)) await loadColumns(connection, name, table);

  describeEngines("both styles give DuckDB's rows", () => {
    it.each(Object.keys(SQL))('%s', async (name) => {
      const expected = recordsOf(await connection.run(SQL[name]));
      expect(expected.length).toBeGreaterThan(0);
      for (const queries of STYLES) expect(firstDifference(queries[name](tables), expected)).toBeUndefined();
    });
  });
});

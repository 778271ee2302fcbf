import { createRequire } from 'node:module';
import { utf8Vector } from '../data/arrow.js';
import type { KeyForm } from '../data/keys.js';
import type { Key, Row } from '../data/tables.js';
import { inRepository } from '../harness/paths.js';
import { useBestForm } from './duckdb-forms.js';
import type { Query } from './job.js';
import type { Untyped } from './load-peer.js';

export type Columns = Record<string, ArrayLike<Key>>;

export interface DuckDb {
  /** Creates or replaces a table. */
  load(name: string, columns: Columns): void;
  /** Runs a query to its end, and returns the Arrow table. */
  query(sql: string): Untyped;
  /** Stores the loaded tables in the form that suits a query best, and names that. */
  prepare(sql: string): Promise<string>;
}

const WARM_UP = `SELECT a.range::VARCHAR, count(*), sum(b.range)
  FROM range(20000) a JOIN range(20000) b ON a.range = b.range GROUP BY ALL`;

/** The blocking build runs in this thread, so no time goes on messages to a worker. */
export async function openDuckDb(): Promise<DuckDb> {
  // DuckDB is CommonJS, and accepts only tables made by the copy of Arrow that it loads itself.
  const require = createRequire(inRepository('bench/peers/load.js'));
  const duckdb = require('@duckdb/duckdb-wasm/blocking');
  const arrow = require('apache-arrow');
  const bundle = (name: string) => ({ mainModule: require.resolve(`@duckdb/duckdb-wasm/dist/duckdb-${name}.wasm`) });
  const bundles = { mvp: bundle('mvp'), eh: bundle('eh') };
  const database = await duckdb.createDuckDB(bundles, new duckdb.VoidLogger(), duckdb.NODE_RUNTIME);
  await database.instantiate();
  const connection = database.connect();
  connection.query('SET autoinstall_known_extensions = false; SET autoload_known_extensions = false');
  // V8 compiles Wasm on first use, which is no part of a query's price.
  connection.query(WARM_UP);

  const toVector = (column: ArrayLike<Key>): unknown =>
    ArrayBuffer.isView(column) ? arrow.makeVector(column) : utf8Vector(arrow, column as string[]);
  const query = (sql: string): Untyped => connection.query(sql);
  return {
    load(name, columns) {
      const vectors = Object.entries(columns).map(([field, column]) => [field, toVector(column)]);
      connection.query(`DROP TABLE IF EXISTS ${name}`);
      connection.insertArrowTable(new arrow.Table(Object.fromEntries(vectors)), { name });
    },
    query,
    prepare: (sql) =>
      useBestForm(
        {
          run: query,
          rows: async (each) =>
            query(each)
              .toArray()
              .map((row: Untyped) => row.toArray()),
        },
        sql,
      ),
  };
}

/** One field of the rows, in the narrowest column that holds it. */
export function columnOf(rows: Row[], field: keyof Row): Int32Array | Float64Array | string[] {
  const sample = rows[0][field];
  if (typeof sample === 'string') return rows.map((row) => row[field] as string);
  const column = Number.isInteger(sample) ? new Int32Array(rows.length) : new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) column[i] = rows[i][field] as number;
  return column;
}

export function keyFields(form: KeyForm): (keyof Row)[] {
  return form === 'plain' || form === 'nocase' ? ['key'] : ['key', 'part'];
}

/** From row objects to a JavaScript result: the copying in and out is part of the price. */
export async function duckDbQueries(form: KeyForm): Promise<Record<'join' | 'countBy', Query>> {
  const database = await openDuckDb();
  const fields = keyFields(form);
  const load = (name: string, rows: Row[], names: (keyof Row)[]): void =>
    database.load(name, Object.fromEntries(names.map((field) => [field, columnOf(rows, field)])));
  const keys = (table: string): string[] =>
    fields.map((field) => (form === 'nocase' ? `lower(${table}.${field})` : `${table}.${field}`));
  const condition = keys('o')
    .map((key, i) => `${key} = ${keys('i')[i]}`)
    .join(' AND ');
  return {
    join({ inner, outer }) {
      load('i', inner, [...fields, 'value']);
      load('o', outer, [...fields, 'value']);
      return database.query(`SELECT o.value + i.value FROM o JOIN i ON ${condition}`).getChildAt(0).toArray();
    },
    countBy({ outer }) {
      load('o', outer, fields);
      const table = database.query(`SELECT count(*)::INTEGER, ${keys('o').join(', ')} FROM o GROUP BY ALL`);
      const [counts, ...parts] = [0, ...fields.map((_, i) => i + 1)].map((i) => table.getChildAt(i).toArray());
      return Array.from(counts, (count, row) => [parts.map((part) => part[row]), count]);
    },
  };
}

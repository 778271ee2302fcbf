import { availableParallelism } from 'node:os';
import type { DuckDBConnection, DuckDBMaterializedResult } from '@duckdb/node-api';
import { type Field, NULL, type Table } from '../data/fields.js';
import type { Entry, Race } from '../harness/cell.js';
import { loadColumns, recordsOf } from '../tpch/duckdb.js';
import type { Columns } from '../tpch/generate.js';
import { useBestForm } from './duckdb-forms.js';

const CHUNK_ROWS = 2048;

/** Turns the columns of a result, or of a part of one, into an integer for each row. */
export type ReadRows = (columns: readonly ArrayLike<unknown>[]) => Int32Array;

type Read = (result: DuckDBMaterializedResult) => ArrayLike<number>;

const textOf = (integer: string, digits: number): string => `'id' || lpad(${integer}::VARCHAR, ${digits}, '0')`;

function expressionOf(name: string, { digits, levels, divisor, hasNulls }: Field): string {
  const integer = hasNulls ? `nullif(${name}, ${NULL})` : name;
  if (digits !== undefined) return `(${textOf(integer, digits)})::${levels ? `${name}_enum` : 'VARCHAR'}`;
  return divisor === undefined ? integer : `${integer}::DOUBLE / ${divisor}`;
}

async function load(connection: DuckDBConnection, name: string, table: Table): Promise<void> {
  const { DuckDBDataChunk, INTEGER } = await import('@duckdb/node-api');
  const fields = Object.entries(table);
  await connection.run(`CREATE TABLE integers (${fields.map(([field]) => `${field} INTEGER`)})`);
  const appender = await connection.createAppender('integers');
  const types = fields.map(() => INTEGER);
  for (let start = 0; start < fields[0][1].integers.length; start += CHUNK_ROWS) {
    const columns = fields.map(([, { integers }]) => integers.subarray(start, start + CHUNK_ROWS));
    const chunk = DuckDBDataChunk.create(types, columns[0].length);
    chunk.setColumns(columns as unknown as number[][]);
    appender.appendDataChunk(chunk);
  }
  appender.closeSync();
  for (const [field, { digits, levels }] of fields) {
    if (!digits || !levels) continue;
    const texts = `SELECT ${textOf('i', digits)} FROM generate_series(1, ${levels}) AS levels(i)`;
    await connection.run(`CREATE TYPE IF NOT EXISTS ${field}_enum AS ENUM (${texts})`);
  }
  const expressions = fields.map(([field, form]) => `${expressionOf(field, form)} AS ${field}`);
  await connection.run(`CREATE TABLE ${name} AS SELECT ${expressions} FROM integers; DROP TABLE integers`);
}

async function loadRecords(connection: DuckDBConnection, name: string, rows: readonly object[]): Promise<void> {
  const { DOUBLE, DuckDBDataChunk, INTEGER, VARCHAR } = await import('@duckdb/node-api');
  const fields = Object.keys(rows[0]) as never[];
  const types = fields.map((field) =>
    typeof rows[0][field] === 'string' ? VARCHAR : rows.every((row) => Number.isInteger(row[field])) ? INTEGER : DOUBLE,
  );
  await connection.run(`CREATE TABLE ${name} (${fields.map((field, i) => `${field} ${types[i]}`)})`);
  const appender = await connection.createAppender(name);
  for (let start = 0; start < rows.length; start += CHUNK_ROWS) {
    const block = rows.slice(start, start + CHUNK_ROWS);
    const chunk = DuckDBDataChunk.create(types, block.length);
    chunk.setColumns(fields.map((field) => block.map((row) => row[field])));
    appender.appendDataChunk(chunk);
  }
  appender.closeSync();
}

/**
 * Native DuckDB on one thread and on all cores, with the tables loaded beforehand in their best form. A run makes the whole
 * result, in DuckDB's own memory: bringing it into JavaScript is not timed.
 */
function entrants<T>(
  tables: Record<string, T>,
  loadOne: (connection: DuckDBConnection, name: string, table: T) => Promise<void>,
  sql: string,
  makeReader: (connection: DuckDBConnection) => Read | Promise<Read>,
  forms?: { enums: boolean },
): Race['entrants'] {
  const enter = async (threads: number): Promise<Entry<DuckDBMaterializedResult>> => {
    const { DuckDBInstance } = await import('@duckdb/node-api');
    const connection = await (await DuckDBInstance.create(':memory:')).connect();
    for (const [name, table] of Object.entries(tables)) await loadOne(connection, name, table);
    const read = await makeReader(connection);
    await connection.run(`SET threads = ${threads}`);
    const run = (statement: string) => connection.run(statement);
    const engine = await useBestForm({ run, rows: async (query) => (await run(query)).getRows() }, sql, forms);
    return { run: () => run(sql), read, async: true, unordered: true, engine };
  };
  return { native: () => enter(1), nativeAll: () => enter(availableParallelism()) };
}

export function nativeEntrants(tables: Record<string, Table>, sql: string, readRows: ReadRows): Race['entrants'] {
  return entrants(tables, load, sql, () => (result) => {
    const rows = new Int32Array(result.rowCount);
    for (let index = 0, row = 0; index < result.chunkCount; index++) {
      const chunk = result.getChunk(index);
      rows.set(readRows(chunk.getColumns()), row);
      row += chunk.rowCount;
    }
    return rows;
  });
}

/** The fields say which text is an enum. A reader may first run queries of its own. */
export function nativeWithEnums(
  tables: Record<string, Table>,
  sql: string,
  makeReader: (connection: DuckDBConnection) => Promise<Read>,
): Race['entrants'] {
  return entrants(tables, load, sql, makeReader, { enums: false });
}

export function nativeOnRecords(
  tables: Record<string, readonly object[]>,
  sql: string,
  read: (records: object[]) => number[],
): Race['entrants'] {
  return entrants(tables, loadRecords, sql, () => (result) => read(recordsOf(result)));
}

/** The tables keep the usual schema, so they get no enums. */
export function nativeOnTpch(
  tables: Record<string, Columns>,
  sql: string,
  read: (records: object[]) => number[],
): Race['entrants'] {
  return entrants(tables, loadColumns, sql, () => (result) => read(recordsOf(result)), { enums: false });
}

import type { DuckDBConnection, DuckDBMaterializedResult, DuckDBValue } from '@duckdb/node-api';
import type { Columns, Value } from './generate.js';

const CHUNK_ROWS = 2048;
const DECIMALS = /_(acctbal|retailprice|supplycost|totalprice|quantity|extendedprice|discount|tax)$/;

/** How a column gets its type in the usual schema, after it has gone in as text or as doubles. */
function conversionOf(column: string, sample: Value): string {
  if (typeof sample === 'string') return column;
  if (sample instanceof Date) return `epoch_ms(${column}::BIGINT)::DATE`;
  return `${column}::${DECIMALS.test(column) ? 'DECIMAL(15, 2)' : 'INTEGER'}`;
}

export async function loadColumns(connection: DuckDBConnection, name: string, table: Columns): Promise<void> {
  const { DOUBLE, DuckDBDataChunk, VARCHAR } = await import('@duckdb/node-api');
  const [names, columns] = [Object.keys(table), Object.values(table)];
  const types = columns.map(([sample]) => (typeof sample === 'string' ? VARCHAR : DOUBLE));
  await connection.run(`CREATE TABLE given (${names.map((column, i) => `${column} ${types[i]}`)})`);
  const appender = await connection.createAppender('given');
  for (let start = 0; start < columns[0].length; start += CHUNK_ROWS) {
    const block = columns.map((values) => values.slice(start, start + CHUNK_ROWS).map((value) => value.valueOf()));
    const chunk = DuckDBDataChunk.create(types, block[0].length);
    chunk.setColumns(block);
    appender.appendDataChunk(chunk);
  }
  appender.closeSync();
  const converted = names.map((column, i) => `${conversionOf(column, columns[i][0])} AS ${column}`);
  await connection.run(`CREATE TABLE ${name} AS SELECT ${converted} FROM given; DROP TABLE given`);
}

/** A count is a bigint in SQL. Decimals and dates are told by their methods, since DuckDB is loaded only when it races. */
function plain(value: DuckDBValue): unknown {
  if (typeof value === 'bigint') return Number(value);
  if (typeof value !== 'object' || value === null) return value;
  return 'toDouble' in value ? value.toDouble() : new Date(String(value));
}

/** A result with numbers and dates as a table gives them. */
export function recordsOf(result: DuckDBMaterializedResult): object[] {
  const names = result.columnNames();
  return Array.from({ length: result.chunkCount }, (_, index) => result.getChunk(index).getRows())
    .flat()
    .map((row) => Object.fromEntries(row.map((value, i) => [names[i], plain(value)])));
}

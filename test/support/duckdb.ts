import { DuckDBInstance } from '@duckdb/node-api';

/**
 * Runs SQL in native DuckDB. Each table is `[columns, rows]`, with columns such as `{ k: 'VARCHAR', t: 'DOUBLE' }`, and
 * gets its row numbers as `i`. The rows of the answer are arrays, with integers as numbers.
 */
export async function askDuckDb(tables, ...queries) {
  const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
  const connection = await instance.connect();
  try {
    for (const [name, [columns, rows]] of Object.entries(tables)) {
      const types = Object.entries(columns);
      await connection.run(`CREATE TABLE ${name} (i INTEGER, ${types.map((pair) => pair.join(' '))})`);
      const appender = await connection.createAppender(name);
      rows.forEach((row, i) => {
        appender.appendInteger(i);
        for (const [column, type] of types) {
          if (row[column] == null) appender.appendNull();
          else if (type === 'VARCHAR') appender.appendVarchar(row[column]);
          else appender.appendDouble(Number(row[column]));
        }
        appender.endRow();
      });
      appender.closeSync();
    }
    const answers = [];
    for (const sql of queries) {
      const rows = (await connection.runAndReadAll(sql)).getRows();
      answers.push(rows.map((row) => row.map((value) => (typeof value === 'bigint' ? Number(value) : value))));
    }
    return answers;
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

/** Rounds away the last digits of the numbers in some rows, which depend on the order of the additions. */
export const rounded = (rows) =>
  rows.map((row) =>
    row.map((value) => (typeof value === 'number' ? Number(value.toPrecision(10)) + 0 : (value ?? null))),
  );

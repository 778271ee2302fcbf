// Each side makes its whole result in its own form, where text stays as codes: hashlinq a memoized table, DuckDB a
// materialised result, and Polars a DataFrame. None of them pays for JavaScript's strings or arrays.
import type { Table } from 'hashlinq/columns';
import { nativeWithEnums } from '../contestants/native-duckdb.js';
import { openPolars } from '../contestants/polars.js';
import type { Table as Fields } from '../data/fields.js';
import { shared } from '../data/shared.js';
import { scaled } from '../data/tables.js';
import type { Entry, Race } from '../harness/cell.js';
import { runOtherTableQueries } from '../queries/other-tables.js';
import { resultReader } from '../tpch/compare.js';
import { digestOfFrame, digestOfSql, digestOfTable } from './digest.js';
import { ROWS, toTables } from './generate.js';
import type { Question } from './question.js';

export type Generate = (rows: number, sql: string) => Record<string, Fields>;

export function questionRace<Tables>(question: Question<Tables>, generate: Generate): Race {
  const { sql } = question;
  const rows = scaled(ROWS);
  const fields = shared('fields', () => generate(rows, sql));
  const compare = shared('reader', resultReader);

  // A digest takes longer than most queries, so a contestant makes one, and its timed results are only counted.
  const hashlinq = async (): Promise<Entry<Table<never>>> => {
    await runOtherTableQueries();
    const tables = toTables<Tables>(fields);
    const run = (): Table<never> => {
      const result = (question.table(tables) as Table<never>).memoize();
      result.count();
      return result;
    };
    const verdict = compare([digestOfTable(run())]);
    return { run, read: (result) => [result.count(), ...verdict] };
  };

  const native = nativeWithEnums(fields, sql, async (connection) => {
    const verdict = compare([await digestOfSql(connection, sql)]);
    return (result) => [result.rowCount, ...verdict];
  });

  const polars = async (query: NonNullable<Question<Tables>['polars']>): Promise<Entry<{ height: number }>> => {
    const { pl, run, engine } = await openPolars(fields, query);
    const verdict = compare([digestOfFrame(run(), pl)]);
    return { run, read: (frame) => [frame.height, ...verdict], engine };
  };

  return {
    entrants: { hashlinq, ts: hashlinq, ...native, polars: question.polars && (() => polars(question.polars!)) },
    rows,
    rival: ['native', 'polars'],
  };
}

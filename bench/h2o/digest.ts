// A result of 10M rows is too large to compare in JavaScript, so each contestant sums up its own. Every value is taken as a
// number, and every row gets a weight from its keys. The digest is each column's weighted sum: the order of rows does not
// change it, and a value in the wrong row does.
import type { DuckDBConnection } from '@duckdb/node-api';
import type { Expression, Table } from 'hashlinq/columns';
import type { Untyped } from '../contestants/load-peer.js';
import { NULL } from '../data/fields.js';

export type Digest = Record<string, number>;

const WEIGHTS = 97;
/** Keeps a weight above zero, also where keys are null. */
const LEAST_WEIGHT = 10;

const isKey = (name: string): boolean => /^(id|time)/.test(name);

export function digestOfTable(result: Table<Record<string, number | null>>): Digest {
  const [first] = result.take(1).toArray();
  const names = Object.keys(first);
  const fromAny = (value: unknown): number => Number(String(value).replace('id', ''));
  const numbers = result.select((row) => {
    const numberOf = (name: string): Expression<number> =>
      (typeof first[name] === 'number' ? row[name] : row[name].map(fromAny)).orElse(NULL);
    const keys = names.filter(isKey).map(numberOf);
    const weight = keys
      .reduce((a, b) => a.plus(b))
      .modulo(WEIGHTS)
      .plus(LEAST_WEIGHT);
    return Object.fromEntries(names.map((name) => [name, numberOf(name).times(weight)]));
  });
  return numbers.summarize((g) => Object.fromEntries(names.map((name) => [name, g.sum((row) => row[name])])));
}

export async function digestOfSql(connection: DuckDBConnection, sql: string): Promise<Digest> {
  const columns = (await (await connection.run(`DESCRIBE ${sql}`)).getRows()) as string[][];
  const names = columns.map(([name]) => name);
  const numbers = columns.map(
    ([name, type]) =>
      `coalesce(${/^(ENUM|VARCHAR)/.test(type) ? `substr(${name}::VARCHAR, 3)` : name}::DOUBLE, ${NULL}) AS ${name}`,
  );
  const weight = `(${names.filter(isKey).join(' + ')}) % ${WEIGHTS} + ${LEAST_WEIGHT}`;
  const sums = names.map((name) => `fsum(${name} * (${weight})) AS ${name}`);
  const result = await connection.run(`SELECT ${sums} FROM (SELECT ${numbers} FROM (${sql}))`);
  return (await result.getRowObjects())[0] as Digest;
}

export function digestOfFrame(frame: Untyped, pl: Untyped): Digest {
  const names: string[] = frame.columns;
  const numbers = names.map((name) => {
    const isText = frame.schema[name].variant === 'Categorical';
    return (isText ? pl.col(name).cast(pl.Utf8).str.slice(2) : pl.col(name)).cast(pl.Float64).fillNull(NULL);
  });
  const keys = names.filter(isKey).map((name) => pl.col(name));
  const weight = keys
    .reduce((a, b) => a.add(b))
    .modulo(WEIGHTS)
    .add(LEAST_WEIGHT);
  const sums = names.map((name) => pl.col(name).mul(weight).sum());
  return frame
    .lazy()
    .select(...numbers)
    .select(...sums)
    .collectSync()
    .toRecords()[0];
}

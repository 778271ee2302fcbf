// biome-ignore-all format: a join reads best with its selectors side by side
import { from, StringComparer } from 'hashlinq';
import type { Table, TableRow } from 'hashlinq/columns';
import type { KeyKind, Row } from './tables.js';

type Join = (outer: readonly Row[], inner: readonly Row[]) => number[];

const key = (row: Row): Row['key'] => row.key;
const text = (row: Row): string => row.key as string;
const pair = (row: Row): unknown[] => [row.key, row.part];
const sum = (a: Row, b: Row): number => a.value + b.value;

const joinOnKey: Join = (outer, inner) => from(outer).join(inner, key, key, sum).toArray();

export const withHashlinq: Record<KeyKind, Join> = {
  int: joinOnKey,
  string: joinOnKey,
  ignoreCase: (outer, inner) => from(outer).join(inner, text, text, sum, StringComparer.ordinalIgnoreCase).toArray(),
  pair: (outer, inner) => from(outer).join(inner, pair, pair, sum).toArray(),
};

export function withTables(kind: KeyKind, ...sides: [Table<Row>, Table<Row>]): ArrayLike<number> {
  const [outer, inner] = sides as unknown as Table<Row & { key: string }>[];
  const sum = (a: TableRow<Row>, b: TableRow<Row>) => ({ sum: a.value.plus(b.value) });
  if (kind === 'pair') return outer.join(inner, (a) => [a.key, a.part], (b) => [b.key, b.part], sum).toColumns().sum;
  const comparer = kind === 'ignoreCase' ? StringComparer.ordinalIgnoreCase : undefined;
  return outer.join(inner, (a) => a.key, (b) => b.key, sum, comparer).toColumns().sum;
}

/**
 * The baseline has the advantage of knowing that inner keys are unique, which also lets it size its result at once.
 * A worker runs one kind of key only, so the JIT sees a single `keyOf` and inlines it.
 */
function mapJoin(keyOf: (row: Row) => unknown): Join {
  return (outer, inner) => {
    const map = new Map<unknown, Row>();
    for (let i = 0; i < inner.length; i++) map.set(keyOf(inner[i]), inner[i]);
    const results = new Array<number>(outer.length);
    let count = 0;
    for (let i = 0; i < outer.length; i++) {
      const match = map.get(keyOf(outer[i]));
      if (match !== undefined) results[count++] = outer[i].value + match.value;
    }
    results.length = count;
    return results;
  };
}

export const withMap: Record<KeyKind, Join> = {
  int: mapJoin(key),
  string: mapJoin(key),
  ignoreCase: mapJoin((row) => text(row).toLowerCase()),
  pair: mapJoin((row) => `${row.key}|${row.part}`),
};

import { appended } from '../storage/append.js';
import { nullColumn, type StoredColumn } from '../storage/column.js';
import type { Stored } from './query.js';

/** Gives the `memoize` of a `concat` its rows without running it, if both sides have theirs in columns of like kinds. */
export function appendAtOnce(memo: Stored): boolean {
  const { input, terms } = memo.pending!;
  const sides = input.inputs as Stored[];
  if (memo.operator !== 'concat' || sides.some(({ pending }) => pending !== null)) return false;
  const pairs = terms.map(({ inputs }): StoredColumn[] =>
    sides.map(({ columns, length }, side) => columns[inputs[side]?.detail as number] ?? nullColumn(length)),
  );
  if (pairs.some(([a, b]) => a.kind !== b.kind && a.kind !== 'null' && b.kind !== 'null')) return false;
  memo.columns = pairs.map(([a, b]) => appended(a, b));
  memo.length = sides[0].length + sides[1].length;
  memo.pending = null;
  return true;
}

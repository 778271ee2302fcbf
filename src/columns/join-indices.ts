import { outOfRange } from '../arguments.js';
import { toPlan } from '../comparers/equality.js';
import type { EqualityComparer } from '../comparers/types.js';
import { keyIds } from './key-ids.js';
import { filterRows, pairRows } from './matches.js';
import { checkOptions, readKey } from './read.js';
import type { KeyColumns } from './types.js';

/**
 * The options of {@link joinIndices}.
 *
 * @example
 * ```ts
 * const options: JoinOptions = { kind: 'left', comparer: StringComparer.ordinalIgnoreCase };
 * joinIndices(['a', 'b'], ['B'], options).right; // => Int32Array.of(-1, 0)
 * ```
 */
export interface JoinOptions {
  /** Which rows the result has. The default is `'inner'`. */
  readonly kind?: 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti';
  /** Says which keys are equal. A key of several columns is an array to it: see `EqualityComparer.tuple`. */
  readonly comparer?: EqualityComparer<never>;
}

/**
 * The rows of a join: row `i` pairs row `left[i]` of the left side with row `right[i]` of the right side.
 * -1 stands for no row.
 *
 * @example
 * ```ts
 * const pairs: JoinIndices = joinIndices([7, 8], [8]);
 * pairs; // => { left: Int32Array.of(1), right: Int32Array.of(0) }
 * ```
 */
export interface JoinIndices {
  readonly left: Int32Array;
  readonly right: Int32Array;
}

const KINDS: readonly string[] = ['inner', 'left', 'right', 'full', 'semi', 'anti'];

/**
 * Joins two keys, each one column or several, and gives the positions of the rows that match, in the order of the
 * row operators. `'semi'` gives each left row that has a match once, with its first match; `'anti'` gives the
 * others, with -1. A null key matches nothing, while nulls in a key of several columns match each other.
 *
 * @throws `CapacityError` if the result would have more than 2²⁸ rows.
 * @example
 * ```ts
 * const { left, right } = joinIndices(Int32Array.of(2, 9, 1), Float64Array.of(1, 2));
 * left; // => Int32Array.of(0, 2)
 * gather(['one', 'two'], right); // => ['two', 'one']
 * ```
 */
export function joinIndices(left: KeyColumns, right: KeyColumns, options: JoinOptions = {}): JoinIndices {
  const operation = 'joinIndices';
  checkOptions(operation, options, ['kind', 'comparer']);
  const kind = options.kind ?? 'inner';
  if (!KINDS.includes(kind)) throw outOfRange(operation, 'kind', `one of ${KINDS.join(', ')}`, kind);
  const plan = toPlan(operation, options.comparer);
  const leftKey = readKey(operation, 'left', left);
  const rightKey = readKey(operation, 'right', right);
  if (leftKey.columns.length !== rightKey.columns.length) {
    const counts = `left has ${leftKey.columns.length} and right has ${rightKey.columns.length}`;
    throw new RangeError(`${operation}: the keys must have the same number of columns, but ${counts}`);
  }

  if (kind === 'right') {
    const [rightRows, leftRows] = pairRows(keyIds(operation, leftKey, rightKey, plan), true, false);
    return { left: leftRows, right: rightRows };
  }
  const ids = keyIds(operation, rightKey, leftKey, plan);
  const [leftRows, rightRows] =
    kind === 'semi' || kind === 'anti'
      ? filterRows(ids, kind === 'semi')
      : pairRows(ids, kind !== 'inner', kind === 'full');
  return { left: leftRows, right: rightRows };
}

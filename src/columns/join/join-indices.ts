import { outOfRange } from '../../checks/arguments.js';
import { inSpace } from '../../columnar/machine/space.js';
import { JoinTable, type Rows } from '../../columnar/operators/join/join-table.js';
import type { MatchKind } from '../../columnar/operators/join/matcher.js';
import { toPlan } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { checkOptions, type Key, readKey } from '../read.js';
import type { KeyColumns } from '../types.js';
import { type ColumnIndex, indexedSide } from './column-index.js';
import { sidesOf } from './sides.js';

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

const OPERATION = 'joinIndices';
const KINDS: readonly string[] = ['inner', 'left', 'right', 'full', 'semi', 'anti'];

/**
 * Joins two keys, each one column or several, and gives the positions of the rows that match, in the order of the
 * row operators. `'semi'` gives each left row that has a match once, with its first match; `'anti'` gives the
 * others, with -1. A null key matches nothing, while nulls in a key of several columns match each other.
 *
 * `right` may be an index that `createIndex` has made of the right side. The comparer is then the index's.
 *
 * @throws `CapacityError` if the result would have more than 2²⁸ rows.
 * @example
 * ```ts
 * const { left, right } = joinIndices(Int32Array.of(2, 9, 1), Float64Array.of(1, 2));
 * left; // => Int32Array.of(0, 2)
 * gather(['one', 'two'], right); // => ['two', 'one']
 * ```
 */
export function joinIndices(left: KeyColumns, right: KeyColumns | ColumnIndex, options: JoinOptions = {}): JoinIndices {
  checkOptions(OPERATION, options, ['kind', 'comparer']);
  const kind = options.kind ?? 'inner';
  if (!KINDS.includes(kind)) throw outOfRange(OPERATION, 'kind', `one of ${KINDS.join(', ')}`, kind);
  const plan = toPlan(OPERATION, options.comparer);
  if (indexedSide(left) !== undefined) {
    throw new TypeError(`${OPERATION}: an index can only be the right side. Swap the sides, and 'left' with 'right'`);
  }
  const leftKey = readKey(OPERATION, 'left', left);
  const index = indexedSide(right);
  const rightKey = index?.key ?? readKey(OPERATION, 'right', right);
  if (leftKey.columns.length !== rightKey.columns.length) {
    const counts = `left has ${leftKey.columns.length} and right has ${rightKey.columns.length}`;
    const advice = 'Wrap a column whose values are arrays: [column]';
    throw new RangeError(`${OPERATION}: the keys must have the same number of columns, but ${counts}. ${advice}`);
  }
  index?.checkComparer(OPERATION, options.comparer, plan);

  if (kind === 'right') {
    const [rightRows, leftRows] = index?.join(leftKey, kind) ?? join(leftKey, rightKey, plan, 'left');
    return { left: leftRows, right: rightRows };
  }
  const [leftRows, rightRows] = index?.join(leftKey, kind) ?? join(rightKey, leftKey, plan, kind);
  return { left: leftRows, right: rightRows };
}

function join(buildKey: Key, probeKey: Key, plan: Plan, kind: MatchKind): Rows {
  const { build, probe } = sidesOf(buildKey, probeKey, plan);
  return inSpace('call', buildKey.length + probeKey.length, (space) => new JoinTable(space, build).join(probe, kind));
}

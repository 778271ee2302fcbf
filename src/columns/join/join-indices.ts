import { outOfRange } from '../../checks/arguments.js';
import { CapacityError } from '../../checks/errors.js';
import { atOnce, execute } from '../../columnar/run/execute.js';
import type { Work } from '../../columnar/run/pipelines.js';
import type { PlanRun } from '../../columnar/run/run.js';
import { toPlan } from '../../comparers/equality.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { arraysOf } from '../bare-query.js';
import { checkKey, checkOptions } from '../read.js';
import type { KeyColumns } from '../types.js';
import { type ColumnIndex, indexedSide } from './column-index.js';
import { joinPlan, OPERATION } from './join-plan.js';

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

const MAX_ROWS = 2 ** 28;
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
  const leftKey = checkKey(OPERATION, 'left', left);
  const index = indexedSide(right);
  const rightKey = index?.key ?? checkKey(OPERATION, 'right', right);
  if (leftKey.parts.length !== rightKey.parts.length) {
    const counts = `left has ${leftKey.parts.length} and right has ${rightKey.parts.length}`;
    const advice = 'Wrap a column whose values are arrays: [column]';
    throw new RangeError(`${OPERATION}: the keys must have the same number of columns, but ${counts}. ${advice}`);
  }
  index?.checkComparer(OPERATION, options.comparer, plan);

  const comparer = index?.plan ?? plan;
  const saved = index?.indexFor(leftKey);
  const isServed = saved?.serves(leftKey.length) === true;
  if (kind === 'right' && !isServed) {
    const swapped = joinPlan({ outer: rightKey, inner: leftKey, comparer }, 'left');
    const [rightRows, leftRows] = atOnce(execute(swapped, rowsOf));
    return { left: leftRows, right: rightRows };
  }
  const planned = joinPlan({ outer: leftKey, inner: rightKey, comparer }, kind === 'right' ? 'inner' : kind);
  const [leftRows, rightRows] = atOnce(isServed ? saved.join(planned, rowsOf) : execute(planned, rowsOf));
  const pairs = { left: leftRows, right: rightRows };
  return kind === 'right' ? byRightRow(pairs, rightKey.length) : pairs;
}

/** Makes a right join of the pairs of an inner one, by a counting sort. */
function byRightRow(pairs: JoinIndices, length: number): JoinIndices {
  const starts = new Int32Array(length + 1);
  for (const row of pairs.right) starts[row + 1]++;
  for (let row = 0; row < length; row++) starts[row + 1] = starts[row] + Math.max(starts[row + 1], 1);
  const [left, right] = [new Int32Array(starts[length]).fill(-1), new Int32Array(starts[length])];
  for (let row = 0; row < length; row++) for (let at = starts[row]; at < starts[row + 1]; at++) right[at] = row;
  for (let i = 0; i < pairs.left.length; i++) left[starts[pairs.right[i]]++] = pairs.left[i];
  return { left, right };
}

function* rowsOf(run: PlanRun): Work<Int32Array[]> {
  try {
    return (yield* arraysOf(run, [Int32Array, Int32Array])) as Int32Array[];
  } catch (error) {
    const rows = error instanceof CapacityError ? yield* run.count(run.root) : 0;
    if (rows <= MAX_ROWS) throw error;
    throw new CapacityError(
      `${OPERATION}: the result has ${rows} rows, more than the limit of ${MAX_ROWS}. Do both sides repeat a key?`,
    );
  }
}

import { outOfRange, wrongType } from '../../checks/arguments.js';
import { GivenNumbering } from '../../columnar/operators/summary/numberings.js';
import { defaultPlan } from '../../comparers/equality.js';
import { keyIn } from '../key-columns.js';
import { checkColumn, checkKey, checkLength, isTypedArray } from '../read.js';
import type { Column } from '../types.js';
import type { Groups } from './group-ids.js';
import { BareSummary, type ColumnMeasure } from './summary.js';

/**
 * The number of rows in each group.
 *
 * @example
 * ```ts
 * groupCount(groupIds(['a', 'b', 'a'])); // => Int32Array.of(2, 1)
 * ```
 */
export function groupCount(groups: Groups): Int32Array {
  return aggregate('groupCount', groups, 'count') as Int32Array;
}

/**
 * The sum of each group's values. Nulls are skipped, so a group of nulls has 0.
 *
 * @throws `RangeError` if a bigint, or a sum of them, is not a safe integer.
 * @example
 * ```ts
 * groupSum(groupIds(['a', 'b', 'a']), [1, null, 4]); // => Float64Array.of(5, 0)
 * ```
 */
export function groupSum(groups: Groups, values: Column): Float64Array {
  return aggregate('groupSum', groups, 'sum', values) as Float64Array;
}

/**
 * The mean of each group's values. Nulls are skipped, and a group of nulls has `NaN`.
 *
 * @example
 * ```ts
 * groupMean(groupIds(['a', 'b', 'a']), [1, null, 4]); // => Float64Array.of(2.5, Number.NaN)
 * ```
 */
export function groupMean(groups: Groups, values: Column): Float64Array {
  return aggregate('groupMean', groups, 'average', values) as Float64Array;
}

/**
 * The smallest of each group's values, where `NaN` is the smallest of all. Nulls are skipped, and a group of nulls
 * has `NaN`.
 *
 * @example
 * ```ts
 * groupMin(groupIds(['a', 'b', 'a']), Int32Array.of(4, 2, 1)); // => Float64Array.of(1, 2)
 * ```
 */
export function groupMin(groups: Groups, values: Column): Float64Array {
  return aggregate('groupMin', groups, 'min', values) as Float64Array;
}

/**
 * The largest of each group's values, where `NaN` is the smallest of all. Nulls are skipped, and a group of nulls
 * has `NaN`.
 *
 * @example
 * ```ts
 * groupMax(groupIds(['a', 'b', 'a']), Int32Array.of(4, 2, 1)); // => Float64Array.of(4, 2)
 * ```
 */
export function groupMax(groups: Groups, values: Column): Float64Array {
  return aggregate('groupMax', groups, 'max', values) as Float64Array;
}

function aggregate(
  operation: string,
  groups: Groups,
  name: ColumnMeasure['name'],
  column?: Column,
): Int32Array | Float64Array {
  if (!isTypedArray(groups?.ids) || !isTypedArray(groups.firstRows)) {
    throw wrongType(operation, 'groups', 'the result of groupIds', groups);
  }
  const rows = groups.ids.length;
  const values = name === 'count' ? undefined : checkColumn(operation, 'values', column);
  checkLength(operation, 'values', column?.length ?? rows, 'groups.ids', rows);
  const ids = checkKey(
    operation,
    'groups.ids',
    groups.ids instanceof Int32Array ? groups.ids : new Int32Array(groups.ids),
  );
  const count = groups.firstRows.length;
  const summary = new BareSummary(operation, rows, (writer, table) => keyIn(writer, table, ids, defaultPlan));
  const result = summary.measure({ name, ...(values && { values }) });
  const refuse = (id: number): Error =>
    outOfRange(operation, 'each of groups.ids', `below the ${count} of groups.firstRows`, id);
  return result(summary.run(({ machine }) => new GivenNumbering(machine, count, refuse)));
}

import type { Groups } from './group-ids.js';
import { countGroups, visitNumbers } from './group-values.js';
import type { Column } from './types.js';

/**
 * The number of rows in each group.
 *
 * @example
 * ```ts
 * groupCount(groupIds(['a', 'b', 'a'])); // => Int32Array.of(2, 1)
 * ```
 */
export function groupCount(groups: Groups): Int32Array {
  const counts = new Int32Array(countGroups('groupCount', groups));
  addCounts(counts, groups.ids, groups.ids.length);
  return counts;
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
  const sums = new Float64Array(countGroups('groupSum', groups));
  visitNumbers('groupSum', groups, values, (ids, numbers, count, integers) => {
    if (integers) addIntegers(sums, ids, numbers, count);
    else addNumbers(sums, ids, numbers, count);
  });
  return sums;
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
  const sums = new Float64Array(countGroups('groupMean', groups));
  const counts = new Int32Array(sums.length);
  visitNumbers('groupMean', groups, values, (ids, numbers, count) => {
    addNumbers(sums, ids, numbers, count);
    addCounts(counts, ids, count);
  });
  for (let id = 0; id < sums.length; id++) sums[id] /= counts[id];
  return sums;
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
  const minima = new Float64Array(countGroups('groupMin', groups)).fill(Number.NaN);
  const started = new Uint8Array(minima.length);
  visitNumbers('groupMin', groups, values, (ids, numbers, count) => {
    for (let i = 0; i < count; i++) {
      const id = ids[i];
      if (numbers[i] >= minima[id]) continue;
      if (started[id] === 0 || !Number.isNaN(minima[id])) minima[id] = numbers[i];
      started[id] = 1;
    }
  });
  return minima;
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
  const maxima = new Float64Array(countGroups('groupMax', groups)).fill(Number.NaN);
  visitNumbers('groupMax', groups, values, (ids, numbers, count) => {
    for (let i = 0; i < count; i++) {
      if (numbers[i] > maxima[ids[i]] || Number.isNaN(maxima[ids[i]])) maxima[ids[i]] = numbers[i];
    }
  });
  return maxima;
}

function addCounts(counts: Int32Array, ids: Int32Array, count: number): void {
  for (let i = 0; i < count; i++) counts[ids[i]]++;
}

function addNumbers(sums: Float64Array, ids: Int32Array, numbers: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) sums[ids[i]] += numbers[i];
}

function addIntegers(sums: Float64Array, ids: Int32Array, numbers: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) {
    sums[ids[i]] += numbers[i];
    if (Math.abs(sums[ids[i]]) > Number.MAX_SAFE_INTEGER) {
      throw new RangeError(`groupSum: the sum of group ${ids[i]} leaves the safe integers, and would not be exact`);
    }
  }
}

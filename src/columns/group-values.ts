import { outOfRange, wrongType } from '../arguments.js';
import { isNullish } from '../comparers/equality.js';
import { BLOCK_SIZE } from '../engine/block-size.js';
import type { Chunk } from '../engine/columns/chunk.js';
import { type NumberArray, NumberChunk } from '../engine/columns/number-chunk.js';
import type { Groups } from './group-ids.js';
import { checkLength, isTypedArray, readColumn } from './read.js';

/**
 * Takes the values of some rows, `count` of them, and the group of each. Nulls are left out. `integers` says that
 * the values came as bigints, whose sums should be exact.
 */
export type Visit = (ids: Int32Array, numbers: Float64Array, count: number, integers: boolean) => void;

/** Checks the result of `groupIds`, and counts its groups. */
export function countGroups(operation: string, groups: Groups): number {
  if (isTypedArray(groups?.ids) && isTypedArray(groups.firstRows)) return groups.firstRows.length;
  throw wrongType(operation, 'groups', 'the result of groupIds', groups);
}

/** Reads a column as blocks of floats, so that the loops of the aggregates see one kind of array only. */
export function visitNumbers(operation: string, groups: Groups, values: unknown, visit: Visit): void {
  const column = readColumn(operation, 'values', values);
  checkLength(operation, 'values', column.length, 'groups.ids', groups.ids.length);
  const numbers = new Float64Array(Math.min(BLOCK_SIZE, column.length));
  const ids = new Int32Array(numbers.length);

  column.forEachBlock((chunk, start, end, firstRow) => {
    const size = end - start;
    ids.set(groups.ids.subarray(firstRow, firstRow + size));
    if (chunk instanceof NumberChunk && chunk.tick === 0 && copyNumbers(chunk, start, end, numbers)) {
      visit(ids, numbers, dropNulls(chunk, start, size, ids, numbers), chunk.halves !== null);
      return;
    }
    const block = chunk.values(start, end);
    let count = 0;
    let integers = false;
    for (let i = 0; i < size; i++) {
      const value = block[i];
      if (isNullish(value)) continue;
      integers ||= typeof value === 'bigint';
      ids[count] = ids[i];
      numbers[count++] = typeof value === 'number' ? value : toNumber(operation, value, firstRow + i);
    }
    visit(ids, numbers, count, integers);
  });
}

/** Returns false for 64-bit integers that a float may not hold. */
function copyNumbers(chunk: NumberChunk, start: number, end: number, numbers: Float64Array): boolean {
  const halves = chunk.halves;
  if (halves === null) {
    numbers.set((chunk.items as NumberArray).subarray(start, end));
    return true;
  }
  const lowest = chunk.unsigned ? 0 : Number.MIN_SAFE_INTEGER;
  for (let row = start; row < end; row++) {
    const value = halves[row * 2 + 1] * 2 ** 32 + (halves[row * 2] >>> 0);
    if (value < lowest || value > Number.MAX_SAFE_INTEGER) return false;
    numbers[row - start] = value;
  }
  return true;
}

function dropNulls({ valid }: Chunk, start: number, size: number, ids: Int32Array, numbers: Float64Array): number {
  if (valid === null) return size;
  let count = 0;
  for (let i = 0; i < size; i++) {
    ids[count] = ids[i];
    numbers[count] = numbers[i];
    count += valid[start + i];
  }
  return count;
}

function toNumber(operation: string, value: unknown, row: number): number {
  if (typeof value !== 'bigint') throw wrongType(operation, `values[${row}]`, 'a number', value);
  if (!Number.isSafeInteger(Number(value))) throw outOfRange(operation, `values[${row}]`, 'a safe integer', value);
  return Number(value);
}

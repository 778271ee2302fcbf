import { outOfRange, wrongType } from '../checks/arguments.js';
import type { BigIntArray, NumberArray } from '../columnar/storage/chunk.js';
import { take } from '../columnar/storage/take.js';
import { SCALE } from '../engine/aggregates/decimal.js';
import { kindOfType, valueType } from './arrow/arrow-type.js';
import { isFlechette } from './arrow/layout.js';
import { isArrowVector, readVectors } from './arrow/vector.js';
import { checkColumn, checkLayout, isBigNum, isTypedArray } from './read.js';
import { exactNumber } from './summary/number-columns.js';
import type { ArrowVector, Column } from './types.js';

type Indices = Int32Array | Uint32Array | readonly number[];
type TypedArray = NumberArray | BigIntArray;
type Words = Uint8Array | Uint16Array | Int32Array;

const NO_ROW = -1;

/**
 * The values of a column at some positions, such as those that `joinIndices`, `groupIds` and `sortIndices` give.
 * A typed array gives a typed array of its kind; an array or an Arrow vector gives an array.
 *
 * The position -1 gives `missing`. That is `undefined` for an array, `null` for a vector and `NaN` for floats.
 * Integers have no such value: pass one, or pass `null` to get an array.
 *
 * @throws `RangeError` for any other position outside the column, and for an instant or a decimal that would come out
 * as a rounded number.
 * @example
 * ```ts
 * gather(['a', 'b'], [1, -1, 1]); // => ['b', undefined, 'b']
 * gather(Int32Array.of(10, 20), [1, -1], 0); // => Int32Array.of(20, 0)
 * gather(Int32Array.of(10, 20), [1, -1], null); // => [20, null]
 * ```
 */
export function gather<C extends TypedArray>(column: C, indices: Indices, missing?: C[number]): C;
export function gather<C extends TypedArray>(column: C, indices: Indices, missing: null): (C[number] | null)[];
export function gather<T, M = undefined>(column: readonly T[], indices: Indices, missing?: M): (T | M)[];
export function gather<T, M = null>(column: ArrowVector<T>, indices: Indices, missing?: M): (T | M | null)[];
export function gather(column: Column, indices: Indices): ArrayLike<unknown>;
export function gather(column: Column, indices: Indices, missing?: unknown): ArrayLike<unknown> {
  const rows = toRows(indices);
  if (isTypedArray(column) && missing !== null) return gatherTyped(column, rows, missing);
  if (isArrowVector(column)) return gatherVector(column, rows, missing ?? null);
  checkColumn('gather', 'column', column);
  return gatherItems(column, rows, missing);
}

function toRows(indices: Indices): Int32Array {
  if (indices instanceof Int32Array) return indices;
  if (!Array.isArray(indices) && !isTypedArray(indices)) {
    throw wrongType('gather', 'indices', 'an array or a typed array of positions', indices);
  }
  const rows = new Int32Array(indices.length);
  for (let i = 0; i < rows.length; i++) {
    const row: unknown = indices[i];
    if (typeof row !== 'number') throw wrongType('gather', `indices[${i}]`, 'a number', row);
    if ((row | 0) !== row) throw outOfRange('gather', `indices[${i}]`, 'the position of a row', row);
    rows[i] = row;
  }
  return rows;
}

/** Called for a position outside the column. */
function checkNoRow(rows: Int32Array, i: number, length: number): void {
  if (rows[i] !== NO_ROW) throw outOfRange('gather', `indices[${i}]`, `-1 or a position below ${length}`, rows[i]);
}

function gatherItems(items: ArrayLike<unknown>, rows: Int32Array, missing: unknown): unknown[] {
  const length = items.length;
  const result = new Array<unknown>(rows.length);
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] >>> 0 < length) result[i] = items[rows[i]];
    else {
      checkNoRow(rows, i, length);
      result[i] = missing;
    }
  }
  return result;
}

/** Each value is what the vector's own `get` gives, as long as that is still equal to its row. */
function gatherVector(vector: ArrowVector, rows: Int32Array, missing: unknown): unknown[] {
  checkLayout('gather', 'column', vector);
  const kind = kindOfType(vector.type);
  for (let i = 0; i < rows.length; i++) if (rows[i] >>> 0 >= vector.length) checkNoRow(rows, i, vector.length);
  const decoded =
    kind === 'other' || kind === 'binary' ? null : take(readVectors('gather: column', [vector], true), rows).read();
  // The vector makes the values that are objects, and all of Flechette's, whose options say what they are.
  const isOwn = decoded === null || kind === 'decimal' || vector.data.some(isFlechette);
  const values = isOwn ? Array.from(rows, (row) => (row === NO_ROW ? null : vector.get(row))) : decoded;
  const argument = { operation: 'gather', name: 'column', column: vector };
  for (let i = 0; i < rows.length; i++) {
    const value = values[i];
    if (rows[i] === NO_ROW) values[i] = missing;
    else if (isBigNum(value)) Object.defineProperty(value, SCALE, { value: valueType(vector.type).scale });
    else if ((kind === 'decimal' || kind === 'date') && value !== null && (!isOwn || typeof value === 'number')) {
      const number = exactNumber(argument, rows[i], decoded![i], kind);
      if (kind === 'decimal') values[i] = number;
    }
  }
  return values;
}

function gatherTyped(column: TypedArray, rows: Int32Array, missing: unknown): TypedArray {
  const name = column[Symbol.toStringTag];
  // By name, since a subclass such as `Buffer` has a constructor of its own.
  const Kind = globalThis[name] as new (length: number) => TypedArray;
  const filler = missing ?? (name.startsWith('Float') ? Number.NaN : undefined);
  if (filler !== undefined) checkFiller(new Kind(1), filler);

  const result = new Kind(rows.length);
  // The loops move raw words, so that they see few kinds of array and make no bigint.
  const copy = column.BYTES_PER_ELEMENT === 8 ? copyPairs : copyWords;
  const complete =
    name === 'Float64Array'
      ? copyFloats(column as Float64Array, rows, result as Float64Array)
      : copy(wordsOf(column), rows, wordsOf(result));
  if (complete) return result;
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] >>> 0 < column.length) continue;
    checkNoRow(rows, i, column.length);
    if (filler === undefined) {
      throw new RangeError(
        `gather: indices[${i}] is -1, for which an integer column has no value. ` +
          'Pass one as the third argument, or pass null to get an array',
      );
    }
    result[i] = filler as number | bigint;
  }
  return result;
}

function checkFiller(cell: TypedArray, filler: unknown): void {
  const name = cell[Symbol.toStringTag];
  const type = name.startsWith('Big') ? 'bigint' : 'number';
  if (typeof filler !== type) throw wrongType('gather', 'missing', `a ${type} or null`, filler);
  cell[0] = filler as number | bigint;
  if (cell[0] !== filler && !name.startsWith('Float')) throw outOfRange('gather', 'missing', `within ${name}`, filler);
}

function wordsOf({ buffer, byteOffset, byteLength, BYTES_PER_ELEMENT }: TypedArray): Words {
  if (BYTES_PER_ELEMENT === 1) return new Uint8Array(buffer, byteOffset, byteLength);
  if (BYTES_PER_ELEMENT === 2) return new Uint16Array(buffer, byteOffset, byteLength / 2);
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

/** Skips the positions that are outside the source, and says whether there were none. */
function copyWords(source: Words, rows: Int32Array, target: Words): boolean {
  const length = source.length;
  let complete = true;
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] >>> 0 < length) target[i] = source[rows[i]];
    else complete = false;
  }
  return complete;
}

/** The same loop, apart so that it sees only floats. */
function copyFloats(source: Float64Array, rows: Int32Array, target: Float64Array): boolean {
  const length = source.length;
  let complete = true;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row >>> 0 < length) target[i] = source[row];
    else complete = false;
  }
  return complete;
}

function copyPairs(source: Words, rows: Int32Array, target: Words): boolean {
  const length = source.length / 2;
  let complete = true;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row >>> 0 < length) {
      target[i * 2] = source[row * 2];
      target[i * 2 + 1] = source[row * 2 + 1];
    } else complete = false;
  }
  return complete;
}

import { wrongType } from '../arguments.js';
import { ArrayChunk } from '../engine/columns/chunk.js';
import { ChunkedColumn } from '../engine/columns/column.js';
import { type BigIntArray, type NumberArray, NumberChunk } from '../engine/columns/number-chunk.js';
import { CapacityError } from '../errors.js';
import { isArrowVector, isReadable, readVector } from './arrow.js';

// Checks the arguments of the column functions, and puts them in the engine's form.

/** A row's position has to fit an `Int32Array`. */
const MAX_ROWS = 2 ** 31 - 1;

export interface Key {
  /** At least one. */
  readonly columns: readonly ChunkedColumn[];
  /** Whether it came as an array of columns, and so stands for a tuple. */
  readonly isTuple: boolean;
  readonly length: number;
}

export function isTypedArray(value: unknown): value is NumberArray | BigIntArray {
  return ArrayBuffer.isView(value) && 'BYTES_PER_ELEMENT' in value;
}

function isColumn(value: unknown): boolean {
  return Array.isArray(value) || isTypedArray(value) || isArrowVector(value);
}

export function readColumn(operation: string, argument: string, column: unknown): ChunkedColumn {
  if (!isColumn(column)) throw wrongType(operation, argument, 'a typed array, an array or an Arrow vector', column);
  const { length } = column as ArrayLike<unknown>;
  if (length > MAX_ROWS) throw new CapacityError(`${operation}: ${argument} has ${length} rows, more than ${MAX_ROWS}`);
  if (isTypedArray(column)) return new ChunkedColumn([new NumberChunk(column, null)]);
  if (!isArrowVector(column)) return new ChunkedColumn([new ArrayChunk(column as unknown[])]);
  if (isReadable(column)) return readVector(column);
  throw new TypeError(
    `${operation}: ${argument} has the Arrow type ${String(column.type)}, which is not supported. ` +
      'Cast it to an integer, float, boolean, text, date or timestamp type, or pass an array of its values',
  );
}

export function readKey(operation: string, argument: string, key: unknown): Key {
  const isTuple = Array.isArray(key) && isColumn(key[0]) && key.every(isColumn);
  if (!isTuple) {
    const column = readColumn(operation, argument, key);
    return { columns: [column], isTuple, length: column.length };
  }
  const columns = Array.from(key, (column, i) => readColumn(operation, `${argument}[${i}]`, column));
  const { length } = columns[0];
  for (const [i, column] of columns.entries()) {
    checkLength(operation, `${argument}[${i}]`, column.length, `${argument}[0]`, length);
  }
  return { columns, isTuple, length };
}

export function checkLength(operation: string, argument: string, length: number, other: string, wanted: number): void {
  if (length === wanted) return;
  throw new RangeError(`${operation}: ${argument} has a length of ${length}, but ${other} has a length of ${wanted}`);
}

/** A misspelt option, or a comparer in the place of the options, would otherwise be ignored in silence. */
export function checkOptions(operation: string, options: unknown, names: readonly string[]): void {
  const list = names.join(', ');
  if (typeof options !== 'object' || options === null || 'equals' in options || 'compare' in options) {
    throw wrongType(operation, 'options', `an object such as { ${list} }`, options);
  }
  for (const name of Object.keys(options)) {
    if (!names.includes(name)) throw wrongType(operation, 'the name of an option', `one of ${list}`, name);
  }
}

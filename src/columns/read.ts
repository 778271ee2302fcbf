import { wrongType } from '../checks/arguments.js';
import { describe } from '../checks/describe.js';
import { CapacityError } from '../checks/errors.js';
import type { Parts } from '../columnar/keys/key-table.js';
import { ArrayChunk } from '../columnar/storage/chunk.js';
import { ChunkedColumn, computedColumn, readRows } from '../columnar/storage/column.js';
import { GatheredChunk, hasGathered, isBigNum } from '../columnar/storage/gathered-decimals.js';
import { type BigIntArray, type NumberArray, NumberChunk } from '../columnar/storage/number-chunk.js';
import type { Plan } from '../comparers/plan.js';
import { nameOfUnreadable, READABLE, valueType } from './arrow/arrow-type.js';
import { hasKnownLayout } from './arrow/layout.js';
import { isArrowVector, readVector } from './arrow/vector.js';
import type { ArrowVector } from './types.js';

// Checks the arguments of the column functions, and puts them in the engine's form.

/** A row's position has to fit an `Int32Array`. */
const MAX_ROWS = 2 ** 31 - 1;
/** A longer list of arrays is most likely one column, whose values they are. */
const MAX_KEY_COLUMNS = 64;

export interface Key {
  /** At least one. */
  readonly columns: readonly ChunkedColumn[];
  /** Whether it came as an array of columns. */
  readonly isList: boolean;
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
  if (!isArrowVector(column)) {
    const array = new ArrayChunk(column as unknown[]);
    return new ChunkedColumn([hasGathered(array.items) ? new GatheredChunk(array) : array]);
  }
  checkLayout(operation, argument, column);
  if (READABLE.includes(valueType(column.type).typeId)) return readVector(`${operation}: ${argument}`, column);
  throw new TypeError(
    `${operation}: ${argument} has the Arrow type ${nameOfUnreadable(column.type)}, which is not supported. ` +
      'Cast it to a number, boolean, text, binary, date or timestamp type, or pass an array of its values',
  );
}

/** Buffers that only resemble those of a known library would be misread in silence. */
export function checkLayout(operation: string, argument: string, vector: ArrowVector): void {
  if (vector.data.every(hasKnownLayout)) return;
  throw new TypeError(
    `${operation}: ${argument} is ${describe(vector)}, which looks like an Arrow vector but comes from neither ` +
      'apache-arrow nor Flechette. Pass a vector of one of those, a typed array or an array of its values',
  );
}

/** Whether a typed array stands for one value: a Node `Buffer`, or a decimal of apache-arrow. */
function isValue(array: object): boolean {
  return 'readUInt8' in array || isBigNum(array);
}

export function isListOfColumns(key: unknown): key is readonly unknown[] {
  if (!Array.isArray(key) || !isColumn(key[0])) return false;
  if (!key.every(isColumn)) return false;
  const kind = key[0][Symbol.toStringTag];
  return !key.some(isValue) || key.some((column) => column[Symbol.toStringTag] !== kind);
}

export function readKey(operation: string, argument: string, key: unknown): Key {
  if (!isListOfColumns(key)) {
    const column = readColumn(operation, argument, key);
    return { columns: [column], isList: false, length: column.length };
  }
  if (key.length > MAX_KEY_COLUMNS && !key.some(isArrowVector)) {
    throw new TypeError(
      `${operation}: ${argument} is a list of ${key.length} arrays, which is read as that many columns, and a key has at ` +
        `most ${MAX_KEY_COLUMNS}. Wrap a column whose values are arrays: [column]`,
    );
  }
  const columns = Array.from(key, (column, i) => readColumn(operation, `${argument}[${i}]`, column));
  const { length } = columns[0];
  for (const [i, column] of columns.entries()) {
    checkLength(operation, `${argument}[${i}]`, column.length, `${argument}[0]`, length);
  }
  return { columns, isList: true, length };
}

/** A list of one column is that column, unless the comparer expects a tuple of one. */
export function partsOf({ columns, length }: Key, plan: Plan, isList: boolean): Parts {
  const fitsTuple = plan.kind === 'tuple' && plan.parts.length === columns.length;
  if (columns.length === 1 && !(isList && fitsTuple)) return { columns, plans: [plan], isTuple: false };
  if (fitsTuple || plan.kind === 'default') {
    return { columns, plans: columns.map((_, i) => plan.parts[i] ?? plan), isTuple: true };
  }
  // This comparer wants to see a whole key.
  const tuples = computedColumn(length, (start, end) => {
    const parts = columns.map((column) => readRows(column, start, end, 'values'));
    return parts[0].map((_, row) => parts.map((values) => values[row]));
  });
  return { columns: [tuples], plans: [plan], isTuple: true };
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

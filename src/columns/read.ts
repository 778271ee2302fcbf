import { wrongType } from '../checks/arguments.js';
import { describe } from '../checks/describe.js';
import { CapacityError } from '../checks/errors.js';
import type { BigIntArray, NumberArray } from '../columnar/storage/chunk.js';
import { kindOfType, nameOfUnreadable } from './arrow/arrow-type.js';
import { hasKnownLayout } from './arrow/layout.js';
import { isArrowVector } from './arrow/vector.js';
import type { ArrowVector, Column } from './types.js';

// Checks the arguments of the column functions.

/** A row's position has to fit an `Int32Array`. */
const MAX_ROWS = 2 ** 31 - 1;
/** A longer list of arrays is most likely one column, whose values they are. */
const MAX_KEY_COLUMNS = 64;

/** A column as it was given, and what errors call it. */
export interface Argument {
  readonly operation: string;
  readonly name: string;
  readonly column: Column;
}

export interface KeyArgument {
  /** At least one. */
  readonly parts: readonly Argument[];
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

export function checkIsColumn(operation: string, argument: string, column: unknown): void {
  if (!isColumn(column)) throw wrongType(operation, argument, 'a typed array, an array or an Arrow vector', column);
  const { length } = column as ArrayLike<unknown>;
  if (length > MAX_ROWS) throw new CapacityError(`${operation}: ${argument} has ${length} rows, more than ${MAX_ROWS}`);
}

export function checkColumn(operation: string, argument: string, column: unknown): Argument {
  checkIsColumn(operation, argument, column);
  const checked = { operation, name: argument, column: column as Column };
  if (!isArrowVector(column)) return checked;
  checkLayout(operation, argument, column);
  if (kindOfType(column.type) !== 'other') return checked;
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

/** A decimal of apache-arrow, which is just the words of its units. */
export function isBigNum(value: unknown): value is Uint32Array {
  return ArrayBuffer.isView(value) && Symbol.for('isArrowBigNum') in value;
}

export function lostScale(operation: string): TypeError {
  return new TypeError(
    `${operation}: decimals from a vector's own get or iterator have lost their scale. Take them with gather`,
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

export function checkKey(operation: string, argument: string, key: unknown): KeyArgument {
  if (!isListOfColumns(key)) {
    const part = checkColumn(operation, argument, key);
    return { parts: [part], isList: false, length: part.column.length };
  }
  if (key.length > MAX_KEY_COLUMNS && !key.some(isArrowVector)) {
    throw new TypeError(
      `${operation}: ${argument} is a list of ${key.length} arrays, which is read as that many columns, and a key has at ` +
        `most ${MAX_KEY_COLUMNS}. Wrap a column whose values are arrays: [column]`,
    );
  }
  const parts = Array.from(key, (column, i) => checkColumn(operation, `${argument}[${i}]`, column));
  const { length } = parts[0].column;
  for (const { name, column } of parts) checkLength(operation, name, column.length, parts[0].name, length);
  return { parts, isList: true, length };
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

import { outOfRange, wrongType } from '../../checks/arguments.js';
import { type BigIntArray, Chunk, halvesOf } from '../../columnar/storage/chunk.js';
import { columnOfArray, lazily, StoredColumn } from '../../columnar/storage/column.js';
import { chunkOf } from '../../columnar/storage/encode.js';
import { type Exact, inUnit, toDecimal, toNumber } from '../../columnar/storage/exact.js';
import { FLOATS, type Kind } from '../../columnar/storage/form.js';
import { asDecimal } from '../../columnar/storage/values.js';
import { isArrowVector, readVectors } from '../arrow/vector.js';
import { ARRAY_ROWS, relabelled } from '../key-columns.js';
import { type Argument, isTypedArray } from '../read.js';

// The column functions give floats, and so refuse a value that a float would round.

/** Checks a decoded value of a column of some kind, which is not null. */
export function exactNumber({ operation, name }: Argument, row: number, value: unknown, kind: Kind): number {
  if (typeof value === 'number') return value;
  const place = `${name}[${row}]`;
  if (kind === 'date') {
    const [nanoseconds] = inUnit(toDecimal(value as Exact)!, { step: 1, scale: 6 });
    throw new RangeError(
      `${operation}: ${place} is ${nanoseconds} ns from 1970, which a number of milliseconds would round. ` +
        'Use table, or a BigInt64Array of the ticks, or cast the column to a coarser unit',
    );
  }
  if (typeof value === 'bigint' && kind !== 'decimal') {
    if (Number.isSafeInteger(Number(value))) return Number(value);
    throw outOfRange(operation, place, 'a safe integer', value);
  }
  const decimal = asDecimal(value);
  if (decimal === undefined) throw wrongType(operation, place, 'a number', value);
  if (typeof decimal === 'number') return decimal;
  throw outOfRange(
    operation,
    place,
    'a decimal whose digits a number keeps',
    typeof decimal === 'object' ? decimal.decimal : decimal,
  );
}

/** @param picks Whether a value is to come out again as it is. Otherwise an instant may be rounded. */
export function numberColumnOf(argument: Argument, picks: boolean): StoredColumn {
  const { operation, name, column } = argument;
  const numbersOf = (values: unknown[], first: number, kind: Kind): unknown[] =>
    Array.from(values, (value, i) => {
      if (value === null || value === undefined) return null;
      return kind === 'date' && !picks ? toNumber(value as Exact) : exactNumber(argument, first + i, value, kind);
    });
  if (!isTypedArray(column) && !isArrowVector(column)) {
    const read = (start: number, end: number): Chunk => {
      const values = column.slice(start, end);
      const isPlain = values.findIndex((value) => typeof value !== 'number') < 0;
      return isPlain
        ? new Chunk(FLOATS, values.length, new Float64Array(values as number[]))
        : chunkOf(numbersOf(values, start, 'other'), 'number');
    };
    return new StoredColumn('number', lazily(column.length, read, ARRAY_ROWS), { isPassing: true });
  }
  const given = isTypedArray(column) ? columnOfArray(column) : readVectors(`${operation}: ${name}`, [column], true);
  if (given.kind === 'number') return given;
  const kind = given.kind === 'bigint' || given.kind === 'decimal' ? given.kind : 'number';
  return given.map(kind, (chunk, first) => {
    if (isShort(chunk)) return relabelled(chunk, kind);
    const numbers = numbersOf(chunk.read(), first, given.kind);
    return chunkOf(
      kind === 'bigint' ? numbers.map((number) => (number === null ? null : BigInt(number as number))) : numbers,
      kind,
    );
  });
}

/** Whether it holds integers that floats keep. */
function isShort({ form, items }: Chunk): boolean {
  if (form.entries !== null || form.kind === 'boolean') return false;
  if (form.lane !== 'longs') return true;
  const halves = halvesOf(items as BigIntArray);
  for (let i = 1; i < halves.length; i += 2) if (Math.abs(halves[i]) >= 2 ** 20) return false;
  return true;
}

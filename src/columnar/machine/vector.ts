import { readRows } from '../storage/column.js';
import { BOOLEANS, type Entries, ListEntries } from '../storage/entries.js';
import type { Machine, Registers } from './machine.js';
import { ALL_VALID, AND } from './protocol.js';

/** What the values of a column are to a user. One of `'null'` has no others. */
export type Kind = 'number' | 'bigint' | 'string' | 'boolean' | 'date' | 'null' | 'other';

/**
 * How they lie in a register. Numbers are ints or floats, dates are floats of milliseconds, and bigints are longs.
 * All else is codes: booleans, whose codes are flags; strings; and any block with a value that its usual lane would not
 * hold exactly, such as a long decimal.
 */
export type Lane = 'ints' | 'floats' | 'longs' | 'codes';

/** One column of a block of rows, in registers. */
export class Vector {
  /** The same numbers in the lane of floats, once they have been asked for. */
  floats: Vector | null = null;

  /** @param first Unless it is -1, the vector is just the rows of `entries.column` from this one on. */
  constructor(
    readonly kind: Kind,
    readonly lane: Lane,
    readonly count: number,
    readonly data: number,
    readonly valid: number,
    readonly entries: Entries | null = null,
    readonly first = -1,
  ) {}

  get width(): number {
    return this.lane === 'floats' || this.lane === 'longs' ? 8 : 4;
  }

  /** Other rows of the same form. */
  like(count: number, data: number, valid: number): Vector {
    return new Vector(this.kind, this.lane, count, data, valid, this.entries);
  }
}

export function nullVector({ zeros }: Machine, count: number): Vector {
  return new Vector('null', 'ints', count, zeros, zeros);
}

export function flagVector(count: number, data: number, valid: number): Vector {
  return new Vector('boolean', 'codes', count, data, valid, BOOLEANS);
}

/** A step on two registers of flags. */
export function combined(registers: Registers, operation: number, a: number, b: number, count: number): number {
  const out = registers.take();
  registers.machine.steps.combine(operation, out, a, b, count);
  return out;
}

export function bothValid(registers: Registers, a: number, b: number, count: number): number {
  return a === ALL_VALID || b === ALL_VALID || a === b ? a || b : combined(registers, AND, a, b, count);
}

/** A register with one int32 in every row. */
export function filled(registers: Registers, value: number, count: number): number {
  const out = registers.take();
  registers.machine.words.fill(value, out >>> 2, (out >>> 2) + count);
  return out;
}

export function blended(
  registers: Registers,
  width: number,
  flags: number,
  a: number,
  b: number,
  count: number,
): number {
  const out = registers.take();
  registers.machine.steps.blend(width, out, flags, a, b, count);
  return out;
}

/** The ids, with `ABSENT` for each row whose flag is not set. */
export function idsWhere(registers: Registers, ids: number, flags: number, count: number): number {
  return flags === ALL_VALID ? ids : blended(registers, 4, flags, ids, filled(registers, -1, count), count);
}

export function gathered(registers: Registers, width: number, values: number, rows: number, count: number): number {
  const out = registers.take();
  registers.machine.steps.gather(width, out, values, rows, count);
  return out;
}

/** The rows of a vector that a register lists. */
export function rowsOf(registers: Registers, vector: Vector, rows: number, count: number): Vector {
  const valid = vector.valid && gathered(registers, 4, vector.valid, rows, count);
  return vector.like(count, gathered(registers, vector.width, vector.data, rows, count), valid);
}

/** A copy of a vector's codes, with -1 for a null. */
export function codesOf({ words }: Machine, { count, data, valid, entries }: Vector): Int32Array {
  const codes = new Int32Array(count);
  for (let row = 0; row < count; row++) {
    const isNull = valid !== ALL_VALID && words[(valid >>> 2) + row] === 0;
    codes[row] = isNull ? -1 : entries!.check(words[(data >>> 2) + row]);
  }
  return codes;
}

/** Decodes a vector. Dates stay milliseconds. */
export function valuesOf(machine: Machine, vector: Vector): unknown[] {
  const { lane, count, data, valid, entries, first } = vector;
  if (first >= 0) return readRows(entries!.column, first, first + count, 'values');
  if (entries !== null) return entries.read(codesOf(machine, vector), 'values');
  const { words } = machine;
  const items = lane === 'ints' ? words : lane === 'floats' ? machine.floats : machine.longs;
  const start = data / vector.width;
  const values = new Array<unknown>(count);
  for (let row = 0; row < count; row++) {
    values[row] = valid !== ALL_VALID && words[(valid >>> 2) + row] === 0 ? null : items[start + row];
  }
  return values;
}

/** Encodes what `valuesOf` gives, in the usual lane of its kind if that holds all the values. */
export function vectorOf(registers: Registers, values: readonly unknown[], kind: Kind): Vector {
  const { machine } = registers;
  const count = values.length;
  if (kind === 'null') return nullVector(machine, count);
  const data = registers.take();
  let valid = ALL_VALID;
  if (values.includes(null)) {
    valid = registers.take();
    const { words } = machine;
    for (let row = 0; row < count; row++) words[(valid >>> 2) + row] = Number(values[row] !== null);
  }
  if (kind === 'boolean') {
    const { words } = machine;
    for (let row = 0; row < count; row++) words[(data >>> 2) + row] = Number(values[row] === true);
    return flagVector(count, data, valid);
  }
  if ((kind === 'number' || kind === 'date') && writeFloats(values, machine.floats, data >>> 3)) {
    return new Vector(kind, 'floats', count, data, valid);
  }
  if (kind === 'bigint' && writeLongs(values as (bigint | null)[], machine.longs, data >>> 3)) {
    return new Vector(kind, 'longs', count, data, valid);
  }
  machine.steps.sequence(data, 0, count);
  return new Vector(kind, 'codes', count, data, valid, new ListEntries(values));
}

function writeFloats(values: readonly unknown[], floats: Float64Array, at: number): boolean {
  for (let row = 0; row < values.length; row++) {
    const value = values[row] ?? 0;
    if (typeof value !== 'number') return false;
    floats[at + row] = value;
  }
  return true;
}

function writeLongs(values: readonly (bigint | null)[], longs: BigInt64Array, at: number): boolean {
  for (let row = 0; row < values.length; row++) {
    const value = values[row] ?? 0n;
    if (BigInt.asIntN(64, value) !== value) return false;
    longs[at + row] = value;
  }
  return true;
}

/** The same values as floats, or `null` if that would round one. */
export function exactFloats(registers: Registers, vector: Vector): Vector | null {
  const { kind, lane, count, data, valid } = vector;
  if (lane === 'floats') return vector;
  if (vector.floats !== null || lane === 'codes') return vector.floats;
  const out = registers.take();
  const { steps } = registers.machine;
  if (lane === 'ints') steps.intsToFloats(out, data, count);
  else if (!steps.descale(out, data, 8, valid, count, 1, 2 ** 53, 1)) return null;
  vector.floats = new Vector(kind, 'floats', count, out, valid);
  return vector.floats;
}

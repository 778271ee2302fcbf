import type { Chunk } from '../storage/chunk.js';
import type { ChunkedColumn } from '../storage/column.js';
import { DecimalChunk } from '../storage/decimal-chunk.js';
import { CodedChunk, Entries, ListEntries } from '../storage/entries.js';
import { type BigIntArray, halvesOf, NullChunk, type NumberArray, NumberChunk } from '../storage/number-chunk.js';
import { TextChunk } from '../storage/text-chunk.js';
import type { Registers } from './machine.js';
import { ALL_VALID } from './protocol.js';
import { type Kind, nullVector, Vector, vectorOf } from './vector.js';

// From the rows of a column to a vector.

/** A column whose values are of one kind. Its dates are milliseconds. */
export class StoredColumn {
  /** For codes that are positions in it. */
  readonly rows: Entries;

  constructor(
    readonly kind: Kind,
    readonly data: ChunkedColumn,
  ) {
    this.rows = new Entries(data, false);
  }
}

export function loadValidity(registers: Registers, { valid, length }: Chunk): number {
  if (valid === null) return ALL_VALID;
  const { machine } = registers;
  const out = registers.take();
  // The flags fill only half of their register.
  const bits = out + length * 4 + 64;
  machine.bytes.set(valid.bits.subarray(valid.offset >>> 3, (valid.offset + length + 7) >>> 3), bits);
  machine.steps.unpackBits(out, bits, valid.offset & 7, length);
  return out;
}

/** Unsigned 64-bit integers keep their bits. */
export function loadNumbers(registers: Registers, chunk: NumberChunk, kind: Kind = 'number'): Vector {
  const { items, width, isLong, length } = chunk;
  const { machine } = registers;
  const data = registers.take();
  if (width === 'float64') machine.floats.set(items as NumberArray, data >>> 3);
  else machine.words.set(isLong ? halvesOf(items as BigIntArray) : (items as NumberArray), data >>> 2);
  const lane = isLong ? 'longs' : width === 'int32' ? 'ints' : 'floats';
  return new Vector(kind, lane, length, data, loadValidity(registers, chunk));
}

export function loadCodes(registers: Registers, chunk: CodedChunk, kind: Kind = 'other'): Vector {
  const data = registers.take();
  registers.machine.words.set(chunk.codes, data >>> 2);
  return new Vector(kind, 'codes', chunk.length, data, loadValidity(registers, chunk), chunk.entries);
}

/** Some rows of one segment. */
export function load(registers: Registers, { kind, data, rows }: StoredColumn, start: number, count: number): Vector {
  const chunk = data.chunkAt(start, start + count);
  if (chunk instanceof NullChunk) return nullVector(registers.machine, count);
  if (chunk instanceof NumberChunk && (chunk.width !== 'uint64' || areSigned(chunk.items as BigIntArray))) {
    return loadNumbers(registers, chunk, kind);
  }
  if (chunk instanceof CodedChunk) {
    const { entries } = chunk;
    if (entries instanceof ListEntries || (kind === 'string' && !entries.hidesNulls))
      return loadCodes(registers, chunk, kind);
  }
  if (chunk instanceof TextChunk) {
    const codes = registers.take();
    registers.machine.steps.sequence(codes, start, count);
    return new Vector(kind, 'codes', count, codes, loadValidity(registers, chunk), rows, start);
  }
  const floats = chunk instanceof DecimalChunk ? loadDecimals(registers, chunk, kind) : null;
  return floats ?? vectorOf(registers, chunk.read('values'), kind);
}

/** Just the rows from `start` on that a register lists, if they are floats with no nulls. Otherwise `null`. */
export function loadFew(
  registers: Registers,
  { kind, data }: StoredColumn,
  start: number,
  rows: number,
  count: number,
): Vector | null {
  const [chunk] = data.segments;
  if (
    data.segments.length > 1 ||
    !(chunk instanceof NumberChunk && chunk.items instanceof Float64Array) ||
    chunk.valid !== null
  )
    return null;
  const out = registers.take();
  pickFloats(chunk.items, start, registers.machine.intsAt(rows, count), registers.machine.floats, out >>> 3);
  return new Vector(kind, 'floats', count, out, ALL_VALID);
}

function pickFloats(items: Float64Array, start: number, rows: Int32Array, floats: Float64Array, at: number): void {
  for (let i = 0; i < rows.length; i++) floats[at + i] = items[start + rows[i]];
}

function areSigned(items: BigIntArray): boolean {
  const halves = halvesOf(items);
  let all = 0;
  for (let i = 1; i < halves.length; i += 2) all |= halves[i];
  return all >= 0;
}

/** With fewer units than this, neighbouring decimals are different floats, each of which prints as its decimal. */
const MAX_UNITS = 2 ** 52;

/** As floats, if those are exact. Nanoseconds often are so in coarser units. */
function loadDecimals(registers: Registers, chunk: DecimalChunk, kind: Kind): Vector | null {
  const { words, width, scale, length } = chunk;
  if ((width !== 2 && width !== 4) || scale > 18) return null;
  const { machine } = registers;
  const [data, valid] = [registers.take(), loadValidity(registers, chunk)];
  const integers = machine.stage(words.byteLength);
  machine.words.set(words, integers >>> 2);
  for (let zeros = 0; zeros <= scale; zeros += 3) {
    const [unit, divisor] = [Number(`1e${zeros}`), Number(`1e${scale - zeros}`)];
    if (machine.steps.descale(data, integers, width * 4, valid, length, unit, MAX_UNITS, divisor)) {
      return new Vector(kind, 'floats', length, data, valid);
    }
  }
  return null;
}

import { ArrayChunk, type Chunk } from '../engine/columns/chunk.js';
import { ChunkedColumn, CodedChunk, Entries } from '../engine/columns/column.js';
import { type BigIntArray, isBigIntArray, type NumberArray, NumberChunk } from '../engine/columns/number-chunk.js';
import { TextChunk } from '../engine/columns/text-chunk.js';
import type { ArrowVector } from './types.js';

// Arrow's type ids.
const DICTIONARY = -1;
const NULL = 1;
const INT = 2;
const FLOAT = 3;
const UTF8 = 5;
const BOOL = 6;
const DATE = 8;
const TIMESTAMP = 10;
const LARGE_UTF8 = 20;
const UTF8_VIEW = 24;
const READABLE: readonly number[] = [NULL, INT, FLOAT, UTF8, BOOL, DATE, TIMESTAMP, LARGE_UTF8, UTF8_VIEW];

/** Nanoseconds for each of Arrow's units: days and milliseconds; seconds down to nanoseconds. */
const DATE_TICKS: readonly number[] = [864e11, 1e6];
const TIMESTAMP_TICKS: readonly number[] = [1e9, 1e6, 1e3, 1];
const HALF_PRECISION = 0;

const VIEW_BYTES = 16;
const MAX_INLINE_BYTES = 12;

interface ArrowType {
  readonly typeId: number;
  readonly unit?: number;
  readonly precision?: number;
  readonly dictionary?: ArrowType;
}

/** One chunk of a vector. Slicing has moved `values` and `valueOffsets` already; bitmaps start at bit `offset`. */
interface ArrowData {
  readonly length: number;
  readonly offset: number;
  readonly nullCount: number;
  readonly nullBitmap: Uint8Array;
  readonly values: NumberArray | BigIntArray;
  readonly valueOffsets: Int32Array | BigInt64Array;
  readonly variadicBuffers: readonly Uint8Array[];
  readonly dictionary: ArrowVector;
}

export function isArrowVector(value: unknown): value is ArrowVector {
  const vector = value as Partial<ArrowVector> | null | undefined;
  return typeof vector?.type?.typeId === 'number' && Array.isArray(vector.data) && typeof vector.get === 'function';
}

function valueType(type: ArrowType): ArrowType {
  return type.typeId === DICTIONARY ? valueType(type.dictionary!) : type;
}

export function isReadable(vector: ArrowVector): boolean {
  return READABLE.includes(valueType(vector.type).typeId);
}

function tickOf(type: ArrowType): number {
  if (type.typeId === DATE) return DATE_TICKS[type.unit!];
  return type.typeId === TIMESTAMP ? TIMESTAMP_TICKS[type.unit!] : 0;
}

/** `seen` lets the chunks that share a dictionary, or a part of one, share its reading too. */
export function readVector(vector: ArrowVector, seen: Map<object, Chunk | Entries> = new Map()): ChunkedColumn {
  const chunks = (vector.data as readonly ArrowData[])
    .filter((data) => data.length > 0)
    .map((data) => once(seen, data, () => readChunk(vector.type, data, seen)));
  return new ChunkedColumn(chunks, tickOf(valueType(vector.type)));
}

function once<T extends Chunk | Entries>(seen: Map<object, Chunk | Entries>, source: object, read: () => T): T {
  if (!seen.has(source)) seen.set(source, read());
  return seen.get(source) as T;
}

function readChunk(type: ArrowType, data: ArrowData, seen: Map<object, Chunk | Entries>): Chunk {
  const { length, offset } = data;
  if (type.typeId === NULL) return new NumberChunk(new Uint8Array(length), new Uint8Array(length));
  const valid = data.nullCount > 0 ? unpackBits(data.nullBitmap, offset, length) : null;
  switch (type.typeId) {
    case BOOL: {
      const entries = new Entries(new ChunkedColumn([new ArrayChunk([false, true])]));
      return new CodedChunk(unpackBits(data.values as Uint8Array, offset, length), entries, valid);
    }
    case UTF8:
    case LARGE_UTF8:
      return new TextChunk(data.values as Uint8Array, asNumbers(data.valueOffsets.subarray(0, length + 1)), valid);
    case UTF8_VIEW:
      return readViews(data, valid);
    case DICTIONARY: {
      const entries = once(seen, data.dictionary, () => new Entries(readVector(data.dictionary, seen)));
      return new CodedChunk(asNumbers(data.values.subarray(0, length)), entries, valid);
    }
    default: {
      // Buffers are padded, so they may hold more than the rows.
      const items = data.values.subarray(0, length);
      const isHalf = type.typeId === FLOAT && type.precision === HALF_PRECISION;
      return new NumberChunk(isHalf ? Float32Array.from(items as Uint16Array, fromHalf) : items, valid, tickOf(type));
    }
  }
}

function unpackBits(bitmap: Uint8Array, offset: number, length: number): Uint8Array {
  const bits = new Uint8Array(length);
  for (let i = 0; i < length; i++) bits[i] = (bitmap[(offset + i) >>> 3] >> ((offset + i) & 7)) & 1;
  return bits;
}

/** For positions, which are never too large for a number. */
function asNumbers<T extends NumberArray>(positions: T | BigIntArray): T | Float64Array {
  if (!isBigIntArray(positions)) return positions;
  const halves = new Uint32Array(positions.buffer, positions.byteOffset, positions.length * 2);
  const numbers = new Float64Array(positions.length);
  for (let i = 0; i < numbers.length; i++) numbers[i] = halves[i * 2] + halves[i * 2 + 1] * 2 ** 32;
  return numbers;
}

/** | sign: 1 | exponent: 5 | fraction: 10 | */
function fromHalf(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : Number.NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}

/**
 * Copies the strings of a view column end to end. A view is one of:
 *
 *   | size: 4 | the string, if it has up to 12 bytes   |
 *   | size: 4 | its first 4 bytes | buffer: 4 | offset: 4 |
 */
function readViews({ length, values, variadicBuffers }: ArrowData, valid: Uint8Array | null): TextChunk {
  const views = new DataView(values.buffer, values.byteOffset, length * VIEW_BYTES);
  const offsets = new Float64Array(length + 1);
  for (let row = 0; row < length; row++) {
    offsets[row + 1] = offsets[row] + (valid?.[row] === 0 ? 0 : views.getInt32(row * VIEW_BYTES, true));
  }
  const bytes = new Uint8Array(offsets[length]);
  for (let row = 0; row < length; row++) {
    const view = row * VIEW_BYTES;
    const target = offsets[row];
    const size = offsets[row + 1] - target;
    const isInline = size <= MAX_INLINE_BYTES;
    const source = isInline ? (values as Uint8Array) : variadicBuffers[views.getInt32(view + 8, true)];
    const start = isInline ? view + 4 : views.getInt32(view + 12, true);
    for (let i = 0; i < size; i++) bytes[target + i] = source[start + i];
  }
  return new TextChunk(bytes, offsets, valid);
}

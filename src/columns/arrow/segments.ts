import { type Chunk, type Segment, Validity } from '../../columnar/storage/chunk.js';
import { DecimalChunk } from '../../columnar/storage/decimal-chunk.js';
import { BOOLEANS, CodedChunk, type Entries } from '../../columnar/storage/entries.js';
import {
  type BigIntArray,
  halvesOf,
  isBigIntArray,
  NANOSECONDS_PER_MILLISECOND,
  type NumberArray,
  NumberChunk,
} from '../../columnar/storage/number-chunk.js';
import { BytesChunk, TextChunk } from '../../columnar/storage/text-chunk.js';
import {
  type ArrowType,
  BINARY,
  BINARY_VIEW,
  BOOL,
  DATE,
  DAYS,
  DECIMAL,
  DICTIONARY,
  FIXED_SIZE_BINARY,
  FLOAT,
  HALF_PRECISION,
  LARGE_BINARY,
  LARGE_UTF8,
  TIMESTAMP,
  tickOf,
  UTF8,
  UTF8_VIEW,
} from './arrow-type.js';
import type { Layout } from './layout.js';

// From the buffers of one Arrow chunk to the engine's rows. What needs converting is converted a block at a time.

const VIEW_BYTES = 16;
const MAX_INLINE_BYTES = 12;

/** The bytes of a row, for a type that has as many for each, and whose library may split them over several items. */
function rowBytes(type: ArrowType): number | undefined {
  switch (type.typeId) {
    case DECIMAL:
      return type.bitWidth! / 8;
    case FIXED_SIZE_BINARY:
      return type.byteWidth ?? type.stride;
    case UTF8_VIEW:
    case BINARY_VIEW:
      return VIEW_BYTES;
    case DATE:
      return type.unit === DAYS ? 4 : 8;
    case TIMESTAMP:
      return 8;
    default:
      return undefined;
  }
}

/** How many rows the buffers have room for. Padding may make that more than the chunk has. */
export function storedRows(type: ArrowType, { length, values, offsets, firstBit }: Layout): number {
  if ([UTF8, LARGE_UTF8, BINARY, LARGE_BINARY].includes(type.typeId)) return Math.max((offsets?.length ?? 0) - 1, 0);
  const size = rowBytes(type);
  if (size === 0) return length;
  if (!values) return 0;
  if (type.typeId === BOOL) return Math.max(values.length * 8 - firstBit, 0);
  return size === undefined ? values.length : Math.floor(values.byteLength / size);
}

export function readSegment(type: ArrowType, layout: Layout, entries: Entries | undefined): Segment {
  const { length, valid, firstBit } = layout;
  const values = layout.values ?? new Uint8Array(0);
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const size = rowBytes(type)!;
  const Bytes = [UTF8, LARGE_UTF8, UTF8_VIEW].includes(type.typeId) ? TextChunk : BytesChunk;
  const converted = (convert: (start: number, end: number, valid: Validity | null) => Chunk): Segment => ({
    length,
    slice: (start, end) => convert(start, end, valid?.from(start) ?? null),
  });

  switch (type.typeId) {
    case BOOL:
      return converted(
        (start, end, valid) =>
          new CodedChunk(unpack(new Validity(bytes, firstBit + start), end - start), BOOLEANS, valid),
      );
    case UTF8:
    case BINARY:
      return new Bytes(bytes, (layout.offsets as Int32Array).subarray(0, length + 1), valid);
    case LARGE_UTF8:
    case LARGE_BINARY:
      return converted(
        (start, end, valid) => new Bytes(bytes, asNumbers(layout.offsets!.subarray(start, end + 1)), valid),
      );
    case UTF8_VIEW:
    case BINARY_VIEW:
      return converted((start, end, valid) => {
        return new Bytes(...readViews(bytes.subarray(start * size, end * size), layout.variadic, valid), valid);
      });
    case FIXED_SIZE_BINARY:
      return converted(
        (start, end, valid) => new Bytes(bytes.subarray(start * size, end * size), steps(end - start, size), valid),
      );
    case DECIMAL:
      return new DecimalChunk(viewAs(Int32Array, bytes, length * size), size / 4, type.scale!, valid);
    case DICTIONARY:
      return converted((start, end, valid) => new CodedChunk(asNumbers(values.subarray(start, end)), entries!, valid));
    default:
      if (type.typeId === FLOAT && type.precision === HALF_PRECISION) {
        const halves = values as Uint16Array;
        return converted(
          (start, end, valid) => new NumberChunk(Float32Array.from(halves.subarray(start, end), fromHalf), valid),
        );
      }
      // Older versions of apache-arrow hold an instant as two int32s.
      return new NumberChunk(
        size === 8 ? viewAs(BigInt64Array, bytes, length * size) : values.subarray(0, length),
        valid,
        tickOf(type),
      );
  }
}

/** Instants as milliseconds. Finer ones are decimals, and so stay exact. */
export function inMilliseconds(segment: Segment): Segment {
  if (!(segment instanceof NumberChunk) || segment.tick === 0) return segment;
  const { items, tick, valid, length } = segment;
  if (tick <= NANOSECONDS_PER_MILLISECOND) {
    return new DecimalChunk(
      halvesOf(items as BigIntArray),
      2,
      Math.round(Math.log10(NANOSECONDS_PER_MILLISECOND / tick)),
      valid,
    );
  }
  const slice = (start: number, end: number): Chunk => {
    const times = new Float64Array(asNumbers(items.subarray(start, end)));
    for (let row = 0; row < times.length; row++) times[row] *= tick / NANOSECONDS_PER_MILLISECOND;
    return new NumberChunk(times, valid?.from(start) ?? null);
  };
  return { length, slice };
}

interface ArrayKind<T> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

function viewAs<T>(Kind: ArrayKind<T>, bytes: Uint8Array, size: number): T {
  const aligned = bytes.byteOffset % Kind.BYTES_PER_ELEMENT === 0 ? bytes : bytes.slice(0, size);
  return new Kind(aligned.buffer, aligned.byteOffset, size / Kind.BYTES_PER_ELEMENT);
}

function unpack(bits: Validity, length: number): Uint8Array {
  const unpacked = new Uint8Array(length);
  for (let row = 0; row < length; row++) unpacked[row] = bits.bitAt(row);
  return unpacked;
}

function steps(count: number, size: number): Float64Array {
  const offsets = new Float64Array(count + 1);
  for (let row = 0; row <= count; row++) offsets[row] = row * size;
  return offsets;
}

/** For positions and seconds, which are never too large for a number. */
function asNumbers<T extends NumberArray>(positions: T | BigIntArray): T | Float64Array {
  if (!isBigIntArray(positions)) return positions;
  const halves = halvesOf(positions);
  const numbers = new Float64Array(positions.length);
  for (let i = 0; i < numbers.length; i++) numbers[i] = (halves[i * 2] >>> 0) + halves[i * 2 + 1] * 2 ** 32;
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
 * Copies the values of some views end to end. A view is one of:
 *
 *   | size: 4 | the value, if it has up to 12 bytes       |
 *   | size: 4 | its first 4 bytes | buffer: 4 | offset: 4 |
 */
function readViews(
  values: Uint8Array,
  variadic: readonly Uint8Array[],
  valid: Validity | null,
): [Uint8Array, Float64Array] {
  const length = values.length / VIEW_BYTES;
  const views = new DataView(values.buffer, values.byteOffset, values.length);
  const offsets = new Float64Array(length + 1);
  for (let row = 0; row < length; row++) {
    offsets[row + 1] = offsets[row] + (valid?.bitAt(row) === 0 ? 0 : views.getInt32(row * VIEW_BYTES, true));
  }
  const bytes = new Uint8Array(offsets[length]);
  for (let row = 0; row < length; row++) {
    const view = row * VIEW_BYTES;
    const target = offsets[row];
    const size = offsets[row + 1] - target;
    const isInline = size <= MAX_INLINE_BYTES;
    const source = isInline ? values : variadic[views.getInt32(view + 8, true)];
    const start = isInline ? view + 4 : views.getInt32(view + 12, true);
    for (let i = 0; i < size; i++) bytes[target + i] = source[start + i];
  }
  return [bytes, offsets];
}

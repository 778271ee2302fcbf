import { CapacityError } from '../../checks/errors.js';
import { type BigIntArray, Chunk, halvesOf } from '../../columnar/storage/chunk.js';
import { chunkOfArray } from '../../columnar/storage/column.js';
import { encodeFloats, encodeWords } from '../../columnar/storage/encode.js';
import { Entries } from '../../columnar/storage/entries.js';
import { codesIn, FLAGS, FLOATS, integersOf } from '../../columnar/storage/form.js';
import { Page } from '../../columnar/storage/page.js';
import type { Spans } from '../../columnar/storage/text.js';
import {
  type ArrowType,
  BINARY,
  BINARY_VIEW,
  BOOL,
  DATE,
  DAYS,
  DECIMAL,
  FIXED_SIZE_BINARY,
  FLOAT,
  HALF_PRECISION,
  kindOfType,
  LARGE_BINARY,
  LARGE_UTF8,
  SECONDS,
  TIMESTAMP,
  UTF8,
  UTF8_VIEW,
} from './arrow-type.js';
import type { Layout } from './layout.js';

// From the buffers of one Arrow chunk to the engine's chunks. They share the buffers wherever the engine can read those.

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

/** Some rows of a type that is no dictionary. */
export function readChunk(type: ArrowType, layout: Layout, start: number, end: number): Chunk {
  const length = end - start;
  const valid = validOf(layout, start, end);
  const values = layout.values ?? new Uint8Array(0);
  const all = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const size = rowBytes(type) ?? 0;
  const bytes = all.subarray(start * size, end * size);
  const kind = kindOfType(type);
  const texts = (spans: Spans): Chunk =>
    new Chunk(
      codesIn(kind, new Entries([new Page(null, spans, kind === 'binary')])),
      length,
      null,
      valid,
      0,
      length - 1,
    );

  switch (type.typeId) {
    case BOOL:
      return new Chunk(FLAGS, length, unpack(all, layout.firstBit + start, length), valid, 0, 1);
    case UTF8:
    case BINARY:
      return texts({ bytes: all, offsets: (layout.offsets as Int32Array).subarray(start, end + 1) });
    case LARGE_UTF8:
    case LARGE_BINARY:
      return texts(rebased(all, asNumbers(layout.offsets!.subarray(start, end + 1) as BigInt64Array)));
    case UTF8_VIEW:
    case BINARY_VIEW:
      return texts(rebased(...readViews(bytes, layout.variadic, valid)));
    case FIXED_SIZE_BINARY:
      return texts(
        rebased(
          bytes,
          Float64Array.from({ length: length + 1 }, (_, row) => row * size),
        ),
      );
    case DECIMAL:
      return encodeWords(viewAs(Int32Array, bytes), size / 4, valid, kind, type.scale!);
    case DATE:
    case TIMESTAMP:
      return readInstants(type, bytes, valid);
    default:
      if (type.typeId !== FLOAT || type.precision !== HALF_PRECISION)
        return chunkOfArray(values.subarray(start, end), valid);
      return new Chunk(
        FLOATS,
        length,
        Float32Array.from((values as Uint16Array).subarray(start, end), fromHalf),
        valid,
      );
  }
}

/** Older versions of apache-arrow hold an instant as two int32s, so it is read from its bytes. */
function readInstants({ typeId, unit }: ArrowType, bytes: Uint8Array, valid: Uint8Array | null): Chunk {
  if (typeId === DATE && unit === DAYS) {
    return new Chunk(
      integersOf('date', 'ints', { step: 864e5, scale: 0 }),
      bytes.length / 4,
      viewAs(Int32Array, bytes),
      valid,
    );
  }
  const ticks = viewAs(BigInt64Array, bytes);
  if (unit === SECONDS)
    return encodeFloats(
      asNumbers(ticks).map((seconds) => seconds * 1000),
      ticks.length,
      valid,
      'date',
    );
  // The other units are milliseconds, microseconds and nanoseconds.
  return new Chunk(integersOf('date', 'longs', { step: 1, scale: (unit! - 1) * 3 }), ticks.length, ticks, valid);
}

export function validOf({ valid, firstBit }: Layout, start: number, end: number): Uint8Array | null {
  const flags = valid && unpack(valid, firstBit + start, end - start);
  return flags?.includes(0) ? flags : null;
}

/** A flag for each of some bits. One multiplication spreads four of them over as many bytes. */
function unpack(bits: Uint8Array, first: number, count: number): Uint8Array {
  const bytes = ((first & 7) + count + 7) >>> 3;
  const words = new Int32Array(bytes * 2);
  for (let i = 0; i < bytes; i++) {
    const byte = bits[(first >>> 3) + i];
    words[i * 2] = ((byte & 15) * 0x204081) & 0x1010101;
    words[i * 2 + 1] = ((byte >> 4) * 0x204081) & 0x1010101;
  }
  return new Uint8Array(words.buffer, first & 7, count);
}

interface ArrayKind<T> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

function viewAs<T>(Kind: ArrayKind<T>, bytes: Uint8Array): T {
  const aligned = bytes.byteOffset % Kind.BYTES_PER_ELEMENT === 0 ? bytes : bytes.slice();
  return new Kind(aligned.buffer, aligned.byteOffset, bytes.length / Kind.BYTES_PER_ELEMENT);
}

/** For positions and seconds, which are never too large for a number. */
export function asNumbers(longs: BigIntArray): Float64Array {
  const halves = halvesOf(longs);
  const numbers = new Float64Array(longs.length);
  for (let i = 0; i < numbers.length; i++) numbers[i] = (halves[i * 2] >>> 0) + halves[i * 2 + 1] * 2 ** 32;
  return numbers;
}

/** With offsets that fit int32s. */
function rebased(bytes: Uint8Array, offsets: Float64Array): Spans {
  const [first, last] = [offsets[0], offsets[offsets.length - 1]];
  if (last - first >= 2 ** 31)
    throw new CapacityError(`${offsets.length - 1} rows of an Arrow column have 2 GiB of text or more`);
  return { bytes: bytes.subarray(first, last), offsets: new Int32Array(offsets.map((offset) => offset - first)) };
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
  valid: Uint8Array | null,
): [Uint8Array, Float64Array] {
  const length = values.length / VIEW_BYTES;
  const views = new DataView(values.buffer, values.byteOffset, values.length);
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
    const source = isInline ? values : variadic[views.getInt32(view + 8, true)];
    const start = isInline ? view + 4 : views.getInt32(view + 12, true);
    for (let i = 0; i < size; i++) bytes[target + i] = source[start + i];
  }
  return [bytes, offsets];
}

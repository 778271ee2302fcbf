import type { BigIntArray, NumberArray } from '../../columnar/storage/chunk.js';
import type { ArrowVector } from '../types.js';

// The two libraries hold the same Arrow buffers under different names.

/** The buffers of one chunk of a vector. A chunk that is all nulls may have none. */
export interface Layout {
  readonly length: number;
  /** A bit for each row, which is 0 for a null. */
  readonly valid: Uint8Array | null;
  readonly values: NumberArray | BigIntArray | undefined;
  /** Where those bits start, and the values of a `Bool`. */
  readonly firstBit: number;
  readonly offsets: Int32Array | BigInt64Array | undefined;
  /** The buffers that views point into. */
  readonly variadic: readonly Uint8Array[];
  readonly dictionary: ArrowVector | undefined;
}

/** Slicing has moved `values` and `valueOffsets` already; bitmaps start at bit `offset`. */
interface ApacheData extends Pick<Layout, 'length' | 'values' | 'dictionary'> {
  readonly offset: number;
  readonly nullCount: number;
  readonly nullBitmap: Uint8Array | undefined;
  readonly valueOffsets: Layout['offsets'];
  readonly variadicBuffers?: readonly Uint8Array[];
}

interface FlechetteBatch extends Pick<Layout, 'length' | 'values' | 'offsets' | 'dictionary'> {
  readonly nullCount: number;
  readonly validity: Uint8Array | undefined;
  readonly data?: readonly Uint8Array[];
}

function isApache(chunk: object): chunk is ApacheData {
  const { getValid, offset, stride } = chunk as Record<string, unknown>;
  return typeof getValid === 'function' && typeof offset === 'number' && typeof stride === 'number';
}

export function isFlechette(chunk: object): chunk is FlechetteBatch {
  return Object.prototype.toString.call(chunk) === '[object Batch]' && 'validity' in chunk && 'isValid' in chunk;
}

export function hasKnownLayout(chunk: unknown): boolean {
  return typeof chunk === 'object' && chunk !== null && (isApache(chunk) || isFlechette(chunk));
}

function validityOf(nullCount: number, bits: Uint8Array | undefined): Uint8Array | null {
  return nullCount > 0 && bits?.length ? bits : null;
}

export function layoutOf(chunk: object): Layout {
  if (isFlechette(chunk)) {
    const { length, nullCount, validity, values, offsets, data = [], dictionary } = chunk;
    return {
      length,
      valid: validityOf(nullCount, validity),
      values,
      firstBit: 0,
      offsets,
      variadic: data,
      dictionary,
    };
  }
  const {
    length,
    offset,
    nullCount,
    nullBitmap,
    values,
    valueOffsets,
    variadicBuffers = [],
    dictionary,
  } = chunk as ApacheData;
  const valid = validityOf(nullCount, nullBitmap);
  return { length, valid, values, firstBit: offset, offsets: valueOffsets, variadic: variadicBuffers, dictionary };
}

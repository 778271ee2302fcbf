import { byValue, Chunk, type Decoding, type Segment, Validity } from './chunk.js';

export type NumberArray =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

export type BigIntArray = BigInt64Array | BigUint64Array;

export const NANOSECONDS_PER_MILLISECOND = 1e6;

/** Works for the arrays of any realm. */
export function isBigIntArray(items: NumberArray | BigIntArray): items is BigIntArray {
  return items[Symbol.toStringTag].startsWith('Big');
}

/** The low and the high half of each 64-bit integer, which can be read without making a bigint. */
export function halvesOf(items: BigIntArray): Int32Array {
  return new Int32Array(items.buffer, items.byteOffset, items.length * 2);
}

/** What holds every value of a typed array. */
export type Width = 'int32' | 'float64' | 'int64' | 'uint64';

function widthOf(items: NumberArray | BigIntArray): Width {
  const name = items[Symbol.toStringTag];
  if (isBigIntArray(items)) return name === 'BigInt64Array' ? 'int64' : 'uint64';
  return name.startsWith('Float') || name === 'Uint32Array' ? 'float64' : 'int32';
}

/** An instant as a number of milliseconds, as it is when read through Arrow. */
export function toMilliseconds(ticks: number | bigint, tick: number): number {
  if (tick >= NANOSECONDS_PER_MILLISECOND) return Number(ticks) * (tick / NANOSECONDS_PER_MILLISECOND);
  const per = NANOSECONDS_PER_MILLISECOND / tick;
  return Number(BigInt(ticks) / BigInt(per)) + Number(BigInt(ticks) % BigInt(per)) / per;
}

/** The rows of a typed array. Those of a date or timestamp column count ticks of `tick` nanoseconds. */
export class NumberChunk extends Chunk {
  constructor(
    readonly items: NumberArray | BigIntArray,
    valid: Validity | null,
    readonly tick = 0,
    readonly width: Width = widthOf(items),
  ) {
    super(items.length, valid);
  }

  get isLong(): boolean {
    return this.width === 'int64' || this.width === 'uint64';
  }

  slice(start: number, end: number): Chunk {
    return new NumberChunk(this.items.subarray(start, end), this.validFrom(start), this.tick, this.width);
  }

  /** The key of an instant is its ticks: milliseconds in a float would merge neighbouring nanoseconds. */
  protected valueAt(row: number, decoding: Decoding): unknown {
    const item = this.items[row];
    if (decoding === 'values') return this.tick === 0 ? item : toMilliseconds(item, this.tick);
    return typeof item === 'bigint' ? byValue(item) : item;
  }

  override read(decoding: Decoding): unknown[] {
    if (decoding === 'values' && (this.tick !== 0 || this.isLong)) return super.read(decoding);
    const floats = scratch(this.length);
    if (!this.copyTo(floats)) return super.read(decoding);
    const valid = this.valid;
    const values = new Array<unknown>(this.length);
    for (let row = 0; row < values.length; row++) values[row] = valid?.bitAt(row) === 0 ? null : floats[row];
    return values;
  }

  /** Copies the items, nulls included. Returns false at a 64-bit integer that is not a safe one. */
  copyTo(floats: Float64Array): boolean {
    if (!this.isLong) {
      floats.set(this.items as NumberArray);
      return true;
    }
    const halves = halvesOf(this.items as BigIntArray);
    const lowest = this.width === 'uint64' ? 0 : Number.MIN_SAFE_INTEGER;
    for (let row = 0; row < this.length; row++) {
      const value = halves[row * 2 + 1] * 2 ** 32 + (halves[row * 2] >>> 0);
      if (value < lowest || value > Number.MAX_SAFE_INTEGER) return false;
      floats[row] = value;
    }
    return true;
  }
}

/** Rows that are all null, in a column of any type. */
export class NullChunk extends NumberChunk {}

export function nullSegment(length: number): Segment {
  return {
    length,
    slice(start, end) {
      const zeros = new Uint8Array(end - start);
      return new NullChunk(zeros, new Validity(zeros, 0));
    },
  };
}

let spare: Float64Array | undefined;

/** With it, the loop that decodes sees one kind of typed array. */
function scratch(length: number): Float64Array {
  if (spare === undefined || spare.length < length) spare = new Float64Array(length);
  return spare;
}

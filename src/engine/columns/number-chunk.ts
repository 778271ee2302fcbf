import { byValue, Chunk } from './chunk.js';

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

/** The rows of a typed array. Those of a date or timestamp column count ticks of `tick` nanoseconds. */
export class NumberChunk extends Chunk {
  /** For 64-bit integers: the low and the high half of each, which can be read without making a bigint. */
  readonly halves: Int32Array | null;
  readonly unsigned: boolean;
  private readonly alwaysInt32: boolean;

  constructor(
    readonly items: NumberArray | BigIntArray,
    valid: Uint8Array | null,
    readonly tick = 0,
  ) {
    super(items.length, valid);
    const name = items[Symbol.toStringTag];
    this.halves = isBigIntArray(items) ? new Int32Array(items.buffer, items.byteOffset, items.length * 2) : null;
    this.unsigned = name.includes('Uint');
    this.alwaysInt32 = /^(Int|Uint8|Uint16)/.test(name);
  }

  /** An instant is a number of milliseconds, as it is when read through Arrow. */
  protected valueAt(row: number): unknown {
    const item = this.items[row];
    if (this.tick === 0) return item;
    if (this.tick >= NANOSECONDS_PER_MILLISECOND) return Number(item) * (this.tick / NANOSECONDS_PER_MILLISECOND);
    const ticks = NANOSECONDS_PER_MILLISECOND / this.tick;
    return Number((item as bigint) / BigInt(ticks)) + Number((item as bigint) % BigInt(ticks)) / ticks;
  }

  /** The key of an instant is its ticks: milliseconds in a float would merge neighbouring nanoseconds. */
  override keys(start: number, end: number): unknown[] {
    const { items, halves, valid } = this;
    const keys = new Array<unknown>(end - start);
    const lowestHigh = this.unsigned ? 0 : -(2 ** 21);
    for (let row = start; row < end; row++) {
      let key: unknown;
      if (valid?.[row] === 0) key = null;
      else if (halves === null) key = items[row];
      else {
        const high = halves[row * 2 + 1];
        const isSafe = high >= lowestHigh && high < 2 ** 21;
        key = isSafe ? high * 2 ** 32 + (halves[row * 2] >>> 0) : byValue(items[row] as bigint);
      }
      keys[row - start] = key;
    }
    return keys;
  }

  /** Copies the keys of some rows to `target`, and says whether each was an int32. A null row gets any value. */
  copyInt32s(start: number, end: number, target: Int32Array): boolean {
    const halves = this.halves;
    if (halves === null) {
      const items = (this.items as NumberArray).subarray(start, end);
      target.set(items);
      if (this.alwaysInt32) return true;
      for (let i = 0; i < items.length; i++) if (target[i] !== items[i]) return false;
      return true;
    }
    const unsignedBit = this.unsigned ? 1 << 31 : 0;
    let excess = 0;
    for (let row = start; row < end; row++) {
      const low = halves[row * 2];
      target[row - start] = low;
      excess |= (halves[row * 2 + 1] ^ (low >> 31)) | (low & unsignedBit);
    }
    return excess === 0;
  }
}

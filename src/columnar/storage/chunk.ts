/**
 * How rows are decoded: as users see them; such that default equality compares numbers of any type by value; or such
 * that the default order sorts them.
 */
export type Decoding = 'values' | 'keys' | 'ranks';

/** A bit for each row, from bit `offset` on. A 0 makes the row null, whatever value lies under it. */
export class Validity {
  constructor(
    readonly bits: Uint8Array,
    readonly offset: number,
  ) {}

  bitAt(row: number): number {
    return (this.bits[(this.offset + row) >>> 3] >> ((this.offset + row) & 7)) & 1;
  }

  /** Writes `value` in the place of each null, among as many rows as `target` has. */
  mark(target: Int32Array, value: number): void {
    const { bits, offset } = this;
    for (let first = -(offset & 7), at = offset >>> 3; first < target.length; first += 32, at += 4) {
      let nulls = 0;
      for (let i = 0; i < 4 && at + i < bits.length; i++) nulls |= (bits[at + i] ^ 255) << (i * 8);
      for (; nulls !== 0; nulls &= nulls - 1) {
        const row = first + 31 - Math.clz32(nulls & -nulls);
        if (row >= 0 && row < target.length) target[row] = value;
      }
    }
  }

  from(row: number): Validity {
    return new Validity(this.bits, this.offset + row);
  }
}

/** A stretch of a column's rows that lies in one place. Its reader takes a block at a time, with `slice`. */
export interface Segment {
  readonly length: number;
  /** Some rows, at least one. What has to be converted is converted only now. */
  slice(start: number, end: number): Chunk;
}

/** Rows in a form that the engine can read as it lies. */
export abstract class Chunk implements Segment {
  constructor(
    readonly length: number,
    readonly valid: Validity | null,
  ) {}

  abstract slice(start: number, end: number): Chunk;

  protected abstract valueAt(row: number, decoding: Decoding): unknown;

  at(row: number, decoding: Decoding): unknown {
    return this.valid?.bitAt(row) === 0 ? null : this.valueAt(row, decoding);
  }

  /** Every row, in a new array. */
  read(decoding: Decoding): unknown[] {
    const values = new Array<unknown>(this.length);
    for (let row = 0; row < values.length; row++) values[row] = this.at(row, decoding);
    return values;
  }

  protected validFrom(row: number): Validity | null {
    return this.valid === null ? null : this.valid.from(row);
  }
}

/** A bigint as the number of just the same value, if there is one. */
export function byValue(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) || (Number.isFinite(number) && BigInt(number) === value) ? number : value;
}

/** The rows `items[first … first + length - 1]`. */
export class ArrayChunk extends Chunk {
  constructor(
    readonly items: readonly unknown[],
    readonly first = 0,
    length = items.length,
  ) {
    super(length, null);
  }

  slice(start: number, end: number): ArrayChunk {
    return new ArrayChunk(this.items, this.first + start, end - start);
  }

  protected valueAt(row: number, decoding: Decoding): unknown {
    const item = this.items[this.first + row];
    return typeof item === 'bigint' && decoding !== 'values' ? byValue(item) : item;
  }

  override read(decoding: Decoding): unknown[] {
    const { items, first } = this;
    const values = new Array<unknown>(this.length);
    for (let row = 0; row < values.length; row++) {
      const item = items[first + row];
      values[row] = typeof item === 'bigint' && decoding !== 'values' ? byValue(item) : item;
    }
    return values;
  }
}

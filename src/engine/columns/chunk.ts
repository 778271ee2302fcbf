/** A run of a column's rows that lies in one place. */
export abstract class Chunk {
  /** @param valid 0 for each row that is null, whatever value lies under it; `null` if no row is marked so. */
  constructor(
    readonly length: number,
    readonly valid: Uint8Array | null,
  ) {}

  protected abstract valueAt(row: number): unknown;

  at(row: number): unknown {
    return this.valid?.[row] === 0 ? null : this.valueAt(row);
  }

  /** The values of the rows `start … end - 1`, in a new array. */
  values(start: number, end: number): unknown[] {
    const values = new Array<unknown>(end - start);
    for (let row = start; row < end; row++) values[row - start] = this.at(row);
    return values;
  }

  /** Like `values`, but such that default equality compares numbers and bigints by value. */
  keys(start: number, end: number): unknown[] {
    return this.values(start, end);
  }
}

/** A bigint as the number of just the same value, if there is one. */
export function byValue(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) || (Number.isFinite(number) && BigInt(number) === value) ? number : value;
}

export class ArrayChunk extends Chunk {
  constructor(private readonly items: readonly unknown[]) {
    super(items.length, null);
  }

  protected valueAt(row: number): unknown {
    return this.items[row];
  }

  override keys(start: number, end: number): unknown[] {
    const items = this.items;
    const keys = new Array<unknown>(end - start);
    for (let row = start; row < end; row++) {
      const item = items[row];
      keys[row - start] = typeof item === 'bigint' ? byValue(item) : item;
    }
    return keys;
  }
}

import { decimalValue } from './exact.js';
import { type Form, MAX_FLOAT_UNITS, NULLS, POWERS_OF_TEN } from './form.js';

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

/** The rows of a full chunk. */
export const CHUNK_ROWS = 2 ** 16;

/** The low and the high half of each 64-bit integer, which can be read without making a bigint. */
export function halvesOf(items: BigIntArray): Int32Array {
  return new Int32Array(items.buffer, items.byteOffset, items.length * 2);
}

/** Some rows of a column, of one form, that lie in one place. What lies under a null means nothing, but is a real code. */
export class Chunk {
  /**
   * @param items Of any type whose values the form's lane holds. `null` stands for 0, 1, 2 …
   * @param valid A flag for each row, which is 0 for a null.
   * @param low With `high`, bounds on its ints plus their base, if those are known.
   */
  constructor(
    readonly form: Form,
    readonly length: number,
    readonly items: NumberArray | BigIntArray | null,
    readonly valid: Uint8Array | null = null,
    readonly low: number = Number.NaN,
    readonly high: number = Number.NaN,
  ) {}

  slice(start: number, end: number): Chunk {
    const { form, items, valid, low, high } = this;
    if (end - start === this.length) return this;
    const moved = items === null ? form.inLane('ints', form.width, form.base + start) : form;
    return new Chunk(moved, end - start, items?.subarray(start, end) ?? null, valid?.subarray(start, end), low, high);
  }

  /** Decodes some rows. Dates stay instants. */
  read(start = 0, end = this.length): unknown[] {
    const { form, items, valid } = this;
    const values = new Array<unknown>(end - start);
    if (form.kind === 'null') return values.fill(null);
    if (form.entries !== null) return withNulls(this.readEntries(start, end), valid, start);
    if (form.lane === 'longs') readLongs(items as BigIntArray, start, values, form);
    else if (form.lane === 'floats') readFloats(items as Float64Array, start, values);
    else readInts(items as Int32Array, start, values, form);
    if (form.kind === 'boolean') for (let i = 0; i < values.length; i++) values[i] = values[i] === 1;
    return withNulls(
      form.kind === 'bigint' && form.lane === 'ints' ? values.map((n) => BigInt(n as number)) : values,
      valid,
      start,
    );
  }

  private readEntries(start: number, end: number): unknown[] {
    const { items } = this;
    const { entries, base } = this.form;
    if (items === null && entries!.pages.length === 1) return entries!.pages[0].read(base + start, base + end);
    const codes = new Int32Array(end - start);
    if (items !== null) codes.set(items.subarray(start, end) as Int32Array);
    if (items === null || base !== 0)
      for (let i = 0; i < codes.length; i++) codes[i] += items === null ? base + start + i : base;
    return entries!.read(codes);
  }
}

export function nullChunk(length: number): Chunk {
  return new Chunk(NULLS, length, null);
}

function withNulls(values: unknown[], valid: Uint8Array | null, start: number): unknown[] {
  if (valid !== null) for (let i = 0; i < values.length; i++) if (valid[start + i] === 0) values[i] = null;
  return values;
}

function readFloats(items: Float64Array, start: number, values: unknown[]): void {
  for (let i = 0; i < values.length; i++) values[i] = items[start + i];
}

function readInts(items: Int32Array, start: number, values: unknown[], { base, step, scale }: Form): void {
  const divisor = POWERS_OF_TEN[scale];
  if (step === divisor) for (let i = 0; i < values.length; i++) values[i] = (items[start + i] + base) | 0;
  else for (let i = 0; i < values.length; i++) values[i] = ((items[start + i] + base) * step) / divisor;
}

function readLongs(items: BigIntArray, start: number, values: unknown[], { kind, scale }: Form): void {
  const halves = halvesOf(items);
  for (let i = 0, row = start; i < values.length; i++, row++) {
    const rough = halves[row * 2 + 1] * 2 ** 32 + (halves[row * 2] >>> 0);
    if (kind === 'bigint') values[i] = items[row];
    else
      values[i] = Math.abs(rough) < MAX_FLOAT_UNITS ? rough / POWERS_OF_TEN[scale] : decimalValue([items[row], scale]);
  }
}

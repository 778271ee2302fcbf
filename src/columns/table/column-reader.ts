import { describe } from '../../checks/describe.js';
import { StoredColumn } from '../../columnar/machine/load.js';
import type { Kind } from '../../columnar/machine/vector.js';
import { kindOfValue } from '../../columnar/plan/kinds.js';
import { ArrayChunk, type Segment, Validity } from '../../columnar/storage/chunk.js';
import { ChunkedColumn } from '../../columnar/storage/column.js';
import { BOOLEANS, CodedChunk } from '../../columnar/storage/entries.js';
import { instantOf } from '../../columnar/storage/exact-dates.js';
import { NumberChunk, nullSegment } from '../../columnar/storage/number-chunk.js';
import { StringCodes } from '../../columnar/storage/string-codes.js';
import { toUserValues } from '../../columnar/storage/values.js';
import { BLOCK_SIZE } from '../../engine/block-size.js';

export interface SourceColumn {
  readonly stored: StoredColumn;
  readonly scale?: number;
  readonly oddity?: string | undefined;
}

/** A block of ints or codes. No user code runs while it is in use. */
const INTS = /* @__PURE__ */ new Int32Array(BLOCK_SIZE);

type Items = Uint8Array | Int16Array | Int32Array | Float64Array | BigInt64Array;

/** Copies JavaScript values into a column, a block at a time. Its first value that is not null says of which kind. */
export class ColumnReader {
  private kind: Kind = 'null';
  private oddity: string | undefined;
  private items: Items | null = null;
  private bits: Uint8Array | null = null;
  private strings: StringCodes | null = null;
  /** Takes the place of the items if they cannot hold the values. */
  private values: unknown[] | null = null;
  private length = 0;
  /** What `widthOf` has said at most. */
  private width = 0;

  /** @param capacity The number of rows, if that is known. */
  constructor(
    private readonly name: string,
    private capacity: number,
  ) {}

  /** Takes the rows from `start` on, after nulls for any that it has missed. */
  add(block: readonly unknown[], start: number): void {
    const end = start + block.length;
    if (end > this.capacity) this.capacity = Math.max(end, this.capacity * 2);
    if (this.kind === 'null') this.kind = kindOfValue(block.find((value) => value !== null && value !== undefined));
    if (this.kind === 'null') return;
    // The usual block has numbers or strings, and no nulls.
    const isUsual = this.values === null && (this.kind === 'number' || this.kind === 'string');
    if (!isUsual || !this.write(block, start)) {
      this.inspect(block, start);
      if (this.values !== null) {
        while (this.values.length < start) this.values.push(null);
        for (const value of block) this.values.push(value ?? null);
      } else this.write(this.withoutNulls(block, start), start);
    }
    for (let row = this.length; row < start; row++) this.setNull(row);
    this.length = end;
  }

  /** Notes the first value that is odd, and from then on keeps values as they are. */
  private inspect(block: readonly unknown[], start: number): void {
    for (let i = 0; i < block.length && this.oddity === undefined; i++) {
      const value = block[i];
      const kind = kindOfValue(value);
      if (kind === 'null') continue;
      const isOdd = kind === 'other' || kind !== this.kind;
      const isLong =
        kind === 'bigint'
          ? BigInt.asIntN(64, value as bigint) !== value
          : kind === 'date' && typeof instantOf(value as Date) !== 'number';
      if (isOdd || isLong) {
        this.values ??= toUserValues(new ChunkedColumn([this.segment(this.length)]).read('values'), this.kind);
      }
      if (!isOdd) continue;
      const problem =
        kind === this.kind ? 'is no number, bigint, string, boolean or date' : `comes after ${this.kind}s`;
      this.oddity = `row ${start + i} of the column "${this.name}" has ${describe(value)}, which ${problem}`;
      this.kind = 'other';
    }
  }

  /** Notes each null, and puts another value of the block in its place. */
  private withoutNulls(block: readonly unknown[], start: number): unknown[] {
    const filler = block.find((value) => value !== null && value !== undefined);
    const filled = block.slice();
    for (let i = 0; i < block.length; i++) {
      if (block[i] !== null && block[i] !== undefined) continue;
      filled[i] = filler;
      this.setNull(start + i);
    }
    return filler === undefined ? [] : filled;
  }

  private setNull(row: number): void {
    const { bits } = this;
    if (bits === null || bits.length * 8 < this.capacity) {
      this.bits = new Uint8Array((this.capacity + 7) >>> 3).fill(255);
      if (bits !== null) this.bits.set(bits);
    }
    this.bits![row >>> 3] &= ~(1 << (row & 7));
  }

  /** Says whether all were numbers or strings, if that is its kind. Of any other kind they must be. */
  private write(block: readonly unknown[], start: number): boolean {
    const { kind } = this;
    if (kind === 'bigint') this.room(BigInt64Array).set(block as bigint[], start);
    else if (kind === 'date') this.room(Float64Array).set((block as Date[]).map(instantOf) as number[], start);
    else if (kind === 'boolean') this.room(Uint8Array).set(block.map(Number), start);
    else if (this.items instanceof Float64Array)
      return writeFloats(block, this.room(Float64Array), start) === block.length;
    else {
      if (kind === 'string') this.strings ??= new StringCodes(this.capacity);
      const count = this.strings?.write(block, INTS) ?? writeInts(block, INTS);
      if (count === block.length) this.keepInts(count, start);
      else if (kind === 'string' || typeof block[count] !== 'number') return false;
      else return writeFloats(block, this.room(Float64Array), start) === block.length;
    }
    return true;
  }

  /** In the narrowest array that holds all so far, which takes less fresh memory and is no slower to read. */
  private keepInts(count: number, start: number): void {
    this.width = Math.max(this.width, widthOf(INTS, count));
    const Kind: new (length: number) => Uint8Array | Int16Array | Int32Array = [Uint8Array, Int16Array, Int32Array][
      this.width
    ];
    this.room(Kind).set(INTS.subarray(0, count), start);
  }

  private room<A extends Items>(Kind: new (length: number) => A): A {
    const { items } = this;
    if (items instanceof Kind && items.length >= this.capacity) return items;
    const longer = new Kind(this.capacity);
    if (items !== null) longer.set(items.subarray(0, this.length) as never);
    this.items = longer;
    return longer;
  }

  private segment(length: number): Segment {
    if (this.items === null) return nullSegment(length);
    this.capacity = Math.max(this.capacity, length);
    for (let row = this.length; row < length; row++) this.setNull(row);
    const all = this.room(this.items.constructor as new (length: number) => Items);
    const items = all.length === length ? all : all.slice(0, length);
    let { bits } = this;
    if (bits !== null && bits.length * 8 < length) {
      bits = new Uint8Array((length + 7) >>> 3).fill(255);
      bits.set(this.bits!);
    }
    const valid = bits && new Validity(bits, 0);
    const { kind, strings } = this;
    if (kind !== 'string' && kind !== 'boolean') return new NumberChunk(items, valid);
    return new CodedChunk(items as Int32Array, strings?.entries() ?? BOOLEANS, valid);
  }

  finish(length: number): SourceColumn {
    const { values, kind, oddity } = this;
    while (values !== null && values.length < length) values.push(null);
    const exact = kind === 'date' ? values?.map((date) => date && instantOf(date as Date)) : values;
    const segment = exact ? new ArrayChunk(exact) : this.segment(length);
    return { stored: new StoredColumn(kind, new ChunkedColumn([segment])), oddity };
  }
}

/** 0 if all fit in an unsigned byte, 1 if in an int16, and otherwise 2. */
function widthOf(ints: Int32Array, count: number): number {
  let [bytes, shorts] = [0, 0];
  for (let i = 0; i < count; i++) {
    bytes |= ints[i];
    shorts |= ints[i] ^ (ints[i] >> 31);
  }
  return bytes >>> 8 === 0 ? 0 : shorts >>> 15 === 0 ? 1 : 2;
}

// Each writes values for as long as they suit it, and says how many did.

/** -0 is no int32. */
function writeInts(block: readonly unknown[], items: Int32Array): number {
  for (let i = 0; i < block.length; i++) {
    const value = block[i];
    if (typeof value !== 'number' || !Object.is(value | 0, value)) return i;
    items[i] = value;
  }
  return block.length;
}

function writeFloats(block: readonly unknown[], items: Float64Array, start: number): number {
  for (let i = 0; i < block.length; i++) {
    const value = block[i];
    if (typeof value !== 'number') return i;
    items[start + i] = value;
  }
  return block.length;
}

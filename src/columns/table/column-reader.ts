import { describe } from '../../checks/describe.js';
import { defaultPlan } from '../../comparers/equality.js';
import { timeOf } from '../../comparers/key-kind.js';
import { ArrayChunk, type Segment, Validity } from '../../engine/columns/chunk.js';
import { ChunkedColumn } from '../../engine/columns/column.js';
import { BOOLEANS, CodedChunk, ListEntries } from '../../engine/columns/entries.js';
import { StoredColumn } from '../../engine/columns/load.js';
import { NumberChunk, nullSegment } from '../../engine/columns/number-chunk.js';
import type { Kind } from '../../engine/columns/vector.js';
import { KeyIndex } from '../../engine/keys/key-index.js';
import { kindOfValue } from '../../engine/tables/kinds.js';
import { toUserValues } from '../../engine/tables/values.js';

export interface SourceColumn {
  readonly stored: StoredColumn;
  readonly scale?: number;
  readonly oddity?: string | undefined;
}

type Items = Int32Array | Float64Array | BigInt64Array;

/** Copies JavaScript values into a column, a block at a time. Its first value that is not null says of which kind. */
export class ColumnReader {
  private kind: Kind = 'null';
  private oddity: string | undefined;
  private items: Items | null = null;
  private bits: Uint8Array | null = null;
  /** Gives strings their codes. */
  private index: KeyIndex<unknown> | null = null;
  /** Takes the place of the items if they cannot hold the values. */
  private values: unknown[] | null = null;
  private length = 0;

  /** @param capacity The number of rows, if that is known. */
  constructor(
    private readonly name: string,
    private capacity: number,
  ) {}

  /** Takes the rows from `start` on, after nulls for any that it has missed. It may change the block. */
  add(block: unknown[], start: number): void {
    const end = start + block.length;
    if (end > this.capacity) this.capacity = Math.max(end, this.capacity * 2);
    if (this.kind === 'null') this.kind = kindOfValue(block.find((value) => value !== null && value !== undefined));
    if (this.kind === 'null') return;
    const { kind } = this;
    const missed = this.length;
    // The usual block has values of one type and no nulls.
    const isPlain = kind !== 'date' && isAll(block, kind);
    if (!isPlain || kind === 'bigint') this.inspect(block, start);
    if (this.values !== null) {
      while (this.values.length < start) this.values.push(null);
      for (const value of block) this.values.push(value ?? null);
    } else {
      for (let row = missed; row < start; row++) this.setNull(row);
      if (!isPlain) this.replaceNulls(block, start);
      this.write(block, start);
    }
    this.length = end;
  }

  /** Notes the first value that is odd, and from then on keeps values as they are. */
  private inspect(block: readonly unknown[], start: number): void {
    for (let i = 0; i < block.length && this.oddity === undefined; i++) {
      const value = block[i];
      const kind = kindOfValue(value);
      if (kind === 'null') continue;
      const isOdd = kind === 'other' || kind !== this.kind;
      if (isOdd || (kind === 'bigint' && BigInt.asIntN(64, value as bigint) !== value)) {
        this.values ??= toUserValues(new ChunkedColumn([this.segment(this.length)]).read('values'), this.kind);
      }
      if (!isOdd) continue;
      const problem =
        kind === this.kind ? 'is no number, bigint, string, boolean or date' : `comes after ${this.kind}s`;
      this.oddity = `row ${start + i} of the column "${this.name}" has ${describe(value)}, which ${problem}`;
      this.kind = 'other';
    }
  }

  /** Puts another value of the block in the place of each, so that the loops see one type. */
  private replaceNulls(block: unknown[], start: number): void {
    const filler = block.find((value) => value !== null && value !== undefined);
    for (let i = 0; i < block.length; i++) {
      if (block[i] !== null && block[i] !== undefined) continue;
      block[i] = filler;
      this.setNull(start + i);
    }
    if (filler === undefined) block.length = 0;
  }

  private setNull(row: number): void {
    const { bits } = this;
    if (bits === null || bits.length * 8 < this.capacity) {
      this.bits = new Uint8Array((this.capacity + 7) >>> 3).fill(255);
      if (bits !== null) this.bits.set(bits);
    }
    this.bits![row >>> 3] &= ~(1 << (row & 7));
  }

  private write(block: unknown[], start: number): void {
    const { kind } = this;
    if (kind === 'string') {
      this.index ??= new KeyIndex(defaultPlan, { lasting: false, keys: 0, blockWork: this.capacity });
      this.room(Int32Array).set(this.index.idsOf(block, true), start);
    } else if (kind === 'bigint') this.room(BigInt64Array).set(block as bigint[], start);
    else if (kind === 'date') this.room(Float64Array).set((block as Date[]).map(timeOf), start);
    else if (kind === 'boolean') this.room(Int32Array).set(block.map(Number), start);
    else if (this.items instanceof Float64Array || !writeInts(block as number[], this.room(Int32Array), start)) {
      writeFloats(block as number[], this.room(Float64Array), start);
    }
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
    const { kind, index } = this;
    if (kind !== 'string' && kind !== 'boolean') return new NumberChunk(items, valid);
    return new CodedChunk(
      items as Int32Array,
      index === null ? BOOLEANS : new ListEntries(index.keys.slice(0, index.count)),
      valid,
    );
  }

  finish(length: number): SourceColumn {
    const { values, kind, oddity } = this;
    while (values !== null && values.length < length) values.push(null);
    const segment = values === null ? this.segment(length) : new ArrayChunk(values);
    return { stored: new StoredColumn(kind, new ChunkedColumn([segment])), oddity };
  }

  release(): void {
    this.index?.discard();
  }
}

function isAll(block: readonly unknown[], type: string): boolean {
  // V8 makes a quick test only of a comparison with a literal.
  if (type === 'number') {
    for (let i = 0; i < block.length; i++) if (typeof block[i] !== 'number') return false;
  } else if (type === 'string') {
    for (let i = 0; i < block.length; i++) if (typeof block[i] !== 'string') return false;
  } else for (let i = 0; i < block.length; i++) if (typeof block[i] !== type) return false;
  return true;
}

/** Says whether all were int32s. -0 is none. */
function writeInts(block: readonly number[], items: Int32Array, start: number): boolean {
  for (let i = 0; i < block.length; i++) {
    if (!Object.is(block[i] | 0, block[i])) return false;
    items[start + i] = block[i];
  }
  return true;
}

function writeFloats(block: readonly number[], items: Float64Array, start: number): void {
  for (let i = 0; i < block.length; i++) items[start + i] = block[i];
}

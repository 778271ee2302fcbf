import { describe } from '../../checks/describe.js';
import { BLOCK_SIZE } from '../../engine/block-size.js';
import { meanLength } from '../../engine/keys/policy.js';
import { CHUNK_ROWS, type Chunk } from './chunk.js';
import { cut, nullColumn, StoredColumn } from './column.js';
import { chunkOf, encodeFloats, encodeInts } from './encode.js';
import { instantOf } from './exact-dates.js';
import { codesIn, INTS, type Kind } from './form.js';
import { StringCodes } from './string-codes.js';
import { asDecimal, fromUserValues, kindOfValue, toUserValues } from './values.js';

/**
 * Text that is longer than this, and nearly unique, is prose or the like. It is searched more than it is given out, so it
 * is kept as bytes alone, in half the memory. Shorter text keeps its strings, which cost nothing to give out, unless
 * they are so many that every collection of garbage would be slow.
 */
const LONG_TEXT = 24;
const MANY_STRINGS = 2 ** 20;

const NO_FLOATS = /* @__PURE__ */ new Float64Array(0);
const NO_INTS = /* @__PURE__ */ new Int32Array(0);

const isMissing = (value: unknown): boolean => value === null || value === undefined;

/** Copies users' values into a column, a block at a time. Its first value that is not null says of which kind. */
export class ColumnWriter {
  /** For a column of the kind `'other'`: why it is. */
  oddity: string | undefined;
  private kind: Kind = 'null';
  private chunks: Chunk[] = [];
  private length = 0;
  /** The rows of the open chunk lie in one of these: as numbers or instants, as int32s or codes, or as decoded values. */
  private floats: Float64Array = NO_FLOATS;
  private ints: Int32Array = NO_INTS;
  private areInts = false;
  private list: unknown[] | null = null;
  private count = 0;
  private valid: Uint8Array | null = null;

  /**
   * @param expected The number of rows, or 0 if that is not known.
   * @param strings A dictionary to add to.
   */
  constructor(
    private readonly name: string,
    private readonly expected: number,
    private strings: StringCodes | null = null,
  ) {}

  /** Takes the rows from `start` on, after nulls for any that it has missed. Blocks have `BLOCK_SIZE` rows, but the last. */
  add(block: readonly unknown[], start: number): void {
    if (this.kind === 'null') this.begin(block, start);
    if (this.kind === 'null') return;
    if (this.strings?.isWasted) this.toList();
    // The usual block has numbers, strings or dates, and no nulls.
    if (this.list === null && this.write(block)) this.strings?.count(block.length);
    else this.addAny(block, start);
    this.count += block.length;
    this.length += block.length;
    if (this.count >= CHUNK_ROWS && this.kind !== 'other') this.close();
  }

  finish(length: number): StoredColumn {
    if (this.kind === 'null') return nullColumn(length);
    if (this.kind !== 'other') this.close();
    else {
      const list = this.list!;
      const areDecimals = list.every((value) => value === null || asDecimal(value) !== undefined);
      const values = areDecimals ? list.map((value) => asDecimal(value) ?? null) : list;
      if (areDecimals) [this.kind, this.oddity] = ['decimal', undefined];
      this.chunks = cut(length, (start, end) => chunkOf(values.slice(start, end), this.kind));
    }
    const filled = this.kind === 'number' ? this.chunks.filter(({ form }) => form.kind !== 'null') : null;
    const isInt32 = ({ form }: Chunk): boolean => form.lane === 'ints' && form.scale === 0;
    const isWhole = (chunk: Chunk): boolean =>
      isInt32(chunk) || (chunk.form.lane === 'floats' && (chunk.items as Float64Array).every(Number.isInteger));
    return new StoredColumn(
      this.kind,
      this.chunks,
      filled ? { isInt32: filled.every(isInt32), isWhole: filled.every(isWhole) } : {},
    );
  }

  private begin(block: readonly unknown[], start: number): void {
    const kind = kindOfValue(block.find((value) => !isMissing(value)));
    if (kind === 'null') return;
    this.kind = kind;
    this.chunks = nullColumn(start).parts as Chunk[];
    [this.length, this.areInts] = [start, kind === 'number'];
    if (kind === 'string') this.strings ??= new StringCodes(this.expected);
    else if (kind !== 'number' && kind !== 'date') this.list = [];
  }

  /** Says whether all were of its kind. It writes after the rows that count, so it may stop anywhere. */
  private write(block: readonly unknown[]): boolean {
    const { count, kind } = this;
    const size = Math.max(count + block.length, Math.min(this.expected || count * 4, CHUNK_ROWS));
    if (kind === 'string' || this.areInts) {
      if (this.ints.length < count + block.length) this.ints = lengthened(this.ints, new Int32Array(size));
      if (kind === 'string') return this.strings!.write(block, this.ints, count);
      if (writeInts(block, this.ints, count)) return true;
      if (block.some(isMissing)) return false;
      [this.areInts, this.floats] = [false, lengthened(this.ints, new Float64Array(this.ints.length))];
    }
    if (this.floats.length < count + block.length) this.floats = lengthened(this.floats, new Float64Array(size));
    return (kind === 'date' ? writeDates : writeNumbers)(block, this.floats, count);
  }

  private addAny(block: readonly unknown[], start: number): void {
    if (this.oddity === undefined) this.findOddity(block, start);
    const present = block.filter((value) => !isMissing(value));
    const filler = present[0] ?? { number: 0, string: '', date: new Date(0) }[this.kind as string];
    if (this.list === null && this.write(block.map((value) => value ?? filler))) {
      this.valid ??= new Uint8Array(Math.min(this.expected || CHUNK_ROWS, CHUNK_ROWS)).fill(1);
      for (let i = 0; i < block.length; i++) if (isMissing(block[i])) this.valid[this.count + i] = 0;
      this.strings?.count(present.length);
      return;
    }
    this.toList();
    this.list!.push(
      ...fromUserValues(
        Array.from(block, (value) => value ?? null),
        this.kind,
      ),
    );
  }

  /** From the first value that is odd on, it keeps all rows as they came. */
  private findOddity(block: readonly unknown[], start: number): void {
    const { kind } = this;
    const row = block.findIndex((value) => !isMissing(value) && (kind === 'other' || kindOfValue(value) !== kind));
    if (row < 0) return;
    const problem = kind === 'other' ? 'is no number, bigint, string, boolean or date' : `comes after ${kind}s`;
    this.oddity = `row ${start + row} of the column ${describe(this.name)} has ${describe(block[row])}, which ${problem}`;
    this.close();
    this.list = toUserValues(
      this.chunks.flatMap((chunk) => chunk.read()),
      kind,
    );
    [this.kind, this.strings] = ['other', null];
  }

  private toList(): void {
    this.list ??= this.count === 0 ? [] : this.openChunk().read();
    this.strings = null;
  }

  private openChunk(): Chunk {
    const { kind, count, list } = this;
    const valid = this.valid?.slice(0, count) ?? null;
    if (list !== null) return chunkOf(list, kind);
    if (kind === 'string') return encodeInts(this.ints, count, valid, codesIn(kind, this.strings!.entries));
    return this.areInts ? encodeInts(this.ints, count, valid, INTS) : encodeFloats(this.floats, count, valid, kind);
  }

  private close(): void {
    if (this.count === 0) return;
    const { list, count } = this;
    const chunk = this.openChunk();
    const isBulk =
      this.kind === 'string' &&
      list !== null &&
      count > BLOCK_SIZE &&
      (Math.max(this.expected, this.length) > MANY_STRINGS || meanLength(list, count) > LONG_TEXT);
    if (isBulk && typeof TextDecoder !== 'undefined') chunk.form.entries?.pages[0].dropValues();
    this.chunks.push(chunk);
    [this.list, this.valid, this.count] = [list && [], null, 0];
  }
}

export function writeColumn(
  name: string,
  values: readonly unknown[],
  writer = new ColumnWriter(name, values.length),
): [column: StoredColumn, oddity: string | undefined] {
  cut(values.length, (start, end) => writer.add(values.slice(start, end), start), BLOCK_SIZE);
  return [writer.finish(values.length), writer.oddity];
}

function lengthened<A extends Int32Array | Float64Array>(items: Int32Array | Float64Array, longer: A): A {
  if (items.length > 0) longer.set(items);
  return longer;
}

/** Says whether all were int32s. -0 is none. */
function writeInts(block: readonly unknown[], ints: Int32Array, at: number): boolean {
  for (let i = 0; i < block.length; i++) {
    const value = block[i];
    if (typeof value !== 'number' || !Object.is(value | 0, value)) return false;
    ints[at + i] = value;
  }
  return true;
}

function writeNumbers(block: readonly unknown[], floats: Float64Array, at: number): boolean {
  for (let i = 0; i < block.length; i++) {
    const value = block[i];
    if (typeof value !== 'number') return false;
    floats[at + i] = value;
  }
  return true;
}

function writeDates(block: readonly unknown[], floats: Float64Array, at: number): boolean {
  for (let i = 0; i < block.length; i++) {
    const instant = kindOfValue(block[i]) === 'date' ? instantOf(block[i] as Date) : null;
    if (typeof instant !== 'number') return false;
    floats[at + i] = instant;
  }
  return true;
}

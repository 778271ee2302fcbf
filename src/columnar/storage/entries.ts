import { ArrayChunk, Chunk, type Decoding, type Validity } from './chunk.js';
import { ChunkedColumn, WHOLE_DECODE_SHARE } from './column.js';
import type { NumberArray } from './number-chunk.js';

let serial = 0;

/** The values that codes stand for: those of a dictionary, or just the rows of a column. */
export class Entries {
  /** Tells them apart, for whoever must not keep them alive. */
  readonly serial = ++serial;
  private readonly decoded: Partial<Record<Decoding, unknown[]>> = {};
  private asked = 0;
  private nulls: boolean | undefined;

  constructor(
    readonly column: ChunkedColumn,
    readonly isDictionary: boolean,
  ) {}

  get length(): number {
    return this.column.length;
  }

  /** Whether a row that is valid may yet have a null for its value. */
  get hidesNulls(): boolean {
    this.nulls ??= this.isDictionary && this.column.segments.some((part) => part.length > 0 && part.slice(0, 1).valid);
    return this.nulls;
  }

  check(code: number): number {
    if (code >= 0 && code < this.length) return code;
    throw new RangeError(`An Arrow column refers to entry ${code} of a dictionary of ${this.length}`);
  }

  /** Some entries, with a null for -1. */
  take(codes: Int32Array, decoding: Decoding): Chunk {
    return this.column.takeText(codes) ?? new ArrayChunk(this.each(codes, decoding));
  }

  /** The same, decoded. */
  read(codes: Int32Array, decoding: Decoding): unknown[] {
    return (this.isDictionary ? null : this.column.takeText(codes))?.read(decoding) ?? this.each(codes, decoding);
  }

  /** A few rows may have a large dictionary, so it is decoded whole only once that pays. */
  at(code: number, decoding: Decoding): unknown {
    const column = this.column;
    if (this.decoded[decoding] === undefined) {
      if (!this.isDictionary || ++this.asked < column.length * WHOLE_DECODE_SHARE) return column.at(code, decoding);
      this.decoded[decoding] = column.read(decoding);
    }
    return this.decoded[decoding][code];
  }

  protected each(codes: Int32Array, decoding: Decoding): unknown[] {
    const values = new Array<unknown>(codes.length);
    for (let i = 0; i < codes.length; i++) values[i] = codes[i] < 0 ? null : this.at(codes[i], decoding);
    return values;
  }
}

/** Entries in an array, which may grow. They are the same in every decoding. */
export class ListEntries extends Entries {
  constructor(readonly items: readonly unknown[]) {
    super(new ChunkedColumn([new ArrayChunk([])]), true);
  }

  override get length(): number {
    return this.items.length;
  }

  override at(code: number): unknown {
    return this.items[code];
  }
}

export const BOOLEANS: Entries = /* @__PURE__ */ new ListEntries([false, true]);

/** Rows that are positions among some entries. */
export class CodedChunk extends Chunk {
  constructor(
    readonly codes: NumberArray,
    readonly entries: Entries,
    valid: Validity | null,
  ) {
    super(codes.length, valid);
  }

  slice(start: number, end: number): Chunk {
    return new CodedChunk(this.codes.subarray(start, end), this.entries, this.validFrom(start));
  }

  protected valueAt(row: number, decoding: Decoding): unknown {
    return this.entries.at(this.entries.check(this.codes[row]), decoding);
  }

  override read(decoding: Decoding): unknown[] {
    if (this.entries.isDictionary) return super.read(decoding);
    const codes = new Int32Array(this.codes);
    this.valid?.mark(codes, -1);
    return this.entries.read(codes, decoding);
  }
}

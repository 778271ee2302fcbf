import { type BigIntArray, CHUNK_ROWS, Chunk, halvesOf, type NumberArray, nullChunk } from './chunk.js';
import { chunkOf } from './encode.js';
import { stretchOf } from './entries.js';
import { FLOATS, Form, INTS, type Kind } from './form.js';
import type { StringCodes } from './string-codes.js';

/** Rows that have to be converted, which waits until they are read. */
export interface LazyChunk {
  readonly length: number;
  make(): Chunk;
}

/** What is known of all the values of a column without reading them. */
export interface Traits {
  /** Whether they are whole numbers, and whether those are int32s. */
  readonly isWhole?: boolean;
  readonly isInt32?: boolean;
  /** Set if it lies in memory that its user can still change. Nothing about it may then be kept. */
  readonly isBorrowed?: boolean;
  /** Set if it is read only once, so that what is converted need not be kept. */
  readonly isPassing?: boolean;
}

/** The one form in which the engine sees arrays, typed arrays and Arrow vectors. */
export class StoredColumn {
  readonly length: number;
  /** The first row of each chunk. */
  readonly starts: number[];
  /** Bounds on the ints of all its chunks, if those have one unit and no entries. */
  readonly low: number;
  readonly high: number;
  /** The dictionary of the text that is appended to it. */
  strings: StringCodes | undefined;

  constructor(
    readonly kind: Kind,
    readonly parts: (Chunk | LazyChunk)[],
    readonly traits: Traits = {},
  ) {
    // Each append makes a column, so this has to be quick for many chunks.
    this.starts = new Array<number>(parts.length);
    let [first, length, low, high] = [undefined as Form | undefined, 0, Infinity, -Infinity];
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i] as Chunk;
      this.starts[i] = length;
      length += part.length;
      // A lazy chunk has no form.
      const { form } = part as Partial<Chunk>;
      if (Number.isNaN(low) || form?.kind === 'null') continue;
      first ??= form;
      const meets = form !== undefined && form.entries === first!.entries && form.hasUnit(first!);
      low = meets ? Math.min(low, part.low) : Number.NaN;
      high = meets ? Math.max(high, part.high) : Number.NaN;
    }
    [this.length, this.low, this.high] = [length, low, high];
  }

  indexOf(row: number): number {
    const { starts } = this;
    const usual = (row / CHUNK_ROWS) | 0;
    return usual + 1 < starts.length && starts[usual] <= row && row < starts[usual + 1]
      ? usual
      : stretchOf(starts, row);
  }

  chunk(index: number): Chunk {
    const part = this.parts[index];
    if (part instanceof Chunk) return part;
    const chunk = part.make();
    if (!this.traits.isPassing && !this.traits.isBorrowed) this.parts[index] = chunk;
    return chunk;
  }

  /** A column of what a function makes of each chunk, when that is read. */
  map(kind: Kind, convert: (chunk: Chunk, firstRow: number) => Chunk): StoredColumn {
    const parts = this.parts.map(({ length }, i) => ({ length, make: () => convert(this.chunk(i), this.starts[i]) }));
    return new StoredColumn(kind, parts, { isPassing: true });
  }
}

/** Cuts rows into stretches of at most `size`, and lists what a function makes of each. */
export function cut<R>(length: number, make: (start: number, end: number) => R, size = CHUNK_ROWS): R[] {
  const parts: R[] = [];
  for (let start = 0; start < length; start += size) parts.push(make(start, Math.min(start + size, length)));
  return parts;
}

export function nullColumn(length: number): StoredColumn {
  return new StoredColumn(
    'null',
    cut(length, (start, end) => nullChunk(end - start)),
  );
}

export function lazily(length: number, make: (start: number, end: number) => Chunk, size?: number): LazyChunk[] {
  return cut(length, (start, end) => ({ length: end - start, make: () => make(start, end) }), size);
}

const LONGS = /* @__PURE__ */ new Form('bigint', 'longs');
const BYTES = /* @__PURE__ */ new Form('number', 'ints', 1);
const ARRAY_FORMS: Record<string, Form> = {
  Int8Array: INTS,
  Int16Array: INTS,
  Int32Array: INTS,
  Uint8Array: BYTES,
  Uint8ClampedArray: BYTES,
  Uint16Array: /* @__PURE__ */ new Form('number', 'ints', 2),
  BigInt64Array: LONGS,
  BigUint64Array: LONGS,
};

/** The form in which a typed array of any realm is read where it lies. */
export function formOfArray(items: NumberArray | BigIntArray): Form {
  return ARRAY_FORMS[items[Symbol.toStringTag]] ?? FLOATS;
}

/** Copies nothing, unless an unsigned integer is too large for a long. */
export function chunkOfArray(items: NumberArray | BigIntArray, valid: Uint8Array | null): Chunk {
  const chunk = new Chunk(formOfArray(items), items.length, items, valid);
  const isLarge =
    chunk.form === LONGS &&
    items[Symbol.toStringTag] === 'BigUint64Array' &&
    halvesOf(items as BigIntArray).some((half, i) => i & 1 && half < 0);
  return isLarge ? chunkOf(chunk.read(), 'bigint') : chunk;
}

export function columnOfArray(items: NumberArray | BigIntArray): StoredColumn {
  const { length } = items;
  const parts = lazily(length, (start, end) => {
    if (items.length < length)
      throw new TypeError("A column's typed array was transferred or shortened. Give the table a copy");
    return chunkOfArray(end - start === items.length ? items : items.subarray(start, end), null);
  });
  const { kind, lane } = formOfArray(items);
  const isWhole = lane !== 'floats' || items[Symbol.toStringTag] === 'Uint32Array';
  return new StoredColumn(kind, parts, { isWhole, isInt32: lane === 'ints', isBorrowed: true });
}

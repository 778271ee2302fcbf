import { type BigIntArray, Chunk, type NumberArray, nullChunk } from '../../columnar/storage/chunk.js';
import { cut, formOfArray, type LazyChunk, lazily, StoredColumn } from '../../columnar/storage/column.js';
import { encodeInts } from '../../columnar/storage/encode.js';
import { Entries } from '../../columnar/storage/entries.js';
import { codesIn, FLOATS, type Kind } from '../../columnar/storage/form.js';
import { take } from '../../columnar/storage/take.js';
import type { ArrowVector } from '../types.js';
import { type ArrowType, DICTIONARY, INT, kindOfType, NULL, SECONDS, valueType } from './arrow-type.js';
import { asNumbers, readChunk, storedRows, validOf } from './chunks.js';
import { type Layout, layoutOf } from './layout.js';

/** True of look-alikes too: see `hasKnownLayout`. */
export function isArrowVector(value: unknown): value is ArrowVector {
  const vector = value as Partial<ArrowVector> | null | undefined;
  return typeof vector?.type?.typeId === 'number' && Array.isArray(vector.data) && typeof vector.get === 'function';
}

/**
 * Reads vectors of one type as one column.
 *
 * @param name For errors.
 * @param isPassing Whether it will be read only once.
 */
export function readVectors(name: string, vectors: readonly ArrowVector[], isPassing: boolean): StoredColumn {
  const dictionaries = new Dictionaries(name);
  // In a stream with deltas, a batch's dictionary is the first chunks of the next one's. So the last serves them all.
  const parts = [...vectors]
    .reverse()
    .flatMap((vector) =>
      [...vector.data].reverse().flatMap((data) => partsOf(name, vector.type, layoutOf(data), dictionaries).reverse()),
    );
  const { typeId, bitWidth, isSigned, signed = isSigned } = valueType(vectors[0].type);
  const isInt32 = typeId === INT && (bitWidth! < 32 || (bitWidth === 32 && signed === true));
  return new StoredColumn(kindOfType(vectors[0].type), parts.reverse(), {
    isWhole: typeId === INT,
    isInt32,
    isPassing,
  });
}

/** Reads durations as numbers of milliseconds. */
export function readDurations(name: string, vector: ArrowVector): StoredColumn {
  const unit = (vector.type as ArrowType).unit!;
  const ticks = { type: { typeId: INT, bitWidth: 64 }, data: vector.data } as unknown as ArrowVector;
  return readVectors(name, [ticks], true).map('number', (chunk) => {
    if (chunk.items === null) return chunk;
    const times = asNumbers(chunk.items as BigIntArray);
    const [factor, divisor] = unit === SECONDS ? [1000, 1] : [1, 1000 ** (unit - 1)];
    for (let row = 0; row < times.length; row++) times[row] = (times[row] * factor) / divisor;
    return new Chunk(FLOATS, chunk.length, times, chunk.valid);
  });
}

function partsOf(name: string, type: ArrowType, layout: Layout, dictionaries: Dictionaries): (Chunk | LazyChunk)[] {
  const filled = type.typeId === NULL ? 0 : filledRows(name, type, layout);
  const dictionary = type.typeId === DICTIONARY && filled > 0 ? dictionaries.of(layout.dictionary!) : null;
  const parts = lazily(
    filled,
    (start, end) => dictionary?.chunkOf(layout, start, end) ?? readChunk(type, layout, start, end),
  );
  return [...parts, ...cut(layout.length - filled, (start, end) => nullChunk(end - start))];
}

/** The rows before the nulls at the end. Arrow pads a short column with nulls, and gives it no buffers for them. */
function filledRows(name: string, type: ArrowType, layout: Layout): number {
  const { length, valid, firstBit } = layout;
  let rows = Math.min(length, storedRows(type, layout));
  const isNull = (row: number): boolean => ((valid![(firstBit + row) >>> 3] >> ((firstBit + row) & 7)) & 1) === 0;
  if (valid !== null) while (rows > 0 && isNull(rows - 1)) rows--;
  else if (rows < length) throw new RangeError(`${name} has a chunk of ${length} rows, whose buffers hold ${rows}`);
  return rows;
}

/** Codes stay codes if they stand for text. Any other values are written out. */
class Dictionary {
  private readonly kind: Kind;
  private entries: Entries | null | undefined;

  constructor(private readonly column: StoredColumn) {
    this.kind = column.kind;
  }

  chunkOf(layout: Layout, start: number, end: number): Chunk {
    const { column, kind } = this;
    const given = layout.values!.subarray(start, end);
    const codes = new Int32Array(
      formOfArray(given).lane === 'longs' ? asNumbers(given as BigIntArray) : (given as NumberArray),
    );
    const valid = validOf(layout, start, end);
    for (let row = 0; valid !== null && row < codes.length; row++) codes[row] &= -valid[row];
    if (valid !== null && !valid.includes(1)) return nullChunk(codes.length);
    this.entries ??= this.textEntries();
    const chunk = encodeInts(codes, codes.length, valid, codesIn(kind, this.entries!));
    if (chunk.low < 0 || chunk.high >= column.length) {
      throw new RangeError(
        `An Arrow column refers to entry ${chunk.low < 0 ? chunk.low : chunk.high} of a dictionary of ${column.length}`,
      );
    }
    return this.entries === null
      ? take(
          column,
          codes.map((code, row) => (valid?.[row] === 0 ? -1 : code)),
        )
      : chunk;
  }

  private textEntries(): Entries | null {
    const { column, kind } = this;
    if (kind !== 'string' && kind !== 'binary') return null;
    const chunks = column.parts.map((_, index) => column.chunk(index));
    const isPlain = chunks.every(({ form, items, valid }) => form.entries !== null && items === null && valid === null);
    return isPlain
      ? new Entries(
          chunks.map(({ form }) => form.entries!.pages[0]),
          true,
        )
      : null;
  }
}

/** Reads each dictionary once. */
class Dictionaries {
  private readonly byLastChunk = new Map<object | undefined, [chunks: readonly object[], Dictionary]>();

  constructor(private readonly name: string) {}

  of(vector: ArrowVector): Dictionary {
    const chunks = vector.data;
    const longer = this.byLastChunk.get(chunks.at(-1));
    if (longer !== undefined && chunks.every((chunk, i) => chunk === longer[0][i])) return longer[1];
    const dictionary = new Dictionary(readVectors(this.name, [vector], false));
    for (const chunk of chunks) this.byLastChunk.set(chunk, [chunks, dictionary]);
    return dictionary;
  }
}

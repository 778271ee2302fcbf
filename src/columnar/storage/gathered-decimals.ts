import { SCALE } from '../../engine/aggregates/decimal.js';
import { ArrayChunk, Chunk, type Decoding } from './chunk.js';
import { ChunkedColumn } from './column.js';
import { DecimalChunk } from './decimal-chunk.js';

// apache-arrow gives a decimal as its words, without its scale. `gather` hands those on, and notes the scale on each.

type Scaled = Uint32Array & { readonly [SCALE]?: number };

/** Spares a program that gathers no decimals a search of each array. */
let anyScaled = false;

export function isBigNum(value: unknown): value is Scaled {
  return ArrayBuffer.isView(value) && Symbol.for('isArrowBigNum') in value;
}

export function noteScale(value: Scaled, scale: number): void {
  anyScaled = true;
  Object.defineProperty(value, SCALE, { value: scale });
}

export function scaleOf(value: unknown): number | undefined {
  return isBigNum(value) ? value[SCALE] : undefined;
}

/** What a gathered decimal was in its column. Any other value stays as it is. */
export function exactValue(value: unknown): unknown {
  const scale = scaleOf(value);
  if (scale === undefined) return value;
  const { buffer, byteOffset, length } = value as Scaled;
  return new DecimalChunk(new Int32Array(buffer, byteOffset, length), length, scale, null).at(0, 'values');
}

export function hasGathered(items: readonly unknown[]): boolean {
  return anyScaled && items.some((item) => scaleOf(item) !== undefined);
}

/** An array with gathered decimals. A comparer gets them as they are. */
export class GatheredChunk extends Chunk {
  constructor(readonly array: ArrayChunk) {
    super(array.length, null);
  }

  slice(start: number, end: number): Chunk {
    return new GatheredChunk(this.array.slice(start, end));
  }

  protected valueAt(row: number, decoding: Decoding): unknown {
    const value = this.array.at(row, decoding);
    return decoding === 'values' ? value : exactValue(value);
  }
}

/** A side of a join, in the form that meets the other. Decimals that lack a scale can only meet words. */
export function asDecimalsFor(column: ChunkedColumn, other: ChunkedColumn): ChunkedColumn {
  const [first] = column.segments;
  const [theirs] = other.segments;
  if (!(first instanceof GatheredChunk || first instanceof DecimalChunk) || !(theirs instanceof ArrayChunk))
    return column;
  if (!theirs.items.some(isBigNum)) return column;
  if (first instanceof GatheredChunk) return new ChunkedColumn([first.array]);
  throw new TypeError(
    "joinIndices: decimals from a vector's own get or iterator have lost their scale. Take them with gather",
  );
}

import { BLOCK_ROWS } from '../machine/protocol.js';
import { ArrayChunk, Chunk, type Decoding, type Segment, Validity } from './chunk.js';
import { TextChunk } from './text-chunk.js';

/** Decoding a whole column in blocks costs about as much as decoding this share of its rows one by one. */
export const WHOLE_DECODE_SHARE = 1 / 8;

/** The one form in which the engine sees arrays, typed arrays and Arrow vectors. It copies none of their values. */
export class ChunkedColumn {
  readonly length: number = 0;
  /** The first row of each segment. */
  private readonly starts: number[] = [];

  /** @param tick For dates and timestamps, the nanoseconds that one unit of a key stands for; otherwise 0. */
  constructor(
    readonly segments: readonly Segment[],
    readonly tick = 0,
  ) {
    for (const segment of segments) {
      this.starts.push(this.length);
      this.length += segment.length;
    }
  }

  /** The rows from `start` on, up to `end` or the end of their segment. */
  chunkAt(start: number, end: number): Chunk {
    const index = this.segmentOf(start);
    const segment = this.segments[index];
    return segment.slice(start - this.starts[index], Math.min(end - this.starts[index], segment.length));
  }

  /** Where the segment of a row ends. */
  endOf(row: number): number {
    return this.starts[this.segmentOf(row) + 1] ?? this.length;
  }

  at(row: number, decoding: Decoding): unknown {
    const index = this.segmentOf(row);
    const segment = this.segments[index];
    return segment instanceof Chunk
      ? segment.at(row - this.starts[index], decoding)
      : this.chunkAt(row, row + 1).at(0, decoding);
  }

  read(decoding: Decoding): unknown[] {
    const all = new Array<unknown>(this.length);
    this.forEachBlock(0, this.length, (chunk, firstRow) => {
      const block = chunk.read(decoding);
      for (let i = 0; i < block.length; i++) all[firstRow + i] = block[i];
    });
    return all;
  }

  forEachBlock(start: number, end: number, visit: (chunk: Chunk, firstRow: number) => void): void {
    for (let row = start; row < end; ) {
      const chunk = this.chunkAt(row, Math.min(row + BLOCK_ROWS, end));
      visit(chunk, row);
      row += chunk.length;
    }
  }

  /** Copies some rows of a column of plain UTF-8, with a null for -1. Gives `null` for any other column, or 2 GiB. */
  takeText(rows: Int32Array): Chunk | null {
    const { segments, starts } = this;
    if (!segments.every((segment) => segment instanceof TextChunk)) return null;
    const offsets = new Int32Array(rows.length + 1);
    const firsts = new Int32Array(rows.length);
    const bits = new Uint8Array((rows.length + 7) >> 3);
    // Each pass does little besides its reads, so that their cache misses overlap.
    for (let i = 0, size = 0; i < rows.length; offsets[++i] = size) {
      if (rows[i] < 0) continue;
      const index = this.segmentOf(rows[i]);
      const row = rows[i] - starts[index];
      const { offsets: ends, valid } = segments[index];
      if (valid?.bitAt(row) === 0) continue;
      bits[i >> 3] |= 1 << (i & 7);
      firsts[i] = ends[row];
      size += ends[row + 1] - ends[row];
      if (size >= 2 ** 31) return null;
    }
    const bytes = new Uint8Array(offsets[rows.length]);
    for (let i = 0; i < rows.length; i++) {
      if (offsets[i + 1] > offsets[i]) bytes[offsets[i]] = segments[this.segmentOf(rows[i])].bytes[firsts[i]];
    }
    for (let i = 0; i < rows.length; i++) {
      copyBytes(segments[this.segmentOf(rows[i])].bytes, firsts[i], bytes, offsets[i], offsets[i + 1] - offsets[i]);
    }
    return new TextChunk(bytes, offsets, new Validity(bits, 0));
  }

  private segmentOf(row: number): number {
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= row) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

function copyBytes(source: Uint8Array, from: number, target: Uint8Array, to: number, count: number): void {
  if (count > 40) target.set(source.subarray(from, from + count), to);
  else for (let i = 0; i < count; i++) target[to + i] = source[from + i];
}

/** A column whose blocks are computed as they are read. */
export function computedColumn(length: number, compute: (start: number, end: number) => unknown[]): ChunkedColumn {
  return new ChunkedColumn([{ length, slice: (start, end) => new ArrayChunk(compute(start, end)) }]);
}

/** The rows `start … end - 1` of a column, in a new array. */
export function readRows(column: ChunkedColumn, start: number, end: number, decoding: Decoding): unknown[] {
  const rows: unknown[] = [];
  column.forEachBlock(start, end, (chunk) => rows.push(...chunk.read(decoding)));
  return rows;
}

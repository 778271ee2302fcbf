import { BLOCK_SIZE } from '../block-size.js';
import { Chunk } from './chunk.js';

/** The one form in which the engine sees arrays, typed arrays and Arrow vectors. It copies none of their values. */
export class ChunkedColumn {
  readonly length: number = 0;
  /** The first row of each chunk. */
  readonly starts: number[] = [];

  /** @param tick For dates and timestamps, the nanoseconds that one unit of a key stands for; otherwise 0. */
  constructor(
    readonly chunks: readonly Chunk[],
    readonly tick = 0,
  ) {
    for (const chunk of chunks) {
      this.starts.push(this.length);
      this.length += chunk.length;
    }
  }

  at(row: number): unknown {
    const index = this.chunkOf(row);
    return this.chunks[index].at(row - this.starts[index]);
  }

  /** Every row, as the chunks' method of that name gives it. */
  read(form: 'values' | 'keys'): unknown[] {
    const all = new Array<unknown>(this.length);
    this.forEachBlock((chunk, start, end, firstRow) => {
      const block = chunk[form](start, end);
      for (let i = 0; i < block.length; i++) all[firstRow + i] = block[i];
    });
    return all;
  }

  /** `start` and `end` count within the chunk, and `firstRow` within the column. */
  forEachBlock(visit: (chunk: Chunk, start: number, end: number, firstRow: number) => void): void {
    this.chunks.forEach((chunk, index) => {
      for (let start = 0; start < chunk.length; start += BLOCK_SIZE) {
        visit(chunk, start, Math.min(start + BLOCK_SIZE, chunk.length), this.starts[index] + start);
      }
    });
  }

  private chunkOf(row: number): number {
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

/** The distinct values that the chunks of a dictionary-encoded column share. */
export class Entries {
  private readonly decoded: { values?: unknown[]; keys?: unknown[] } = {};

  constructor(readonly column: ChunkedColumn) {}

  read(form: 'values' | 'keys'): readonly unknown[] {
    this.decoded[form] ??= this.column.read(form);
    return this.decoded[form];
  }
}

/** Rows that are positions in a dictionary. */
export class CodedChunk extends Chunk {
  constructor(
    readonly codes: ArrayLike<number>,
    readonly entries: Entries,
    valid: Uint8Array | null,
  ) {
    super(codes.length, valid);
  }

  protected valueAt(row: number): unknown {
    return this.entries.column.at(this.codes[row]);
  }

  override values(start: number, end: number): unknown[] {
    return this.lookUp(this.entries.read('values'), start, end);
  }

  override keys(start: number, end: number): unknown[] {
    return this.lookUp(this.entries.read('keys'), start, end);
  }

  private lookUp(entries: readonly unknown[], start: number, end: number): unknown[] {
    const { codes, valid } = this;
    const found = new Array<unknown>(end - start);
    for (let row = start; row < end; row++) found[row - start] = valid?.[row] === 0 ? null : entries[codes[row]];
    return found;
  }
}

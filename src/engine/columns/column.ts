import { ArrayChunk, Chunk, type Form, type Run, type Validity } from './chunk.js';
import type { NumberArray } from './number-chunk.js';
import { BLOCK_ROWS } from './protocol.js';

/** Decoding a whole column in blocks costs about as much as decoding this share of its rows one by one. */
export const WHOLE_DECODE_SHARE = 1 / 8;

/** The one form in which the engine sees arrays, typed arrays and Arrow vectors. It copies none of their values. */
export class ChunkedColumn {
  readonly length: number = 0;
  /** The first row of each run. */
  private readonly starts: number[] = [];

  /** @param tick For dates and timestamps, the nanoseconds that one unit of a key stands for; otherwise 0. */
  constructor(
    readonly runs: readonly Run[],
    readonly tick = 0,
  ) {
    for (const run of runs) {
      this.starts.push(this.length);
      this.length += run.length;
    }
  }

  /** The rows from `start` on, up to `end` or the end of their run. */
  chunkAt(start: number, end: number): Chunk {
    const index = this.runOf(start);
    const run = this.runs[index];
    return run.slice(start - this.starts[index], Math.min(end - this.starts[index], run.length));
  }

  at(row: number, form: Form): unknown {
    const index = this.runOf(row);
    const run = this.runs[index];
    return run instanceof Chunk ? run.at(row - this.starts[index], form) : this.chunkAt(row, row + 1).at(0, form);
  }

  read(form: Form): unknown[] {
    const all = new Array<unknown>(this.length);
    this.forEachBlock(0, this.length, (chunk, firstRow) => {
      const block = chunk.read(form);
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

  private runOf(row: number): number {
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

/** A column whose blocks are computed as they are read. */
export function computedColumn(length: number, compute: (start: number, end: number) => unknown[]): ChunkedColumn {
  return new ChunkedColumn([{ length, slice: (start, end) => new ArrayChunk(compute(start, end)) }]);
}

/** The rows `start … end - 1` of a column, in a new array. */
export function readRows(column: ChunkedColumn, start: number, end: number, form: Form): unknown[] {
  const rows: unknown[] = [];
  column.forEachBlock(start, end, (chunk) => rows.push(...chunk.read(form)));
  return rows;
}

/** The values that the chunks of a dictionary-encoded column share. */
export class Entries {
  private readonly decoded: Partial<Record<Form, unknown[]>> = {};
  private asked = 0;

  constructor(readonly column: ChunkedColumn) {}

  /** A few rows may have a large dictionary, so it is decoded whole only once that pays. */
  at(code: number, form: Form): unknown {
    const column = this.column;
    if (!(code >= 0 && code < column.length)) {
      throw new RangeError(`An Arrow column refers to entry ${code} of a dictionary of ${column.length}`);
    }
    if (this.decoded[form] === undefined) {
      if (++this.asked < column.length * WHOLE_DECODE_SHARE) return column.at(code, form);
      this.decoded[form] = column.read(form);
    }
    return this.decoded[form][code];
  }
}

/** Rows that are positions in a dictionary. */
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

  protected valueAt(row: number, form: Form): unknown {
    return this.entries.at(this.codes[row], form);
  }
}

import type { Chunk } from '../storage/chunk.js';
import type { StoredColumn } from '../storage/column.js';
import { take } from '../storage/take.js';
import type { Machine } from './machine.js';
import { ALL } from './protocol.js';
import { load, pick } from './transfer.js';
import { both, intVector, nullVector, numbered, presentRows, rowsOf, Vector } from './vector.js';
import { VectorBuffer } from './vector-buffer.js';

/** The rows `start … start + span - 1` of a stored column, or only the `count` of them that `rows` lists, from 0. */
export interface Stretch {
  readonly start: number;
  readonly span: number;
  readonly rows: number;
  readonly count: number;
}

export function wholeStretch(start: number, span: number): Stretch {
  return { start, span, rows: ALL, count: span };
}

/** Gives a query the rows of one stored column, wherever that lies. */
export interface Reader {
  /** Where a stretch that begins at this row has to end. */
  endOf(start: number): number;
  read(stretch: Stretch): Vector;
  /** Any rows. One that is `ABSENT` gives any value. */
  fetch(rows: number, count: number): Vector;
}

/** To copy a stretch costs as much as to pick one row for this many of its bytes. */
const BYTES_PER_PICK = 400;
/** To copy a whole column costs as much as to decode one in this many of its rows. */
const ROWS_PER_DECODE = 64;

/** For a column on the JS heap. */
export class ColumnReader implements Reader {
  private chunk: Chunk | null = null;
  /** The first row of that chunk. */
  first = 0;
  fetched = 0;
  copy: Vector | null = null;

  constructor(
    private readonly machine: Machine,
    readonly column: StoredColumn,
  ) {}

  chunkAt(row: number): Chunk {
    if (this.chunk === null || row < this.first || row >= this.first + this.chunk.length) {
      const index = this.column.indexOf(row);
      [this.chunk, this.first] = [this.column.chunk(index), this.column.starts[index]];
    }
    return this.chunk;
  }

  endOf(start: number): number {
    const { column } = this;
    return column.starts[column.indexOf(start) + 1] ?? column.length;
  }

  read({ start, span, rows, count }: Stretch): Vector {
    const { machine, column } = this;
    const chunk = this.chunkAt(start);
    const isFew = rows !== ALL && (chunk.items === null || count * BYTES_PER_PICK < span * chunk.form.width);
    const read = isFew
      ? pick(machine, chunk, start - this.first, rows, count)
      : load(machine, chunk, start - this.first, span);
    const vector = isFew || rows === ALL ? read : rowsOf(machine, read, rows, count);
    // The bounds of the whole column tell an index at once how much room its keys need.
    return column.low <= column.high && chunk.items !== null
      ? new Vector(vector.form, count, vector.data, vector.valid, column.low, column.high)
      : vector;
  }

  fetch(rows: number, count: number): Vector {
    const { machine, column } = this;
    this.fetched += count;
    if (this.copy === null && this.fetched * ROWS_PER_DECODE < column.length) {
      return load(machine, take(column, machine.intsAt(rows, count)));
    }
    this.copy ??= collected(machine, this, column.length);
    return rowsOf(machine, this.copy, rows, count);
  }
}

/** Shows all the rows of some columns, a block at a time. */
export function forEachBlock(
  machine: Machine,
  readers: readonly Reader[],
  length: number,
  visit: (vectors: Vector[], start: number) => void,
): void {
  const mark = machine.mark();
  for (let start = 0, end = 0; start < length; start = end) {
    end = readers.reduce((least, reader) => Math.min(least, reader.endOf(start)), Math.min(start + 2 ** 13, length));
    visit(
      readers.map((reader) => reader.read(wholeStretch(start, end - start))),
      start,
    );
    machine.release(mark);
  }
}

/** All the rows of a column as one vector. */
export function collected(machine: Machine, reader: Reader, length: number): Vector {
  if (reader instanceof HeldReader) return reader.vector;
  const buffer = new VectorBuffer(machine);
  forEachBlock(machine, [reader], length, ([vector]) => buffer.append(vector, length));
  return buffer.vector;
}

/** For one that lies in the machine, with room for the row `ABSENT` before it. */
export class HeldReader implements Reader {
  constructor(
    private readonly machine: Machine,
    readonly vector: Vector,
  ) {}

  endOf(): number {
    return Infinity;
  }

  read({ start, span, rows, count }: Stretch): Vector {
    const part = this.vector.slice(start, span);
    return rows === ALL ? part : rowsOf(this.machine, part, rows, count);
  }

  fetch(rows: number, count: number): Vector {
    return rowsOf(this.machine, this.vector, rows, count);
  }
}

/** For the rows of another that some positions list. */
export class ReorderedReader implements Reader {
  constructor(
    private readonly reader: Pick<Reader, 'fetch'>,
    private readonly positions: Reader,
  ) {}

  endOf(): number {
    return Infinity;
  }

  read(stretch: Stretch): Vector {
    return this.reader.fetch(this.positions.read(stretch).data, stretch.count);
  }

  fetch(rows: number, count: number): Vector {
    return this.reader.fetch(this.positions.fetch(rows, count).data, count);
  }
}

/** Gives a null for the row `ABSENT`. */
export class NullingReader implements Pick<Reader, 'fetch'> {
  constructor(
    private readonly machine: Machine,
    private readonly reader: Reader,
    private readonly length: number,
  ) {}

  fetch(rows: number, count: number): Vector {
    return fetchOrNull(this.machine, this.reader, this.length, rows, count);
  }
}

/** Each row has its own number. */
export class PositionReader implements Reader {
  constructor(private readonly machine: Machine) {}

  endOf(): number {
    return Infinity;
  }

  read({ start, rows, count }: Stretch): Vector {
    const { machine } = this;
    if (rows === ALL) return intVector(count, numbered(machine, start, count));
    const out = machine.take(count * 4);
    machine.steps.widen(out, rows, 4, start, count);
    return intVector(count, out);
  }

  fetch(rows: number, count: number): Vector {
    return intVector(count, rows);
  }
}

/** `fetch`, with a null for the row `ABSENT`. */
export function fetchOrNull(machine: Machine, reader: Reader, length: number, rows: number, count: number): Vector {
  if (length === 0) return nullVector(machine, count);
  const vector = reader.fetch(rows, count);
  return vector.like(count, vector.data, both(machine, vector.valid, presentRows(machine, rows, count), count));
}

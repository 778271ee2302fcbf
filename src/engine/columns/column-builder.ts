import { CapacityError } from '../../checks/errors.js';
import { type Segment, Validity } from './chunk.js';
import { ChunkedColumn } from './column.js';
import { CodedChunk } from './entries.js';
import { StoredColumn } from './load.js';
import type { Registers } from './machine.js';
import { type BigIntArray, halvesOf, NumberChunk, nullSegment } from './number-chunk.js';
import { ALL_VALID } from './protocol.js';
import { type Kind, nullVector, Vector, vectorOf } from './vector.js';

/** Collects vectors into a column on the JS heap. It has one segment for as long as they keep their form. */
export class ColumnBuilder {
  private kind: Kind = 'null';
  private readonly segments: Segment[] = [];
  /** Of the open segment: a vector of its form, unless it has had only nulls; and its rows. */
  private form: Vector | null = null;
  private bytes: Uint8Array = new Uint8Array(0);
  private bits: Uint8Array | null = null;
  private count = 0;
  private capacity = 0;

  /** @param expected A guess at the rows in all. Room that stays untouched costs nothing. */
  append(registers: Registers, vector: Vector, expected: number): void {
    const { machine } = registers;
    if (vector.kind !== 'null') {
      if (this.form !== null && (this.form.lane !== vector.lane || this.form.entries !== vector.entries)) this.close();
      this.form = vector;
      this.kind = vector.kind;
    }
    const start = this.count;
    this.count += vector.count;
    if (this.count > this.capacity) {
      this.capacity = Math.max(this.count, this.capacity * 2, this.segments.length === 0 ? expected : 0);
    }
    const width = this.form?.width ?? 0;
    this.bytes = lengthened(this.bytes, this.capacity * width, 0);
    if (vector.kind !== 'null') {
      this.bytes.set(machine.bytes.subarray(vector.data, vector.data + vector.count * width), start * width);
    }
    const rows = registers.take();
    const nulls =
      vector.valid === ALL_VALID ? 0 : machine.steps.rowsWhere(rows, vector.valid, 0, 0, start, vector.count);
    registers.used--;
    if (nulls === 0 && this.bits === null) return;
    const bits = lengthened(this.bits ?? new Uint8Array(0), (this.capacity + 7) >>> 3, 255);
    for (const row of machine.intsAt(rows, nulls)) bits[row >> 3] &= ~(1 << (row & 7));
    this.bits = bits;
  }

  finish(): StoredColumn {
    if (this.count > 0) this.close();
    return new StoredColumn(this.kind, new ChunkedColumn(this.segments));
  }

  private close(): void {
    const { form, count, bytes } = this;
    const valid = this.bits && new Validity(this.bits, 0);
    if (form === null) this.segments.push(nullSegment(count));
    else {
      const buffer = count * 4 < this.capacity * 3 ? bytes.slice(0, count * form.width).buffer : bytes.buffer;
      const Items = form.lane === 'floats' ? Float64Array : form.lane === 'longs' ? BigInt64Array : Int32Array;
      const items = new Items(buffer as ArrayBuffer, 0, count);
      this.segments.push(
        form.entries === null
          ? new NumberChunk(items, valid)
          : new CodedChunk(items as Int32Array, form.entries, valid),
      );
    }
    this.bytes = new Uint8Array(0);
    this.bits = null;
    this.count = this.capacity = 0;
  }
}

function lengthened(bytes: Uint8Array, length: number, filler: number): Uint8Array {
  if (length <= bytes.length) return bytes;
  let longer: Uint8Array;
  try {
    longer = new Uint8Array(length);
  } catch (cause) {
    throw new CapacityError(`There is no memory for a column of ${length} bytes`, { cause });
  }
  longer.set(bytes);
  return filler === 0 ? longer : longer.fill(filler, bytes.length);
}

/** The rows that a register lists, of a column that a builder made. If `mayMiss`, -1 gives a null. */
export function takeRows(
  registers: Registers,
  { kind, data }: StoredColumn,
  address: number,
  count: number,
  mayMiss: boolean,
): Vector {
  const { machine } = registers;
  if (kind === 'null' || data.length === 0) return nullVector(machine, count);
  const [chunk] = data.segments;
  if (data.segments.length > 1 || !(chunk instanceof NumberChunk || chunk instanceof CodedChunk)) {
    const values = Array.from(machine.intsAt(address, count), (row) => (row < 0 ? null : data.at(row, 'values')));
    return vectorOf(registers, values, kind);
  }
  const out = registers.take();
  const valid = mayMiss || chunk.valid !== null ? registers.take() : ALL_VALID;
  const rows = machine.intsAt(address, count);
  if (valid !== ALL_VALID) takeValidity(chunk.valid, rows, machine.intsAt(valid, count));
  if (chunk instanceof CodedChunk) {
    takeInts(chunk.codes as Int32Array, rows, machine.intsAt(out, count));
    return new Vector(kind, 'codes', count, out, valid, chunk.entries);
  }
  const { items, width, isLong } = chunk;
  if (width === 'int32') takeInts(items as Int32Array, rows, machine.intsAt(out, count));
  else if (isLong) takeLongs(halvesOf(items as BigIntArray), rows, machine.intsAt(out, count * 2));
  else takeFloats(items as Float64Array, rows, machine.floats.subarray(out >>> 3));
  return new Vector(kind, isLong ? 'longs' : width === 'int32' ? 'ints' : 'floats', count, out, valid);
}

// Each loop sees one kind of array. The row -1 reads row 0.

function takeInts(items: Int32Array, rows: Int32Array, out: Int32Array): void {
  for (let i = 0; i < rows.length; i++) out[i] = items[rows[i] + (rows[i] >>> 31)];
}

function takeFloats(items: Float64Array, rows: Int32Array, out: Float64Array): void {
  for (let i = 0; i < rows.length; i++) out[i] = items[rows[i] + (rows[i] >>> 31)];
}

function takeLongs(halves: Int32Array, rows: Int32Array, out: Int32Array): void {
  for (let i = 0; i < rows.length; i++) {
    const at = (rows[i] + (rows[i] >>> 31)) * 2;
    out[i * 2] = halves[at];
    out[i * 2 + 1] = halves[at + 1];
  }
}

function takeValidity(valid: Validity | null, rows: Int32Array, out: Int32Array): void {
  for (let i = 0; i < rows.length; i++) out[i] = (~rows[i] >>> 31) & (valid?.bitAt(rows[i] + (rows[i] >>> 31)) ?? 1);
}

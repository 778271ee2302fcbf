import { CapacityError } from '../../checks/errors.js';
import { StoredColumn } from '../machine/load.js';
import type { Registers } from '../machine/machine.js';
import { ALL_VALID } from '../machine/protocol.js';
import type { Kind, Vector } from '../machine/vector.js';
import { type Segment, Validity } from './chunk.js';
import { ChunkedColumn } from './column.js';
import { CodedChunk } from './entries.js';
import { NumberChunk, nullSegment } from './number-chunk.js';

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

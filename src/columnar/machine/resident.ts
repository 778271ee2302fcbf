import { CodedChunk } from '../storage/entries.js';
import { NumberChunk } from '../storage/number-chunk.js';
import type { StoredColumn } from './load.js';
import type { Machine, Registers } from './machine.js';
import { ALL_VALID, AT_MOST } from './protocol.js';
import { gathered, nullVector, Vector, vectorOf } from './vector.js';

/** The row -1 lies in this much room before the others, and is a null. */
const MARGIN = 64;

/**
 * A copy of a column in a machine's memory, from which any rows can be taken. It is made when the first are.
 *
 *   | MARGIN | values | MARGIN | valid, if there are nulls | their bits |
 */
export class Resident {
  private column: StoredColumn | null = null;
  private whole: Vector | null = null;
  private address = 0;
  private room = 0;

  /** The rows that a register lists, of a column that a builder made. Only if `mayMiss` may one be -1. */
  take(registers: Registers, column: StoredColumn, rows: number, count: number, mayMiss: boolean): Vector {
    const { machine } = registers;
    const { kind, data } = column;
    if (kind === 'null') return nullVector(machine, count);
    if (column !== this.column) this.whole = this.copy(machine, column);
    this.column = column;
    const { whole } = this;
    if (whole === null) {
      const values = Array.from(machine.intsAt(rows, count), (row) => (row < 0 ? null : data.at(row, 'values')));
      return vectorOf(registers, values, kind);
    }
    let valid = whole.valid && gathered(registers, 4, whole.valid, rows, count);
    if (valid === ALL_VALID && mayMiss) {
      valid = registers.take();
      const { steps, zeros } = machine;
      steps.compareInts(AT_MOST, valid, zeros, rows, count);
    }
    return whole.like(count, gathered(registers, whole.width, whole.data, rows, count), valid);
  }

  /** Gives `null` for a column whose rows are not all of one form. */
  private copy(machine: Machine, { kind, data: { segments, length } }: StoredColumn): Vector | null {
    const [chunk] = segments;
    if (segments.length > 1 || !(chunk instanceof NumberChunk || chunk instanceof CodedChunk)) return null;
    const { buffer, byteOffset, byteLength } = chunk instanceof CodedChunk ? chunk.codes : chunk.items;
    const bytes = byteLength + MARGIN * 4 + (chunk.valid === null ? 0 : length * 5);
    if (bytes > this.room) {
      this.room = Math.max(bytes, this.room * 2);
      this.address = machine.allocate(this.room, false);
    }
    const data = this.address + MARGIN;
    const valid = chunk.valid === null ? ALL_VALID : data + byteLength + MARGIN;
    machine.bytes.fill(0, this.address, data).set(new Uint8Array(buffer, byteOffset, byteLength), data);
    if (chunk.valid !== null) {
      const bits = valid + length * 4 + MARGIN;
      machine.bytes.fill(0, valid - MARGIN, valid).set(chunk.valid.bits.subarray(0, (length + 7) >>> 3), bits);
      machine.steps.unpackBits(valid, bits, 0, length);
    }
    if (chunk instanceof CodedChunk) return new Vector(kind, 'codes', length, data, valid, chunk.entries);
    return new Vector(kind, chunk.isLong ? 'longs' : chunk.width === 'int32' ? 'ints' : 'floats', length, data, valid);
  }
}

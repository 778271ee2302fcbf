import { outOfRange, wrongType } from '../../../checks/arguments.js';
import { isNullish } from '../../../comparers/equality.js';
import { ABSENT } from '../../kernel/protocol.js';
import type { Chunk } from '../chunk.js';
import type { ChunkedColumn } from '../column.js';
import type { Instance } from '../instances.js';
import { type NumberArray, NumberChunk } from '../number-chunk.js';
import { BLOCK_ROWS, WORDS } from '../protocol.js';
import type { State } from './states.js';

/** Feeds one column to its aggregates as blocks of floats, so that their loops see one kind of array only. */
export class NumberBlocks {
  readonly states = new Map<unknown, State>();
  /** Takes the place of the instance's floats. */
  private readonly numbers: Float64Array;
  private readonly ids: Int32Array;

  constructor(
    private readonly instance: Instance | null,
    private readonly operation: string,
    private readonly name: string,
    private readonly column: ChunkedColumn,
  ) {
    this.ids = new Int32Array(Math.min(BLOCK_ROWS, column.length));
    this.numbers = new Float64Array(instance === null ? this.ids.length : 0);
  }

  /** Takes the rows from `start` on, whose groups are `groups`. */
  add(groups: Int32Array, start: number): void {
    this.column.forEachBlock(start, start + groups.length, (chunk, firstRow) => {
      let ids = groups.subarray(firstRow - start, firstRow - start + chunk.length);
      const numbers = this.instance?.floats ?? this.numbers;
      let integers: boolean;
      if (chunk instanceof NumberChunk && chunk.tick === 0 && this.convert(chunk, numbers)) {
        integers = chunk.isLong;
        if (chunk.valid !== null) {
          ids = this.copyOf(ids);
          chunk.valid.mark(ids, ABSENT);
        }
      } else {
        ids = this.copyOf(ids);
        integers = this.decode(chunk, firstRow, ids, numbers);
      }
      this.instance?.sendIds(ids);
      for (const state of this.states.values()) state.add(ids, numbers, integers);
    });
  }

  private convert(chunk: NumberChunk, numbers: Float64Array): boolean {
    if (this.instance === null || chunk.width !== 'int32') return chunk.copyTo(numbers);
    this.instance.memory.words.set(chunk.items as NumberArray, WORDS >> 2);
    this.instance.exports.widenInts(chunk.length);
    return true;
  }

  private copyOf(ids: Int32Array): Int32Array {
    this.ids.set(ids);
    return this.ids.subarray(0, ids.length);
  }

  /** Says whether a value was a bigint. */
  private decode(chunk: Chunk, firstRow: number, ids: Int32Array, numbers: Float64Array): boolean {
    const values = chunk.read('values');
    let integers = false;
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (typeof value === 'number') numbers[row] = value;
      else if (isNullish(value)) ids[row] = ABSENT;
      else {
        numbers[row] = this.toNumber(value, firstRow + row);
        integers = true;
      }
    }
    return integers;
  }

  private toNumber(value: unknown, row: number): number {
    const { operation } = this;
    const name = `${this.name}[${row}]`;
    if (typeof value === 'bigint') {
      if (Number.isSafeInteger(Number(value))) return Number(value);
      throw outOfRange(operation, name, 'a safe integer', value);
    }
    if (typeof value === 'object' && 'decimal' in value!) {
      throw outOfRange(operation, name, 'a decimal whose digits a number keeps', value.decimal);
    }
    throw wrongType(operation, name, 'a number', value);
  }
}

import { outOfRange, wrongType } from '../../../checks/arguments.js';
import { isNullish } from '../../../comparers/equality.js';
import type { Aggregate } from '../../aggregates/aggregate.js';
import { BLOCK_SIZE } from '../../block-size.js';
import { ABSENT } from '../../kernel/protocol.js';
import { GROUPS, NUMBERS, withNumbers } from '../../loops/numbers.js';
import type { Chunk } from '../chunk.js';
import type { ChunkedColumn } from '../column.js';
import type { Instance } from '../instances.js';
import { type NumberArray, NumberChunk } from '../number-chunk.js';
import { BLOCK_ROWS, WORDS } from '../protocol.js';
import { KernelCells } from './kernel-cells.js';

export type State = Aggregate | KernelCells;

/** Gives states the groups of a block of rows, and their numbers if they read any. A row that is `ABSENT` is left out. */
export function update(states: State[], instance: Instance | null, ids: Int32Array, numbers?: Float64Array): void {
  instance?.sendIds(ids);
  for (const state of states) if (state instanceof KernelCells) state.update(ids.length);
  if (states.every((state) => state instanceof KernelCells)) return;
  withNumbers(() => {
    for (let from = 0; from < ids.length; from += BLOCK_SIZE) {
      const count = sendPresent(ids, numbers, from, Math.min(from + BLOCK_SIZE, ids.length));
      for (const state of states) if (!(state instanceof KernelCells)) state.updateNumbers(0, count);
    }
  });
}

function sendPresent(ids: Int32Array, numbers: Float64Array | undefined, from: number, to: number): number {
  let count = 0;
  for (let row = from; row < to; row++) {
    GROUPS[count] = ids[row];
    if (numbers !== undefined) NUMBERS[count] = numbers[row];
    count += ~ids[row] >>> 31;
  }
  return count;
}

/** Feeds one column to its aggregates as blocks of floats, so that their loops see one kind of array only. */
export class NumberBlocks {
  readonly states: State[] = [];
  /** Whether it can have nothing but numbers and nulls. */
  readonly isPlain: boolean;
  private isLong = false;
  private readonly groupsWithBigints = new Set<number>();
  /** Takes the place of the instance's floats. */
  private readonly numbers: Float64Array;
  private readonly ids: Int32Array;

  constructor(
    private readonly instance: Instance | null,
    private readonly operation: string,
    private readonly name: string,
    private readonly column: ChunkedColumn,
  ) {
    this.isPlain = column.segments.every((part) => part instanceof NumberChunk && (!part.isLong || part.tick !== 0));
    this.ids = new Int32Array(Math.min(BLOCK_ROWS, column.length));
    this.numbers = new Float64Array(instance === null ? this.ids.length : 0);
  }

  hasBigints(group: number): boolean {
    return this.isLong || this.groupsWithBigints.has(group);
  }

  /** Takes the rows from `start` on, whose groups are `groups`. */
  add(groups: Int32Array, start: number): void {
    this.column.forEachBlock(start, start + groups.length, (chunk, firstRow) => {
      let ids = groups.subarray(firstRow - start, firstRow - start + chunk.length);
      const numbers = this.instance?.floats ?? this.numbers;
      if (chunk instanceof NumberChunk && chunk.tick === 0 && this.convert(chunk, numbers)) {
        this.isLong ||= chunk.isLong;
        if (chunk.valid !== null) {
          ids = this.copyOf(ids);
          chunk.valid.mark(ids, ABSENT);
        }
      } else {
        ids = this.copyOf(ids);
        this.decode(chunk, firstRow, ids, numbers);
      }
      update(this.states, this.instance, ids, numbers);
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

  private decode(chunk: Chunk, firstRow: number, ids: Int32Array, numbers: Float64Array): void {
    const values = chunk.read('values');
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (typeof value === 'number') numbers[row] = value;
      else if (isNullish(value)) ids[row] = ABSENT;
      else {
        numbers[row] = this.toNumber(value, firstRow + row);
        this.groupsWithBigints.add(ids[row]);
      }
    }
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

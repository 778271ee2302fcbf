import { outOfRange, wrongType } from '../../../checks/arguments.js';
import { isNullish } from '../../../comparers/equality.js';
import type { Aggregate } from '../../../engine/aggregates/aggregate.js';
import { loadNumbers } from '../../machine/load.js';
import { exactFloats, idsWhere, vectorOf } from '../../machine/vector.js';
import type { ChunkedColumn } from '../../storage/column.js';
import { exactValue } from '../../storage/gathered-decimals.js';
import { checkInstant } from '../../storage/instants.js';
import { NumberChunk } from '../../storage/number-chunk.js';
import { Cells, feed } from './cells.js';
import type { GroupedBlock } from './groups.js';

export type State = Aggregate | Cells;

/** Feeds a column of the column functions to its aggregates. They take floats, and refuse what would be rounded. */
export class NumberBlocks {
  readonly states: State[] = [];
  /** Whether it can have nothing but numbers and nulls. */
  readonly isPlain: boolean;
  /** Whether a value is to come out again as it is, and so must not be a rounded instant. */
  picks = false;
  private isLong = false;
  private readonly groupsWithBigints = new Set<number>();

  constructor(
    private readonly operation: string,
    private readonly name: string,
    private readonly column: ChunkedColumn,
  ) {
    this.isPlain = column.segments.every((part) => part instanceof NumberChunk && (!part.isLong || part.tick !== 0));
  }

  hasBigints(group: number): boolean {
    return this.isLong || this.groupsWithBigints.has(group);
  }

  add({ registers, ids, start, count }: GroupedBlock): void {
    const { machine, used } = registers;
    this.column.forEachBlock(start, start + count, (chunk, firstRow) => {
      const groups = ids + (firstRow - start) * 4;
      const isLoaded = chunk instanceof NumberChunk && chunk.tick === 0 && chunk.width !== 'uint64';
      let floats = isLoaded ? exactFloats(registers, loadNumbers(registers, chunk)) : null;
      this.isLong ||= isLoaded && chunk.isLong;
      floats ??= vectorOf(
        registers,
        this.toNumbers(chunk.read('values'), firstRow, machine.intsAt(groups, chunk.length)),
        'number',
      );
      const present = idsWhere(registers, groups, floats.valid, floats.count);
      for (const state of this.states) {
        if (state instanceof Cells) state.update(present, floats.data, floats.count);
        else feed(machine, state, present, floats.data, floats.count);
      }
      registers.used = used;
    });
  }

  private toNumbers(values: unknown[], firstRow: number, groups: Int32Array): unknown[] {
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (typeof value === 'number') {
        if (this.picks && this.column.tick !== 0)
          checkInstant(this.operation, this.name, this.column, firstRow + row, value);
        continue;
      }
      values[row] = isNullish(value) ? null : this.toNumber(exactValue(value), firstRow + row);
      if (values[row] !== null) this.groupsWithBigints.add(groups[row]);
    }
    return values;
  }

  private toNumber(value: unknown, row: number): number {
    const { operation } = this;
    const name = `${this.name}[${row}]`;
    if (typeof value === 'number') return value;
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

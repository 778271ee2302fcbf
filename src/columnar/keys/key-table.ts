import type { Plan } from '../../comparers/plan.js';
import type { Registers } from '../machine/machine.js';
import { ALL_VALID } from '../machine/protocol.js';
import type { Space } from '../machine/space.js';
import { Vector } from '../machine/vector.js';
import type { ChunkedColumn } from '../storage/column.js';
import { Entries } from '../storage/entries.js';
import { ColumnTable } from './column-table.js';
import { maxParts, type TuplePart, type TupleTable, tupleTable } from './tuple-table.js';

/** A key of whole columns, and the comparer of each. */
export interface Parts {
  readonly columns: readonly ChunkedColumn[];
  readonly plans: readonly Plan[];
  /** Whether they stand for tuples, which are never null. */
  readonly isTuple: boolean;
}

/** Gives the blocks of some columns as they lie, whatever they hold. These vectors serve only as keys. */
export function keyBlocks(columns: readonly ChunkedColumn[]): (start: number, count: number) => Vector[] {
  const all = columns.map((column) => new Entries(column, false));
  return (start, count) => all.map((rows) => new Vector('other', 'codes', count, 0, ALL_VALID, rows, start));
}

/**
 * Gives dense ids to keys of one column or several, in order of first appearance. Each column is numbered alone, by its
 * fastest path, and then tuples of those numbers are: the first few columns, then that tuple and the next few, and so on.
 */
export class KeyTable {
  private readonly columns: ColumnTable[];
  private readonly tuples: TupleTable[] = [];
  private readonly stride: number;

  /** `nullsMatch` is for a key of one column, since nulls within a tuple always do. The numbers are as in `TableUse`. */
  constructor(space: Space, plans: readonly Plan[], nullsMatch: boolean, keys: number, rows: number) {
    const use = plans.length === 1 ? { nullsMatch, keys, rows } : { nullsMatch: true, keys: 0, rows };
    this.columns = plans.map((plan) => new ColumnTable(space, { plan, ...use }));
    this.stride = maxParts(space) - 1;
    for (let left = plans.length - 1; left > 0; left -= this.stride) {
      this.tuples.push(tupleTable(space, left <= this.stride ? keys : 0, rows));
    }
  }

  get count(): number {
    return (this.tuples.at(-1) ?? this.columns[0]).count;
  }

  /** Returns the register of the ids: `ABSENT` for a key that is not there, nor added. */
  write(registers: Registers, vectors: readonly Vector[], adding: boolean): number {
    const parts: TuplePart[] = this.columns.map((table, i) => ({
      ids: table.write(registers, vectors[i], adding),
      limit: this.tuples.length === 0 ? 0 : table.count,
    }));
    for (const tuple of this.tuples) {
      const ids = tuple.write(registers, parts.splice(0, this.stride + 1), vectors[0].count, adding);
      parts.unshift({ ids, limit: tuple.count });
    }
    return parts[0].ids;
  }
}

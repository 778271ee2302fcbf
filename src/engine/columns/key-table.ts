import type { Plan } from '../../comparers/plan.js';
import type { ChunkedColumn } from './column.js';
import { ColumnTable } from './column-table.js';
import type { Space } from './space.js';
import { maxParts, type TupleTable, tupleTable } from './tuple-table.js';

/** What a table takes of a key: columns, and the comparer of each. */
export interface Parts {
  readonly columns: readonly ChunkedColumn[];
  readonly plans: readonly Plan[];
  /** Whether they stand for tuples, which are never null. */
  readonly isTuple: boolean;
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
      this.tuples.push(tupleTable(space, 1 + Math.min(left, this.stride), left <= this.stride ? keys : 0, rows));
    }
  }

  get count(): number {
    return (this.tuples.at(-1) ?? this.columns[0]).count;
  }

  /** Writes the ids of up to `BLOCK_ROWS` rows from `ids[0]` on: `ABSENT` for a key that is not there, nor added. */
  write(columns: readonly ChunkedColumn[], start: number, end: number, adding: boolean, ids: Int32Array): void {
    const count = end - start;
    this.columns[0].write(columns[0], start, end, adding, ids);
    let limit = this.columns[0].count;
    for (const [step, tuple] of this.tuples.entries()) {
      const first = 1 + step * this.stride;
      const tables = this.columns.slice(first, first + this.stride);
      tuple.setPart(0, ids, count, limit);
      for (const [i, table] of tables.entries()) {
        table.write(columns[first + i], start, end, adding, ids);
        tuple.setPart(1 + i, ids, count, table.count);
      }
      tuple.write(count, adding, ids);
      limit = tuple.count;
    }
  }
}

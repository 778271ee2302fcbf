import type { Plan } from '../../../comparers/plan.js';
import type { Count } from '../../aggregates/sums.js';
import type { ChunkedColumn } from '../column.js';
import { ColumnTable } from '../column-table.js';
import { BLOCK_ROWS } from '../protocol.js';
import type { Space } from '../space.js';
import { type TupleTable, tupleTable } from '../tuple-table.js';
import type { KernelCells } from './kernel-cells.js';
import { update } from './number-blocks.js';

/** Counts the distinct values of each group: it numbers the pairs of a group and a value, and counts each new one. */
export class DistinctCounts {
  private readonly values: ColumnTable;
  private readonly pairs: TupleTable;
  private readonly ids: Int32Array;
  private readonly groups: Int32Array;

  constructor(
    private readonly space: Space,
    private readonly column: ChunkedColumn,
    plan: Plan,
    readonly counts: Count | KernelCells,
  ) {
    const rows = column.length;
    this.values = new ColumnTable(space, { plan, nullsMatch: false, keys: 0, rows });
    this.pairs = tupleTable(space, 2, 0, rows);
    this.ids = new Int32Array(Math.min(BLOCK_ROWS, rows));
    this.groups = new Int32Array(this.ids.length);
  }

  add(allGroups: Int32Array, start: number): void {
    const { ids, groups, pairs } = this;
    this.values.write(this.column, start, start + allGroups.length, true, ids);
    let count = 0;
    let highest = 0;
    for (let row = 0; row < allGroups.length; row++) {
      highest |= allGroups[row];
      groups[count] = allGroups[row];
      ids[count] = ids[row];
      count += ~ids[row] >>> 31;
    }
    if (count === 0) return;
    const unseen = pairs.count;
    pairs.setPart(0, groups, count, highest + 1);
    pairs.setPart(1, ids, count, this.values.count);
    pairs.write(count, true, ids);
    let found = 0;
    for (let row = 0; row < count; row++) if (ids[row] === unseen + found) groups[found++] = groups[row];
    update([this.counts], this.space.instance, groups.subarray(0, found));
  }
}

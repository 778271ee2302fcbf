import type { Plan } from '../../../comparers/plan.js';
import { ColumnTable } from '../../keys/column-table.js';
import { type TupleTable, tupleTable } from '../../keys/tuple-table.js';
import type { Registers } from '../../machine/machine.js';
import type { Space } from '../../machine/space.js';
import { gathered, type Vector } from '../../machine/vector.js';
import { Cells } from './cells.js';

/** Counts the distinct values of each group: it numbers the pairs of a group and a value, and counts each new one. */
export class DistinctCounts {
  readonly counts: Cells;
  private readonly values: ColumnTable;
  private readonly pairs: TupleTable;

  constructor(space: Space, plan: Plan, rows: number) {
    this.counts = new Cells(space.machine, 'addCounts');
    this.values = new ColumnTable(space, { plan, nullsMatch: false, keys: 0, rows });
    this.pairs = tupleTable(space, 0, rows);
  }

  /** @param limit Above every one of the `allGroups`. */
  update(registers: Registers, allGroups: number, limit: number, vector: Vector): void {
    const { pairs, values } = this;
    const { steps } = registers.machine;
    let ids = values.write(registers, vector, true);
    let groups = allGroups;
    const rows = registers.take();
    const count = steps.rowsWhere(rows, ids, 31, 0, 0, vector.count);
    if (count === 0) return;
    if (count < vector.count) [ids, groups] = [ids, groups].map((all) => gathered(registers, 4, all, rows, count));
    const known = pairs.count;
    const parts = [
      { ids: groups, limit },
      { ids, limit: values.count },
    ];
    steps.newRows(rows, pairs.write(registers, parts, count, true), known, pairs.count);
    this.counts.update(gathered(registers, 4, groups, rows, pairs.count - known), 0, pairs.count - known);
  }
}

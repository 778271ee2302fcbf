import { checkLength } from '../../checks/capacity.js';
import type { Plan } from '../../comparers/plan.js';
import { UNSETTLED } from '../../engine/keys/id-table.js';
import { JsTable } from '../../engine/keys/js-table.js';

/** Numbers JavaScript values under any comparer, in order of first appearance. */
export class ValueIndex {
  private readonly keys: unknown[] = [];
  private readonly table: JsTable;

  constructor(plan: Plan) {
    this.table = new JsTable(plan, this.keys, 0);
  }

  /** Gives `ABSENT` for a key that is not there, nor added. */
  idOf(key: unknown, adding: boolean): number {
    const { table, keys } = this;
    let id = table.findQuickly(key);
    if (!adding) return id === UNSETTLED ? table.find(key) : id;
    if (id < 0) id = table.add(key, keys.length);
    if (id === keys.length) checkLength(keys.push(key));
    return id;
  }
}

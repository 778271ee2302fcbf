import { checkLength } from '../../checks/capacity.js';
import type { Plan } from '../../comparers/plan.js';
import { UNSETTLED } from '../../engine/keys/id-table.js';
import { JsTable } from '../../engine/keys/js-table.js';

/** What numbers the keys that the columns' kernel does not. A `KeyIndex` is one. */
export interface ValueIndex {
  readonly count: number;
  /** For up to `BLOCK_SIZE` keys. */
  idsOf(keys: readonly unknown[], adding: boolean): ArrayLike<number>;
  release(): void;
}

/** One that stays in TypeScript. It costs less to make than a key index, and keeps the encodings of keys out of a bundle. */
export class PlainIndex implements ValueIndex {
  readonly keys: unknown[] = [];
  private readonly table: JsTable;

  constructor(plan: Plan, expectedKeys: number) {
    this.table = new JsTable(plan, this.keys, expectedKeys);
  }

  get count(): number {
    return this.keys.length;
  }

  idOf(key: unknown, adding: boolean): number {
    const { table, keys } = this;
    let id = table.findQuickly(key);
    if (!adding) return id === UNSETTLED ? table.find(key) : id;
    if (id < 0) id = table.add(key, keys.length);
    if (id === keys.length) checkLength(keys.push(key));
    return id;
  }

  idsOf(keys: readonly unknown[], adding: boolean): number[] {
    const ids = new Array<number>(keys.length);
    for (let i = 0; i < keys.length; i++) ids[i] = this.idOf(keys[i], adding);
    return ids;
  }

  release(): void {
    this.table.release();
  }
}

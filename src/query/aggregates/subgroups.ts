import { defaultPlan } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import { ABSENT } from '../../engine/keys/key-index.js';
import { BlockIndexer, queryUsage } from '../block-indexer.js';
import { identity } from '../blocks.js';
import { Block } from '../pipeline.js';

/** Tells which values are new to their group: it numbers those that are not null, and then the pairs of a group and such a number. */
export class Novelty {
  private readonly values: BlockIndexer<unknown>;
  private readonly pairs: BlockIndexer<unknown>;

  constructor(plan: Plan, expected: number) {
    this.values = new BlockIndexer(plan, queryUsage(0, expected, true), true);
    this.pairs = new BlockIndexer(defaultPlan, queryUsage(0, expected, true), false);
  }

  isNew(item: unknown, group: number, selector: (item: unknown) => unknown): boolean {
    const id = this.values.idOf(item, selector, true);
    const unseen = this.pairs.index.count;
    return id !== ABSENT && this.pairs.idOf([group, id], identity, true) === unseen;
  }

  /** The group of each item of a block whose value is new. */
  groupsOfNew(block: Block<unknown>, groups: Int32Array, selector: (item: unknown) => unknown): number[] {
    const ids = this.values.idsOf(block, selector, true);
    const rows: number[] = [];
    for (let i = 0; i < block.end - block.start; i++) if (ids[i] !== ABSENT) rows.push(i);
    if (rows.length === 0) return rows;
    const unseen = this.pairs.index.count;
    const pairIds = this.pairs.idsOf(new Block(rows, 0, rows.length), (row) => [groups[row], ids[row]], true);
    const found: number[] = [];
    for (let i = 0; i < rows.length; i++) if (pairIds[i] === unseen + found.length) found.push(groups[rows[i]]);
    return found;
  }

  release(): void {
    this.values.release();
    this.pairs.release();
  }
}

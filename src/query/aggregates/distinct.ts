import { defaultPlan } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import { Aggregate, fillTo, type Selector } from '../../engine/aggregates/aggregate.js';
import { ABSENT } from '../../engine/keys/key-index.js';
import { BlockIndexer, queryUsage } from '../block-indexer.js';
import { identity } from '../blocks.js';
import { Block } from '../pipeline.js';

/** Numbers the values that are not null, and then the pairs of a group and such a number. */
export class CountDistinct extends Aggregate {
  private readonly counts = [0];
  private readonly values: BlockIndexer<unknown>;
  private readonly pairs: BlockIndexer<unknown>;

  constructor(plan: Plan, expected: number) {
    super('countDistinct');
    this.values = new BlockIndexer(plan, queryUsage(0, expected, true), true);
    this.pairs = new BlockIndexer(defaultPlan, queryUsage(0, expected, true), false);
  }

  grow(groups: number): void {
    fillTo(this.counts, groups, 0);
  }

  add(group: number, value: unknown, item: unknown): boolean {
    const id = this.values.idOf(item, () => value, true);
    const unseen = this.pairs.index.count;
    if (id !== ABSENT && this.pairs.idOf([group, id], identity, true) === unseen) this.counts[group]++;
    return false;
  }

  override takeBlock(block: Block<unknown>, groups: Int32Array, selector: Selector): void {
    const ids = this.values.idsOf(block, selector, true);
    const rows: number[] = [];
    for (let i = 0; i < block.end - block.start; i++) if (ids[i] !== ABSENT) rows.push(i);
    if (rows.length === 0) return;
    let unseen = this.pairs.index.count;
    const pairIds = this.pairs.idsOf(new Block(rows, 0, rows.length), (row) => [groups[row], ids[row]], true);
    for (let i = 0; i < rows.length; i++) {
      if (pairIds[i] !== unseen) continue;
      this.counts[groups[rows[i]]]++;
      unseen++;
    }
  }

  result(group: number): number {
    return this.counts[group];
  }

  override release(): void {
    this.values.release();
    this.pairs.release();
  }
}

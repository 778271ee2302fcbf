import { settled } from '../../checks/promises.js';
import { defaultPlan } from '../../comparers/equality.js';
import { HashWatch } from '../../comparers/key-watch.js';
import { Aggregate, fillTo } from '../../engine/aggregates/aggregate.js';
import { ABSENT } from '../../engine/keys/key-index.js';
import { BlockIndexer, queryUsage } from '../block-indexer.js';
import { identity, selectAll } from '../blocks.js';
import { Block } from '../pipeline.js';
import { type Key, type Recipe, Summarizer } from './summary.js';

// The aggregates that split each group by a further key. They get the items themselves.

/** Numbers the further keys, and then the pairs of a group and such a number, which are the subgroups. */
export abstract class Subgroups extends Aggregate {
  private readonly values: BlockIndexer<unknown>;
  private readonly pairs: BlockIndexer<unknown>;

  constructor(
    operation: string,
    protected readonly key: Key<unknown>,
    expected: number,
  ) {
    super(operation);
    this.values = new BlockIndexer(key.plan, queryUsage(0, expected, true), operation === 'countDistinct');
    this.pairs = new BlockIndexer(defaultPlan, queryUsage(0, expected, true), false);
  }

  /** Hears of each subgroup, in order, with the item that began it. */
  protected abstract begin(group: number, item: unknown): void;

  protected subgroupOf(group: number, item: unknown, selector: (item: unknown) => unknown): number {
    const id = this.values.idOf(item, selector, true);
    const unseen = this.pairs.index.count;
    const subgroup = id === ABSENT ? id : this.pairs.idOf([group, id], identity, true);
    if (subgroup === unseen) this.begin(group, item);
    return subgroup;
  }

  /** The subgroup of each item whose key is not skipped. */
  protected subgroupsOf(groups: Int32Array, items: unknown[], selector: (item: unknown) => unknown): Int32Array {
    const ids = this.values.idsOf(new Block(items, 0, items.length), selector, true);
    const rows: number[] = [];
    for (let i = 0; i < items.length; i++) if (ids[i] !== ABSENT) rows.push(i);
    if (rows.length === 0) return ids;
    let unseen = this.pairs.index.count;
    const subgroups = this.pairs.idsOf(new Block(rows, 0, rows.length), (row) => [groups[row], ids[row]], true);
    for (let i = 0; i < rows.length; i++) {
      if (subgroups[i] !== unseen) continue;
      unseen++;
      this.begin(groups[rows[i]], items[rows[i]]);
    }
    return subgroups;
  }

  override release(): void {
    this.values.release();
    this.pairs.release();
  }
}

/** `countDistinct`, which skips nulls. */
export class DistinctCount extends Subgroups {
  private readonly counts = [0];

  start(groups: number): void {
    fillTo(this.counts, groups, 0);
  }

  update(group: number, item: unknown): boolean {
    this.subgroupOf(group, item, this.key.selector);
    return false;
  }

  override updateEach(groups: Int32Array, items: unknown[]): void {
    this.subgroupsOf(groups, items, this.key.selector);
  }

  protected begin(group: number): void {
    this.counts[group]++;
  }

  finish(group: number): number {
    return this.counts[group];
  }
}

/** A summary within each group: one summary of all the subgroups. */
export class NestedSummary extends Subgroups {
  private readonly inner: Summarizer<unknown, unknown>;
  private readonly keyWatch = new HashWatch(this.key.plan);
  /** By subgroup, as its first item spelled it. */
  private readonly keys: unknown[] = [];
  private readonly members: (number[] | undefined)[] = [];
  private result: ((subgroup: number, key: unknown) => unknown) | undefined;

  constructor(key: Key<unknown>, summary: Recipe<unknown, unknown>, expected: number) {
    super('summarizeBy', key, expected);
    this.inner = new Summarizer(summary, expected);
  }

  start(groups: number): void {
    fillTo(this.members, groups, undefined);
  }

  update(group: number, item: unknown): boolean {
    const { selector } = this.key;
    const key = settled('A key selector', selector(item), item);
    this.keyWatch.follow(key);
    this.inner.takeOne(item, this.subgroupOf(group, key, identity));
    return false;
  }

  override updateEach(groups: Int32Array, items: unknown[]): void {
    const block = new Block(items, 0, items.length);
    const keys = selectAll(block, this.key.selector, this.keyWatch);
    for (let i = 0; i < keys.length; i++) settled('A key selector', keys[i], items[i], keys);
    this.inner.takeBlock(block, this.subgroupsOf(groups, keys, identity));
  }

  protected begin(group: number, key: unknown): void {
    const subgroup = this.keys.push(key) - 1;
    this.members[group] ??= [];
    this.members[group].push(subgroup);
    this.inner.startGroups(subgroup);
  }

  finish(group: number): unknown[] {
    const { inner, keys } = this;
    this.result ??= inner.summary.results(inner.states, keys.length);
    return this.members[group]?.map((subgroup) => this.result!(subgroup, keys[subgroup])) ?? [];
  }

  override release(): void {
    super.release();
    this.inner.release();
  }
}

import { checkSynchronous } from '../../checks/promises.js';
import { toPlan } from '../../comparers/equality.js';
import type { EqualityComparer } from '../../comparers/types.js';
import type { Aggregate } from '../../engine/aggregates/aggregate.js';
import { BLOCK_SIZE } from '../../engine/block-size.js';
import { inlined } from '../../engine/loops/inlining.js';
import { type Recipe, SummaryBuilder } from '../aggregates/builder.js';
import { BlockIndexer, queryUsage } from '../block-indexer.js';
import { identity } from '../blocks.js';
import { Summarized, type Summary } from '../cursors/group-stage.js';
import { type Answer, Family, type Mode, type Sequence, type Unawaited } from '../family.js';
import { type Field, FieldList, type Fields, type ValuesOf } from '../fields.js';
import type { Block } from '../pipeline.js';

export abstract class SummaryOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * A record for each key, in order of first appearance, with the key and the fields that `fields` describes. It
   * reads the source once and keeps no rows. `fields` runs once, at this call.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c'])
   *   .summarizeBy((s) => s.length, (g) => ({ words: g.count(), last: g.max() }))
   *   .toArray(); // => [{ key: 1, words: 2, last: 'c' }, { key: 2, words: 1, last: 'bb' }]
   * ```
   */
  summarizeBy<K, F extends Fields<F>>(
    key: (item: T) => Unawaited<M, K>,
    fields: (g: SummaryBuilder<T>) => F & { key?: never },
    comparer?: EqualityComparer<K>,
  ): Sequence<M, ValuesOf<{ key: Field<K> } & F>>;
  summarizeBy(key: (item: T) => unknown, fields: unknown, comparer?: unknown): unknown {
    checkSynchronous('summarizeBy', 'keySelector', key);
    const plan = toPlan('summarizeBy', comparer);
    const list = new FieldList<Recipe>('summarizeBy', fields, new SummaryBuilder(), 'key');
    return this.derive(
      new Summarized(this.query, (expected) => {
        const indexer = new BlockIndexer(plan, queryUsage(0, Math.min(expected, MAX_WINDOW)), false);
        // Selectors of one text tend to serve other operators too, and would share their loop.
        indexer.choose = (loop, selector, rows, variant) => inlined(loop, selector, rows, `${variant}summary`);
        return new Aggregates(list, expected, indexer, key);
      }),
    );
  }

  /**
   * One record for the whole sequence, with the fields that `fields` describes, from a single pass.
   *
   * @example
   * ```ts
   * from([1, 2, 6]).summarize((g) => ({ n: g.count(), mean: g.average() })); // => { n: 3, mean: 3 }
   * ```
   */
  summarize<F extends Fields<F>>(fields: (g: SummaryBuilder<T, null>) => F): Answer<M, ValuesOf<F>>;
  summarize(fields: unknown): unknown {
    const list = new FieldList<Recipe>('summarize', fields, new SummaryBuilder());
    return this.answer(new Summarized(this.query, (expected) => new Aggregates(list, expected, null, identity)));
  }
}

/** An index may spend four bytes on each row that it is told of, and a summary's memory must not follow its rows. */
const MAX_WINDOW = 2 ** 20;

let onlyGroup: Int32Array | undefined;

/** Takes each block through its keys and then through each aggregate, while its rows are in the cache. */
class Aggregates<T> implements Summary<T, object> {
  private readonly aggregates: Aggregate[];
  private groups = 0;

  /** @param indexer `null` for one group of everything. */
  constructor(
    private readonly list: FieldList<Recipe>,
    expected: number,
    private readonly indexer: BlockIndexer<unknown> | null,
    private readonly keySelector: (item: T) => unknown,
  ) {
    this.aggregates = list.recipes.map(({ start }) => start(Math.min(expected, MAX_WINDOW)));
  }

  get size(): number {
    return this.indexer?.index.count ?? 1;
  }

  takeOne(item: T): void {
    const group = this.indexer?.idOf(item, this.keySelector, true) ?? 0;
    const { aggregates, list } = this;
    this.grow();
    for (let i = 0; i < aggregates.length; i++) {
      const selector = list.recipes[i].selector;
      aggregates[i].add(group, selector(item), item);
    }
  }

  takeBlock(block: Block<T>): void {
    onlyGroup ??= new Int32Array(BLOCK_SIZE);
    const groups = this.indexer?.idsOf(block, this.keySelector, true) ?? onlyGroup;
    const { aggregates, list } = this;
    this.grow();
    for (let i = 0; i < aggregates.length; i++) aggregates[i].takeBlock(block, groups, list.recipes[i].selector);
  }

  finish(): (group: number) => object {
    const { list, aggregates, indexer } = this;
    return (group) => {
      // An empty literal has room for four fields, and one with a key for just that.
      const record: Record<string, unknown> = {};
      if (indexer !== null) record.key = indexer.index.keys[group];
      return list.fill(record, aggregates, group);
    };
  }

  release(): void {
    this.indexer?.release();
    for (const aggregate of this.aggregates) aggregate.release();
  }

  private grow(): void {
    if (this.size <= this.groups) return;
    this.groups = this.size;
    for (const aggregate of this.aggregates) aggregate.grow(this.groups);
  }
}

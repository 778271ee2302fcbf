import { checkFunction, checkOptionalFunction } from '../../arguments.js';
import { isEqualityComparer, toPlan } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import type { KeyIndex } from '../../engine/keys/key-index.js';
import { BlockIndexer, queryUsage } from '../block-indexer.js';
import { type Consumer, identity } from '../blocks.js';
import { summarize } from '../cursors/group-stage.js';
import { Groups } from '../groups.js';
import type { Block, Query } from '../pipeline.js';

export function groupBy<T, K, E, R>(
  source: Query<T>,
  keySelector: (item: T) => K,
  element: unknown,
  result: unknown,
  comparer: unknown,
  makeGrouping: (key: K, elements: Query<E>) => unknown,
): Query<R> {
  if (comparer === undefined && isEqualityComparer(result)) {
    return groupBy(source, keySelector, element, undefined, result, makeGrouping);
  }
  if (comparer === undefined && result === undefined && isEqualityComparer(element)) {
    return groupBy(source, keySelector, undefined, undefined, element, makeGrouping);
  }
  checkFunction('groupBy', 'keySelector', keySelector);
  checkOptionalFunction('groupBy', 'elementSelector', element);
  checkOptionalFunction('groupBy', 'resultSelector', result);
  const plan = toPlan('groupBy', comparer);
  const elementSelector = (element ?? identity) as (item: T) => E;
  const resultSelector = result as ((key: K, group: unknown) => R) | undefined;
  return summarize(source, (expected) => {
    const groups = new Groups(plan, queryUsage(0, expected), expected, keySelector, elementSelector, false);
    const finish = (): ((id: number) => R) => {
      groups.seal();
      return (id) => {
        const key = groups.index.keys[id] as K;
        const grouping = makeGrouping(key, groups.group(id));
        return resultSelector === undefined ? (grouping as R) : resultSelector(key, grouping);
      };
    };
    return { indexer: groups.indexer, consumer: groups, finish };
  });
}

export function countBy<T, K>(source: Query<T>, keySelector: (item: T) => K, comparer?: unknown): Query<[K, number]> {
  checkFunction('countBy', 'keySelector', keySelector);
  const plan = toPlan('countBy', comparer);
  return summarize(source, (expected) => new Counts(plan, expected, keySelector));
}

export function aggregateBy<T, K, A>(
  source: Query<T>,
  keySelector: (item: T) => K,
  seed: A | ((key: K) => A),
  accumulate: (accumulated: A, item: T) => A,
  comparer?: unknown,
): Query<[K, A]> {
  checkFunction('aggregateBy', 'keySelector', keySelector);
  checkFunction('aggregateBy', 'accumulate', accumulate);
  const plan = toPlan('aggregateBy', comparer);
  const seedOf = typeof seed === 'function' ? (seed as (key: K) => A) : () => seed;
  return summarize(source, (expected) => new Aggregates(plan, expected, keySelector, seedOf, accumulate));
}

/** One value for each key, under the key's id. */
abstract class PerKey<T, K, V> implements Consumer<T> {
  readonly indexer: BlockIndexer<K>;
  protected readonly index: KeyIndex<K>;
  readonly consumer: Consumer<T> = this;
  protected abstract readonly values: V[];

  constructor(
    plan: Plan,
    expected: number,
    protected readonly keySelector: (item: T) => K,
  ) {
    this.indexer = new BlockIndexer(plan, queryUsage(0, expected), false);
    this.index = this.indexer.index;
  }

  abstract takeOne(item: T): void;
  abstract takeBlock(block: Block<T>): void;

  finish(): (id: number) => [K, V] {
    return (id) => [this.index.keys[id] as K, this.values[id]];
  }
}

class Counts<T, K> extends PerKey<T, K, number> {
  protected readonly values: number[] = [];

  takeOne(item: T): void {
    const keySelector = this.keySelector;
    const id = this.index.add(keySelector(item));
    this.counts()[id]++;
  }

  takeBlock(block: Block<T>): void {
    const ids = this.indexer.idsOf(block, this.keySelector, true);
    const counts = this.counts();
    for (let i = 0, count = block.end - block.start; i < count; i++) counts[ids[i]]++;
  }

  /** The counts, with a zero for each new key. */
  private counts(): number[] {
    while (this.values.length < this.index.count) this.values.push(0);
    return this.values;
  }
}

class Aggregates<T, K, A> extends PerKey<T, K, A> {
  protected readonly values: A[] = [];

  constructor(
    plan: Plan,
    expected: number,
    keySelector: (item: T) => K,
    private readonly seedOf: (key: K) => A,
    private readonly accumulate: (accumulated: A, item: T) => A,
  ) {
    super(plan, expected, keySelector);
  }

  takeOne(item: T): void {
    const keySelector = this.keySelector;
    this.fold(this.index.add(keySelector(item)), item);
  }

  takeBlock(block: Block<T>): void {
    const ids = this.indexer.idsOf(block, this.keySelector, true);
    for (let i = 0, count = block.end - block.start; i < count; i++) this.fold(ids[i], block.items[block.start + i]);
  }

  private fold(id: number, item: T): void {
    const { values, seedOf, accumulate } = this;
    values[id] = accumulate(id < values.length ? values[id] : seedOf(this.index.keys[id] as K), item);
  }
}

import { checkFunction } from '../../checks/arguments.js';
import { checkSynchronous } from '../../checks/promises.js';
import { isEqualityComparer, toPlan } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import type { EqualityComparer } from '../../comparers/types.js';
import type { KeyIndex } from '../../engine/keys/key-index.js';
import { BlockIndexer, queryUsage } from '../block-indexer.js';
import { identity } from '../blocks.js';
import { GroupedRows, Summarized, type Summary } from '../cursors/group-stage.js';
import type { Grouping } from '../enumerable.js';
import { Family, type Mode, type Sequence, type Unawaited } from '../family.js';
import type { GroupCollector } from '../groups.js';
import type { Block } from '../pipeline.js';

export abstract class GroupOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Groups the elements by key, in order of first appearance.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c'])
   *   .groupBy((s) => s.length)
   *   .select((group) => [group.key, group.toArray()])
   *   .toArray(); // => [[1, ['a', 'c']], [2, ['bb']]]
   * ```
   */
  groupBy<K>(key: (item: T) => Unawaited<M, K>, comparer?: EqualityComparer<K>): Sequence<M, Grouping<K, T>>;
  /** Groups what `element` selects. C#'s `GroupBy(key, (key, group) => …)` is `groupBy(key, undefined, result)`. */
  groupBy<K, E>(
    key: (item: T) => Unawaited<M, K>,
    element: (item: T) => Unawaited<M, E>,
    comparer?: EqualityComparer<K>,
  ): Sequence<M, Grouping<K, E>>;
  /** Groups what `element` selects, and turns each group into a result. */
  groupBy<K, E, R>(
    key: (item: T) => Unawaited<M, K>,
    element: (item: T) => Unawaited<M, E>,
    result: (key: K, group: Grouping<K, E>) => Unawaited<M, R>,
    comparer?: EqualityComparer<K>,
  ): Sequence<M, R>;
  /** Turns each group of the elements themselves into a result. */
  groupBy<K, R>(
    key: (item: T) => Unawaited<M, K>,
    element: undefined,
    result: (key: K, group: Grouping<K, T>) => Unawaited<M, R>,
    comparer?: EqualityComparer<K>,
  ): Sequence<M, R>;
  groupBy(key: (item: T) => unknown, element?: unknown, result?: unknown, comparer?: unknown): unknown {
    if (comparer === undefined && isEqualityComparer(result)) [result, comparer] = [undefined, result];
    if (comparer === undefined && result === undefined && isEqualityComparer(element))
      [element, comparer] = [undefined, element];
    checkSynchronous('groupBy', 'keySelector', key);
    this.checkCallback('groupBy', 'elementSelector', element);
    this.checkCallback('groupBy', 'resultSelector', result);
    const plan = toPlan('groupBy', comparer);
    const selector = (element ?? identity) as (item: T) => unknown;
    const elementSelector = result === undefined && selector.length > 1 ? doubted(selector) : selector;
    const resultSelector = result as ((key: unknown, group: unknown) => unknown) | undefined;
    const makeGrouping = this.makeGrouping;
    const results = (groups: GroupCollector<T, unknown, unknown>): ((id: number) => unknown) => {
      groups.seal();
      return (id) => {
        const groupKey = groups.index.keys[id];
        const grouping = makeGrouping(groupKey, groups.group(id));
        return resultSelector === undefined ? grouping : resultSelector(groupKey, grouping);
      };
    };
    return this.derive(
      new Summarized(this.query, (expected) => new GroupedRows(plan, expected, key, elementSelector, results)),
    );
  }

  /**
   * Counts the elements of each key, as `[key, count]` in order of first appearance.
   *
   * @example
   * ```ts
   * from('aba').countBy((s) => s).toArray(); // => [['a', 2], ['b', 1]]
   * ```
   */
  countBy<K>(key: (item: T) => Unawaited<M, K>, comparer?: EqualityComparer<K>): Sequence<M, [key: K, count: number]> {
    checkSynchronous('countBy', 'keySelector', key);
    const plan = toPlan('countBy', comparer);
    return this.derive(new Summarized(this.query, (expected) => new Counts(plan, expected, key as (item: T) => K)));
  }

  /**
   * Folds the elements of each key, as `[key, total]` in order of first appearance. A function as `seed` makes the seed
   * of each key: use one when the total is an object that `accumulate` changes.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).aggregateBy((n) => n % 2, 0, (sum, n) => sum + n).toArray(); // => [[1, 4], [0, 2]]
   * ```
   */
  aggregateBy<K, A>(
    key: (item: T) => Unawaited<M, K>,
    seed: A | ((key: K) => A),
    accumulate: (total: A, item: T) => A,
    comparer?: EqualityComparer<K>,
  ): Sequence<M, [key: K, total: A]> {
    checkSynchronous('aggregateBy', 'keySelector', key);
    checkFunction('aggregateBy', 'accumulate', accumulate);
    this.checkCallback('aggregateBy', 'accumulate', accumulate);
    if (typeof seed === 'function') this.checkCallback('aggregateBy', 'seed', seed);
    const plan = toPlan('aggregateBy', comparer);
    const seedOf = typeof seed === 'function' ? (seed as (key: K) => A) : () => seed;
    return this.derive(
      new Summarized(
        this.query,
        (expected) => new Aggregates(plan, expected, key as (item: T) => K, seedOf, accumulate),
      ),
    );
  }
}

/**
 * An element selector with two parameters may be meant as C#'s `(key, group) => …`, or may have no need of the second.
 * Only its failure tells.
 */
function doubted<T>(element: (item: T) => unknown): (item: T) => unknown {
  return (item) => {
    try {
      return element(item);
    } catch (cause) {
      if ((cause as Error | undefined)?.constructor !== TypeError) throw cause;
      const advice = 'for a result from each group, write groupBy(key, undefined, (key, group) => …)';
      throw new TypeError(`groupBy: the second argument gets one element; ${advice}. ${cause}`, { cause });
    }
  };
}

/** One value for each key, under the key's id. */
abstract class PerKey<T, K, V> implements Summary<T, [K, V]> {
  protected readonly indexer: BlockIndexer<K>;
  protected readonly index: KeyIndex<K>;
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

  get size(): number {
    return this.index.count;
  }

  release(): void {
    this.indexer.release();
  }

  finish(): (id: number) => [K, V] {
    return (id) => [this.index.keys[id] as K, this.values[id]];
  }
}

class Counts<T, K> extends PerKey<T, K, number> {
  protected readonly values: number[] = [];

  takeOne(item: T): void {
    const id = this.indexer.idOf(item, this.keySelector, true);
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
    this.fold(this.indexer.idOf(item, this.keySelector, true), item);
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

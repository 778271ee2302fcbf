import { checkFunction } from '../../checks/arguments.js';
import { checkSynchronous } from '../../checks/promises.js';
import { isEqualityComparer, toPlan } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { Accumulation } from '../../engine/aggregates/picks.js';
import { Count } from '../../engine/aggregates/sums.js';
import { watchSeed } from '../aggregates/seed.js';
import { always, type Measure, summarized } from '../aggregates/summary.js';
import { identity } from '../blocks.js';
import { Collected, GroupedRows } from '../cursors/group-stage.js';
import type { Grouping } from '../enumerable.js';
import { Family, type Mode, type Sequence, type Unawaited } from '../family.js';
import type { GroupCollector } from '../groups.js';
import type { Query } from '../pipeline.js';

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
    const elementSelector = (element ?? identity) as (item: T) => unknown;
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
    const start = (expected: number) => new GroupedRows(plan, expected, key, elementSelector, results);
    return this.derive(new Collected(this.query, start, resultSelector === undefined ? 'own' : 'selected'));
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
    return this.derive(pairs(this.query, key, plan, { selector: always, start: () => new Count('countBy') }));
  }

  /**
   * Folds the elements of each key, as `[key, total]` in order of first appearance. A function as `seed` makes the seed
   * of each key. Any other seed is shared by all keys, so it is a `TypeError` if `accumulate` changes it.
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
    const start = (keyOf: (group: number) => unknown) =>
      new Accumulation((group) => seedOf(keyOf(group) as K), accumulate as never);
    const checkSeed = watchSeed(seed, 'aggregateBy', 'key', 'Pass a function that makes one, such as () => []');
    return this.derive(pairs(this.query, key, plan, { selector: identity, start }, checkSeed));
  }
}

/** `[key, value]` for each key. `check` runs after the last element. */
function pairs<T, K, V>(
  source: Query<T>,
  selector: (item: T) => unknown,
  plan: Plan,
  measure: Measure,
  check?: () => void,
): Query<[K, V]> {
  return summarized(source, {
    key: { selector, plan },
    measures: [measure],
    results: ([state]) => {
      check?.();
      return (group, key) => [key, state.finish(group)] as [K, V];
    },
  });
}

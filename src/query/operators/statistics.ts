import { checkSynchronous } from '../../checks/promises.js';
import { toPlan } from '../../comparers/equality.js';
import type { EqualityComparer } from '../../comparers/types.js';
import type { Aggregate } from '../../engine/aggregates/aggregate.js';
import { checkQuantile, Quantile } from '../../engine/aggregates/quantile.js';
import { Variance } from '../../engine/aggregates/variance.js';
import { selectorAndComparer } from '../aggregates/builder.js';
import { Whole } from '../aggregates/whole.js';
import { BlockIndexer, queryUsage } from '../block-indexer.js';
import { identity } from '../blocks.js';
import { Folded } from '../cursors/fold.js';
import { Collected, type Collector } from '../cursors/group-stage.js';
import { type Answer, Family, type Mode, type Receiver, type Unawaited } from '../family.js';
import { selected } from './select.js';
import type { Nullish } from './types.js';

type Numeric = number | bigint | Nullish;

export abstract class StatisticOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * The number of distinct elements, without `null` and `undefined`.
   *
   * @example
   * ```ts
   * from([1, null, 1, 2]).countDistinct(); // => 2
   * from(['a', 'bb', 'c']).countDistinct((s) => s.length); // => 2
   * ```
   */
  countDistinct(comparer?: EqualityComparer<NonNullable<T>>): Answer<M, number>;
  /** Of what a selector gives. */
  countDistinct<K>(
    selector: ((item: T) => Unawaited<M, K> | Nullish) | undefined,
    comparer?: EqualityComparer<K>,
  ): Answer<M, number>;
  countDistinct(first?: unknown, second?: unknown): unknown {
    const [selector = identity, comparer] = selectorAndComparer(first, second);
    checkSynchronous('countDistinct', 'selector', selector);
    const plan = toPlan('countDistinct', comparer);
    const counted = new Collected(this.query, (expected): Collector<T, number> => {
      const values = new BlockIndexer(plan, queryUsage(0, expected, true), true);
      return {
        size: 1,
        takeOne: (item) => values.idOf(item, selector as (item: T) => unknown, true),
        takeBlock: (block) => values.idsOf(block, selector as (item: T) => unknown, true),
        finish: () => () => values.index.count,
        release: () => values.release(),
      };
    });
    return this.answer(counted);
  }

  /**
   * The middle value, or the mean of the middle two, skipping `null` and `undefined`; `null` if there is no value.
   *
   * @example
   * ```ts
   * from([4, null, 1, 2, 9]).median(); // => 3
   * ```
   */
  median(this: Receiver<M, Numeric>): Answer<M, number | null>;
  /** Of what a selector gives. */
  median(selector: (item: T, index: number) => Numeric): Answer<M, number | null>;
  median(selector?: unknown): unknown {
    return statistic(this, selector, new Quantile('median', 0.5));
  }

  /**
   * The value that a share `q` of the values lies below, interpolated linearly, skipping `null` and `undefined`; `null`
   * if there is no value. `NaN` is the smallest number.
   *
   * @example
   * ```ts
   * from([10, 20, 30]).quantile(0.75); // => 25
   * ```
   */
  quantile(this: Receiver<M, Numeric>, q: number): Answer<M, number | null>;
  /** Of what a selector gives. */
  quantile(q: number, selector: (item: T, index: number) => Numeric): Answer<M, number | null>;
  quantile(q: number, selector?: unknown): unknown {
    checkQuantile('quantile', 'q', q);
    return statistic(this, selector, new Quantile('quantile', q));
  }

  /**
   * The sample variance, skipping `null` and `undefined`; `null` for fewer than two values.
   *
   * @example
   * ```ts
   * from([2, 4, 6]).variance(); // => 4
   * ```
   */
  variance(this: Receiver<M, Numeric>): Answer<M, number | null>;
  /** Of what a selector gives. */
  variance(selector: (item: T, index: number) => Numeric): Answer<M, number | null>;
  variance(selector?: unknown): unknown {
    return statistic(this, selector, new Variance('variance'));
  }

  /**
   * The square root of the `variance`.
   *
   * @example
   * ```ts
   * from([2, 4, 6]).standardDeviation(); // => 2
   * ```
   */
  standardDeviation(this: Receiver<M, Numeric>): Answer<M, number | null>;
  /** Of what a selector gives. */
  standardDeviation(selector: (item: T, index: number) => Numeric): Answer<M, number | null>;
  standardDeviation(selector?: unknown): unknown {
    return statistic(this, selector, new Variance('standardDeviation'));
  }
}

function statistic(source: Family<unknown, Mode>, selector: unknown, aggregate: Aggregate): unknown {
  return source.answer(new Folded(selected(aggregate.operation, source.query, selector), new Whole(aggregate)));
}

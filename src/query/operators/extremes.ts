import { orderSelector } from '../../comparers/mistakes.js';
import { toCompareFunction } from '../../comparers/order.js';
import type { Comparer, ComparerLike } from '../../comparers/types.js';
import type { Aggregate } from '../../engine/aggregates/aggregate.js';
import { Best, BestBy } from '../../engine/aggregates/picks.js';
import { selectorAndComparer } from '../aggregates/builder.js';
import { Whole } from '../aggregates/whole.js';
import { identity } from '../blocks.js';
import { Folded } from '../cursors/fold.js';
import { mapStep } from '../cursors/steps.js';
import { type Answer, Family, type Mode, type Receiver, type Unawaited } from '../family.js';
import { withItemAlone } from '../item-alone.js';
import { type Query, STOP } from '../pipeline.js';
import { StreamSource } from '../sources.js';
import { terminal } from '../terminal.js';
import type { Extreme, Nullish } from './types.js';

export abstract class ExtremeOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * The smallest element, skipping `null` and `undefined`; `null` if all are. Throws `InvalidOperationError` on an
   * empty sequence. A function in first place is a selector, so a comparer there is an object.
   *
   * @example
   * ```ts
   * from([3, null, 1]).min(); // => 1
   * from(['a', 'bb']).min((s) => s.length); // => 1
   * ```
   */
  min<R>(selector: (item: T) => Unawaited<M, R>, comparer?: ComparerLike<NonNullable<R>>): Answer<M, Extreme<R>>;
  /** Of the elements themselves. */
  min<S>(this: Receiver<M, S>, comparer?: Comparer<NonNullable<S>>): Answer<M, Extreme<S>>;
  min(selectorOrComparer?: unknown, comparer?: unknown): unknown {
    return this.answer(extreme('min', this.query, selectorOrComparer, comparer));
  }

  /**
   * The first element with the smallest key. Null keys are skipped, unless all are null. Throws `InvalidOperationError`
   * on an empty sequence.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c']).minBy((s) => s.length); // => 'a'
   * ```
   */
  minBy<K>(key: (item: T) => Unawaited<M, K> | Nullish, comparer?: ComparerLike<K>): Answer<M, T> {
    return this.answer(extremeBy('minBy', this.query, key as (item: T) => K, comparer) as Query<T>);
  }

  /**
   * The largest element, skipping `null` and `undefined`; `null` if all are. Throws `InvalidOperationError` on an empty
   * sequence. A function in first place is a selector, so a comparer there is an object.
   *
   * @example
   * ```ts
   * from([3, null, 1]).max(); // => 3
   * from(['a', 'bb']).max((s) => s.length); // => 2
   * ```
   */
  max<R>(selector: (item: T) => Unawaited<M, R>, comparer?: ComparerLike<NonNullable<R>>): Answer<M, Extreme<R>>;
  /** Of the elements themselves. */
  max<S>(this: Receiver<M, S>, comparer?: Comparer<NonNullable<S>>): Answer<M, Extreme<S>>;
  max(selectorOrComparer?: unknown, comparer?: unknown): unknown {
    return this.answer(extreme('max', this.query, selectorOrComparer, comparer));
  }

  /**
   * The first element with the largest key. Null keys are skipped, unless all are null. Throws `InvalidOperationError`
   * on an empty sequence.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c']).maxBy((s) => s.length); // => 'bb'
   * ```
   */
  maxBy<K>(key: (item: T) => Unawaited<M, K> | Nullish, comparer?: ComparerLike<K>): Answer<M, T> {
    return this.answer(extremeBy('maxBy', this.query, key as (item: T) => K, comparer) as Query<T>);
  }
}

function extreme<T>(operation: 'min' | 'max', source: Query<T>, first: unknown, second: unknown): Query<unknown> {
  const [selector, comparer] = selectorAndComparer(first, second);
  const select = selector === undefined ? identity : orderSelector(operation, 'selector', selector as typeof identity);
  const compare = toCompareFunction(operation, comparer as ComparerLike<unknown>);
  const best = new Best(operation, compare);
  // A stream has no blocks, so steps would only cost it their setting up.
  if (comparer !== undefined || source instanceof StreamSource) return oneByOne(source, select, best);
  const values = select === identity ? source : mapStep(source, withItemAlone(source, select), operation);
  return new Folded(values, new Whole(best, true));
}

function extremeBy<T, K>(
  operation: 'minBy' | 'maxBy',
  source: Query<T>,
  key: (item: T) => K,
  comparer: ComparerLike<K> | undefined,
): Query<unknown> {
  const selector = orderSelector(operation, 'key', key);
  return oneByOne(source, selector, new BestBy(operation, toCompareFunction(operation, comparer)));
}

/** For an aggregate that calls the user's code, which a block would let earlier stages run ahead of. */
function oneByOne<T>(source: Query<T>, selector: (item: T) => unknown, aggregate: Aggregate): Query<unknown> {
  const whole = new Whole(aggregate, true);
  return terminal(source, (cursor, run) => () => {
    for (let item = cursor.next(); item !== STOP; item = cursor.next()) {
      if (whole.add(selector(item), selector === identity ? undefined : item)) break;
    }
    return run.wait === null ? whole.result() : STOP;
  });
}

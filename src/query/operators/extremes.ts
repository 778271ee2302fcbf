import { defaultCompare, toCompareFunction } from '../../comparers/order.js';
import type { Comparer, ComparerLike } from '../../comparers/types.js';
import { checkSynchronous, settled } from '../../promises.js';
import { type Fold, Folded } from '../cursors/fold.js';
import { type Answer, Family, type Mode, type Receiver, type Unawaited } from '../family.js';
import { type Query, STOP, type Stop } from '../pipeline.js';
import { terminal } from '../terminal.js';
import { noElements } from './element.js';
import { selected } from './select.js';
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

/**
 * A function in first place is a selector, whatever its parameters: wrappers change those.
 * A comparer object may stand there too.
 */
function extreme<T>(operation: 'min' | 'max', source: Query<T>, a: unknown, b: unknown): Query<unknown> {
  const comparerIsFirst = b === undefined && typeof a === 'object' && a !== null;
  const values = selected(operation, source, comparerIsFirst ? undefined : a);
  const comparer = (comparerIsFirst ? a : b) as ComparerLike<unknown> | undefined;
  if (comparer === undefined) return new Folded(values, new ExtremeFold(operation === 'min' ? -1 : 1));
  const compare = toCompareFunction(operation, comparer);
  return best(
    operation,
    values,
    (value) => (a === undefined || comparerIsFirst ? value : settled(`${operation}: selector`, value)),
    compare,
    (value) => value ?? null,
  );
}

function extremeBy<T, K>(
  operation: 'minBy' | 'maxBy',
  source: Query<T>,
  key: (item: T) => K,
  comparer: ComparerLike<K> | undefined,
): Query<unknown> {
  checkSynchronous(operation, 'key', key);
  const callback = `${operation}: key`;
  const keyOf = (item: T) => settled(callback, key(item), item);
  return best(operation, source, keyOf, toCompareFunction(operation, comparer), (item) => item);
}

/** Finds the first element with the best key. Null keys lose to all others; if all are null, the first element wins. */
function best<T, K>(
  operation: string,
  source: Query<T>,
  keyOf: (item: T) => K,
  compare: (a: K, b: K) => number,
  finish: (winner: T) => unknown,
): Query<unknown> {
  const sign = operation.startsWith('min') ? -1 : 1;
  return terminal(source, (cursor, run) => {
    let winner: T | Stop = STOP;
    let bestKey: K | undefined;
    return () => {
      for (let item = cursor.next(); item !== STOP; item = cursor.next()) {
        const key = keyOf(item);
        if (key === null || key === undefined) {
          if (winner === STOP) winner = item;
        } else if (bestKey === undefined || sign * compare(key, bestKey) > 0) {
          winner = item;
          bestKey = key;
        }
      }
      if (run.wait !== null) return STOP;
      if (winner === STOP) throw noElements(operation);
      return finish(winner);
    };
  });
}

/** The smallest (`sign` -1) or largest (`sign` 1) value in default order. */
class ExtremeFold implements Fold<unknown, unknown> {
  /** `undefined` before the first element, `null` while all were null. */
  private best: unknown = undefined;

  constructor(private readonly sign: number) {}

  add(value: unknown): boolean {
    const { best, sign } = this;
    if (typeof value === 'number' && typeof best === 'number') {
      // Only a NaN fails both comparisons.
      if (sign * value <= sign * best) return false;
      if (sign * value > sign * best) {
        this.best = value;
        return false;
      }
    }
    if (best === undefined || best === null) this.best = value ?? null;
    else if (value !== undefined && value !== null && sign * defaultCompare(value, best) > 0) this.best = value;
    // Nothing is smaller than NaN.
    return sign < 0 && Number.isNaN(value);
  }

  result(): unknown {
    if (this.best === undefined) throw noElements(this.sign > 0 ? 'max' : 'min');
    return this.best;
  }
}

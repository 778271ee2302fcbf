import { orderSelector } from '../../comparers/mistakes.js';
import type { ComparerLike } from '../../comparers/types.js';
import { orderingOf } from '../../engine/sort/level.js';
import { identity } from '../blocks.js';
import { ExtremeCursor } from '../cursors/order-extreme.js';
import { type Criterion, SortCursor } from '../cursors/order-sort.js';
import { Family, type Mode, type Ordered, type Unawaited } from '../family.js';
import { type Cursor, Deferred, Query, type Run } from '../pipeline.js';

export abstract class OrderOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Sorts the elements in ascending order. The sort is stable.
   *
   * @example
   * ```ts
   * from([2, 3, 1]).order().toArray(); // => [1, 2, 3]
   * ```
   */
  order(comparer?: ComparerLike<T>): Ordered<M, T> {
    return this.deriveOrdered(new OrderedQuery(this.query, [criterion('order', identity, comparer, false)]));
  }

  /**
   * Sorts the elements in descending order. The sort is stable.
   *
   * @example
   * ```ts
   * from([2, 3, 1]).orderDescending().toArray(); // => [3, 2, 1]
   * ```
   */
  orderDescending(comparer?: ComparerLike<T>): Ordered<M, T> {
    return this.deriveOrdered(new OrderedQuery(this.query, [criterion('orderDescending', identity, comparer, true)]));
  }

  /**
   * Sorts by a key in ascending order. The sort is stable and computes each key once.
   *
   * @example
   * ```ts
   * from(['bb', 'c', 'aa']).orderBy((s) => s.length).toArray(); // => ['c', 'bb', 'aa']
   * ```
   */
  orderBy<K>(key: (item: T) => Unawaited<M, K>, comparer?: ComparerLike<K>): Ordered<M, T> {
    return this.deriveOrdered(new OrderedQuery(this.query, [criterion('orderBy', key, comparer, false)]));
  }

  /**
   * Sorts by a key in descending order. The sort is stable and computes each key once.
   *
   * @example
   * ```ts
   * from(['bb', 'c', 'aa']).orderByDescending((s) => s.length).toArray(); // => ['bb', 'aa', 'c']
   * ```
   */
  orderByDescending<K>(key: (item: T) => Unawaited<M, K>, comparer?: ComparerLike<K>): Ordered<M, T> {
    return this.deriveOrdered(new OrderedQuery(this.query, [criterion('orderByDescending', key, comparer, true)]));
  }
}

export abstract class ThenByOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Breaks the ties of the order so far by another key, in ascending order.
   *
   * @example
   * ```ts
   * from(['bb', 'c', 'aa']).orderBy((s) => s.length).thenBy((s) => s).toArray(); // => ['c', 'aa', 'bb']
   * ```
   */
  thenBy<K>(key: (item: T) => Unawaited<M, K>, comparer?: ComparerLike<K>): Ordered<M, T> {
    return this.deriveOrdered((this.query as OrderedQuery<T>).thenBy(criterion('thenBy', key, comparer, false)));
  }

  /**
   * Breaks the ties of the order so far by another key, in descending order.
   *
   * @example
   * ```ts
   * from(['bb', 'c', 'aa']).orderBy((s) => s.length).thenByDescending((s) => s).toArray(); // => ['c', 'bb', 'aa']
   * ```
   */
  thenByDescending<K>(key: (item: T) => Unawaited<M, K>, comparer?: ComparerLike<K>): Ordered<M, T> {
    return this.deriveOrdered(
      (this.query as OrderedQuery<T>).thenBy(criterion('thenByDescending', key, comparer, true)),
    );
  }
}

function criterion<T, K>(
  operation: string,
  key: (item: T) => unknown,
  comparer: ComparerLike<K> | undefined,
  descending: boolean,
): Criterion<T> {
  return { key: orderSelector(operation, 'keySelector', key), ordering: orderingOf(operation, comparer, descending) };
}

/** The places `start … end - 1` of a source in sorted order. */
export class OrderedQuery<T> extends Query<T> {
  constructor(
    readonly source: Query<T>,
    readonly criteria: readonly Criterion<T>[],
    private readonly start = 0,
    private readonly end = Infinity,
  ) {
    super();
  }

  open(run: Run): Cursor<T> {
    const { criteria, start, end } = this;
    const source = this.source.open(run);
    if (start === 0 && end === 1) return new ExtremeCursor(source, run, criteria, false);
    return new SortCursor(source, run, criteria, start, end);
  }

  override knownCount(): number {
    const count = this.source.knownCount();
    return count < 0 ? -1 : Math.max(0, Math.min(count, this.end) - this.start);
  }

  /** For a whole sort only: a slice is no longer ordered in the public types. */
  thenBy(next: Criterion<T>): OrderedQuery<T> {
    return new OrderedQuery(this.source, [...this.criteria, next]);
  }

  /** The elements from `start` up to `end`, both zero or more. The others are not put in order. */
  slice(start: number, end: number): OrderedQuery<T> {
    return new OrderedQuery(this.source, this.criteria, this.start + start, Math.min(this.start + end, this.end));
  }

  /** The last element alone, or nothing, in linear time. */
  lastOnly(): Query<T> {
    const { source, criteria, start, end } = this;
    return new Deferred((run) =>
      start === 0 && end === Infinity
        ? new ExtremeCursor(source.open(run), run, criteria, true)
        : new SortCursor(source.open(run), run, criteria, start, end, true),
    );
  }
}

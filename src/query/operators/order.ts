import { checkFunction } from '../../arguments.js';
import type { ComparerLike } from '../../comparers/types.js';
import { orderingOf } from '../../engine/sort/level.js';
import { identity } from '../blocks.js';
import { ExtremeCursor } from '../cursors/order-extreme.js';
import { type Criterion, SortCursor } from '../cursors/order-sort.js';
import { type Cursor, Deferred, Query, type Run } from '../pipeline.js';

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

export function orderBy<T, K>(
  operation: string,
  source: Query<T>,
  key: ((item: T) => K) | undefined,
  comparer: ComparerLike<K> | undefined,
  descending: boolean,
): OrderedQuery<T> {
  if (operation !== 'order' && operation !== 'orderDescending') checkFunction(operation, 'keySelector', key);
  return new OrderedQuery<T>(source, [{ key: key ?? identity, ordering: orderingOf(operation, comparer, descending) }]);
}

/** `ordered` comes straight from `orderBy` or `thenBy`: a slice is no longer ordered in the public types. */
export function thenBy<T, K>(
  operation: string,
  ordered: OrderedQuery<T>,
  key: (item: T) => K,
  comparer: ComparerLike<K> | undefined,
  descending: boolean,
): OrderedQuery<T> {
  checkFunction(operation, 'keySelector', key);
  const criterion = { key, ordering: orderingOf(operation, comparer, descending) };
  return new OrderedQuery(ordered.source, [...ordered.criteria, criterion]);
}

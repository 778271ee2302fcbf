import { defaultCompare } from '../../comparers/order.js';
import type { Comparer, ComparerLike } from '../../comparers/types.js';
import type { CollectionIterator } from '../host-iterator.js';
import { tagOf } from '../matchers.js';
import { readOrderArguments } from '../order-arguments.js';
import { SetCollection } from '../set-collection.js';
import { readKey, SortedRange } from './sorted-range.js';

/**
 * Distinct items in order. Items that tie are the same item, and the first one added stays. Searching, changing
 * and ranking take logarithmic time. A change during iteration throws an `InvalidOperationError`.
 *
 * @example
 * ```ts
 * const set = new SortedSet([30, 10, 20]);
 * set.floor(25); // => 20
 * set.rank(30); // => 2
 * const view = set.getViewBetween(15, 40);
 * set.add(35);
 * [...view]; // => [20, 30, 35]
 * ```
 */
export class SortedSet<T> extends SetCollection<T, SortedSet<T>> {
  /** The order of the items. */
  readonly comparer: Comparer<T>;
  private _$range: SortedRange<T, undefined>;

  constructor(items?: Iterable<T>, comparer?: ComparerLike<T>);
  constructor(comparer: ComparerLike<NoInfer<T>>);
  constructor(itemsOrComparer?: Iterable<T> | ComparerLike<T>, lastComparer?: ComparerLike<T>) {
    super();
    const { items, compare, comparer } = readOrderArguments('SortedSet', itemsOrComparer, lastComparer);
    this.comparer = comparer;
    this._$range = SortedRange.create(compare, true);
    for (const item of items) this.add(item);
  }

  get size(): number {
    return this._$range.size;
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'SortedSet');
  }

  /** The first item, or `undefined` if there is none. */
  get min(): T | undefined {
    return this._$range.extreme(-1, readKey);
  }

  /** The last item, or `undefined` if there is none. */
  get max(): T | undefined {
    return this._$range.extreme(1, readKey);
  }

  add(item: T): boolean {
    return this._$range.insert('SortedSet.add', item, undefined) === null;
  }

  has(item: T): boolean {
    return this._$range.find(item) !== null;
  }

  delete(item: T): boolean {
    return this._$range.delete(item);
  }

  clear(): void {
    this._$range.clear();
  }

  /** The stored item that ties with this one, or `undefined`. */
  getStored(item: T): T | undefined {
    return this._$range.find(item)?.keys[this._$range.tree.slot];
  }

  /** The last item at or before this one, or `undefined`. */
  floor(item: T): T | undefined {
    return this._$range.nearest(item, -1, true, readKey);
  }

  /** The first item at or after this one, or `undefined`. */
  ceiling(item: T): T | undefined {
    return this._$range.nearest(item, 1, true, readKey);
  }

  /** The last item before this one, or `undefined`. */
  lower(item: T): T | undefined {
    return this._$range.nearest(item, -1, false, readKey);
  }

  /** The first item after this one, or `undefined`. */
  higher(item: T): T | undefined {
    return this._$range.nearest(item, 1, false, readKey);
  }

  /** The number of items before this one, which need not be present. */
  rank(item: T): number {
    return this._$range.rank(item);
  }

  /** The rank of an item, or -1 if it is absent. */
  indexOf(item: T): number {
    return this._$range.indexOf(item);
  }

  /** The item of a rank; throws a `RangeError` outside `0 … size - 1`. */
  getAt(index: number): T {
    return this._$range.at('SortedSet.getAt', index, readKey);
  }

  /** Removes the item of a rank. */
  removeAt(index: number): void {
    this._$range.deleteAt('SortedSet.removeAt', index);
  }

  /**
   * The items from `lower` to `upper`, both included. The view is live in both directions;
   * adding an item outside its bounds through it throws a `RangeError`.
   */
  getViewBetween(lower: T, upper: T): SortedSet<T> {
    const view = this._$createEmpty();
    view._$range = this._$range.between('SortedSet.getViewBetween', lower, upper);
    return view;
  }

  /** The items from last to first. The set itself does not change. */
  reverse(): CollectionIterator<T> {
    return this._$range.iterate(this, -1, readKey);
  }

  [Symbol.iterator](): CollectionIterator<T> {
    return this._$range.iterate(this, 1, readKey);
  }

  /** @internal In the default order a number ties with a bigint, and `null` with `undefined`. */
  protected override _$isPlain(item: T): boolean {
    return typeof item === 'string' && this.comparer.compare === defaultCompare;
  }

  /** @internal */
  protected _$createEmpty(): SortedSet<T> {
    return new SortedSet(undefined, this.comparer);
  }
}

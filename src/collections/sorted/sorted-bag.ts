import { CONTENTS } from '../../comparers/contents.js';
import type { Comparer, ComparerLike } from '../../comparers/types.js';
import type { CollectionIterator } from '../host-iterator.js';
import { tagOf } from '../matchers.js';
import { Multiset } from '../multiset.js';
import { readOrderArguments } from '../order-arguments.js';
import { readKey, readPair, SortedRange } from './sorted-range.js';

/**
 * A multiset in order. Items that tie are counted as repeats of the first: to keep each one, use a
 * `PriorityQueue`, or a comparer that breaks the tie.
 *
 * @example
 * ```ts
 * const scores = new SortedBag([7, 3, 7, 5]);
 * scores.delete(7);
 * scores.max; // => 7
 * [...scores]; // => [3, 5, 7]
 * ```
 */
export class SortedBag<T> extends Multiset<T> {
  /** The order of the items. */
  readonly comparer: Comparer<T>;
  private readonly _$range: SortedRange<T, number>;

  constructor(items?: Iterable<T>, comparer?: ComparerLike<T>);
  constructor(comparer: ComparerLike<NoInfer<T>>);
  constructor(itemsOrComparer?: Iterable<T> | ComparerLike<T>, lastComparer?: ComparerLike<T>) {
    super();
    const { items, compare, comparer } = readOrderArguments('SortedBag', itemsOrComparer, lastComparer);
    this.comparer = comparer;
    this._$range = SortedRange.create(compare, false);
    this._$fill(items);
  }

  get distinctSize(): number {
    return this._$range.size;
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'SortedBag');
  }

  /** @internal */
  override [CONTENTS](): unknown {
    return [...this.entries()];
  }

  /** The first item, or `undefined` if there is none. */
  get min(): T | undefined {
    return this._$range.extreme(-1, readKey);
  }

  /** The last item, or `undefined` if there is none. */
  get max(): T | undefined {
    return this._$range.extreme(1, readKey);
  }

  countOf(item: T): number {
    return this._$range.get(item) ?? 0;
  }

  /** The last item at or before this one, or `undefined`. */
  floor(item: T): T | undefined {
    return this._$range.nearest(item, -1, true, readKey);
  }

  /** The first item at or after this one, or `undefined`. */
  ceiling(item: T): T | undefined {
    return this._$range.nearest(item, 1, true, readKey);
  }

  /** The items from last to first, repeats included. The bag itself does not change. */
  reverse(): CollectionIterator<T> {
    return this._$repeat(this._$range.iterate(this, -1, readPair));
  }

  /** @internal */
  protected _$increase(item: T, count: number): void {
    const leaf = this._$range.insert('SortedBag.add', item, count);
    if (leaf !== null) leaf.values![this._$range.tree.slot] += count;
  }

  /** @internal */
  protected _$decrease(item: T, count: number): number {
    const leaf = this._$range.find(item);
    if (leaf === null) return 0;
    const tree = this._$range.tree;
    const present = leaf.values![tree.slot];
    if (present > count) leaf.values![tree.slot] = present - count;
    else this._$range.deleteFound(leaf);
    return Math.min(present, count);
  }

  /** @internal */
  protected _$removeEverything(): void {
    this._$range.clear();
  }

  /** @internal */
  protected _$counts(): IterableIterator<[T, number]> {
    return this._$range.iterate(this, 1, readPair);
  }

  /** @internal */
  protected _$createEmpty(): SortedBag<T> {
    return new SortedBag(undefined, this.comparer);
  }
}

import { checkCount, checkIterable } from '../checks/arguments.js';
import { CapacityError } from '../checks/errors.js';
import { Collection, nameOf } from './collection.js';
import type { CollectionIterator } from './host-iterator.js';
import { GuardedIterator } from './iterator.js';

/**
 * What `Bag` and `SortedBag` share. A multiset keeps the first of each group of equal items, and a count. In the
 * operations that take another iterable, the receiver's comparer decides which items are equal, and repeats count.
 *
 * @example
 * ```ts
 * const canSpell = (tiles: Multiset<string>, word: string) => tiles.isSupersetOf(word);
 * canSpell(new Bag('aabn'), 'baa'); // => true
 * canSpell(new SortedBag('aabn'), 'anna'); // => false
 * ```
 */
export abstract class Multiset<T> extends Collection<T> {
  /** @internal */
  _$version = 0;
  private _$total = 0;

  /** The number of items, repeats included. */
  get size(): number {
    return this._$total;
  }

  /** The number of items, repeats not included. */
  abstract get distinctSize(): number;

  /** How many equal items are present. */
  abstract countOf(item: T): number;

  /** @internal Adds a positive number of an item. */
  protected abstract _$increase(item: T, count: number): void;
  /** @internal Removes up to a positive number of an item, and tells how many it removed. */
  protected abstract _$decrease(item: T, count: number): number;
  /** @internal */
  protected abstract _$removeEverything(): void;
  /** @internal */
  protected abstract _$counts(): IterableIterator<[T, number]>;
  /** @internal An empty multiset with the same comparer. */
  protected abstract _$createEmpty(): Multiset<T>;

  /** Whether an equal item is present. */
  has(item: T): boolean {
    return this.countOf(item) > 0;
  }

  /** Adds an item `count` times. */
  add(item: T, count = 1): void {
    if (count !== 1) checkCount(this._$operation('add'), 'count', count);
    if (count === 0) return;
    if (this._$total + count > Number.MAX_SAFE_INTEGER) {
      throw new CapacityError(`${this._$operation('add')}: the size would pass Number.MAX_SAFE_INTEGER`);
    }
    this._$increase(item, count);
    this._$total += count;
    this._$version++;
  }

  /** Adds each item of another iterable, so that the counts add up. */
  addRange(items: Iterable<T>): void {
    for (const [item, count] of this._$tally('addRange', items)._$counts()) this.add(item, count);
  }

  /** Removes an item up to `count` times, and tells whether it removed any. */
  delete(item: T, count = 1): boolean {
    if (count !== 1) checkCount(this._$operation('delete'), 'count', count);
    return this._$take(item, count) > 0;
  }

  /** Removes every equal item, and tells how many there were. */
  deleteAll(item: T): number {
    return this._$take(item, this._$total);
  }

  /** Removes every item. */
  clear(): void {
    this._$removeEverything();
    this._$total = 0;
    this._$version++;
  }

  /** Gives each item the larger of its two counts. */
  unionWith(other: Iterable<T>): void {
    for (const [item, count] of this._$tally('unionWith', other)._$counts()) {
      this.add(item, Math.max(0, count - this.countOf(item)));
    }
  }

  /** Gives each item the smaller of its two counts. */
  intersectWith(other: Iterable<T>): void {
    const theirs = this._$tally('intersectWith', other);
    const surplus = Array.from(this._$counts(), ([item, count]) => [item, count - theirs.countOf(item)] as const);
    for (const [item, count] of surplus) this._$take(item, count);
  }

  /** Subtracts the other's counts, down to zero. */
  exceptWith(other: Iterable<T>): void {
    for (const [item, count] of this._$tally('exceptWith', other)._$counts()) this._$take(item, count);
  }

  /** Whether the other has each item at least as many times. */
  isSubsetOf(other: Iterable<T>): boolean {
    return this._$tally('isSubsetOf', other)._$covers(this);
  }

  /** Whether this has each of the other's items at least as many times. */
  isSupersetOf(other: Iterable<T>): boolean {
    return this._$covers(this._$tally('isSupersetOf', other));
  }

  /** Whether the other has the same items the same number of times, in any order. */
  bagEquals(other: Iterable<T>): boolean {
    const theirs = this._$tally('bagEquals', other);
    return theirs.size === this.size && this._$covers(theirs);
  }

  /** Each distinct item with its count. */
  entries(): CollectionIterator<[T, number]> {
    return new GuardedIterator(this, this._$counts());
  }

  /** Each distinct item once. */
  keys(): CollectionIterator<T> {
    return new GuardedIterator(this, expand(this._$counts(), 1));
  }

  /** Each item as many times as it is present. */
  [Symbol.iterator](): CollectionIterator<T> {
    return this._$repeat(this._$counts());
  }

  /** @internal */
  protected _$repeat(counts: Iterable<[T, number]>): CollectionIterator<T> {
    return new GuardedIterator(this, expand(counts, Infinity));
  }

  /** @internal Not safe for an iterable that reads this multiset. */
  protected _$fill(items: Iterable<T>): void {
    if (items instanceof Multiset) for (const [item, count] of items.entries()) this.add(item, count);
    else for (const item of items) this.add(item);
  }

  /** Counts the other by this comparer before anything changes, so it may be a query over this multiset. */
  private _$tally(method: string, other: Iterable<T>): Multiset<T> {
    checkIterable(this._$operation(method), 'other', other);
    const theirs = this._$createEmpty();
    theirs._$fill(other);
    return theirs;
  }

  private _$covers(other: Multiset<T>): boolean {
    for (const [item, count] of other.entries()) if (this.countOf(item) < count) return false;
    return true;
  }

  private _$take(item: T, count: number): number {
    const removed = count > 0 ? this._$decrease(item, count) : 0;
    if (removed > 0) this._$version++;
    this._$total -= removed;
    return removed;
  }

  private _$operation(method: string): string {
    return `${nameOf(this)}.${method}`;
  }
}

function* expand<T>(counts: Iterable<[T, number]>, limit: number): Generator<T> {
  for (const [item, count] of counts) for (let left = Math.min(count, limit); left > 0; left--) yield item;
}

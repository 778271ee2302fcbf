import { checkFunction, isIterable } from '../checks/arguments.js';
import { checkSynchronous, settled } from '../checks/promises.js';
import { Collection, nameOf } from './collection.js';
import type { CollectionIterator } from './host-iterator.js';
import { isEndless, isMap, isSetLike, itemsOf, keysOf, readingsOf, type SetLike, UNLIKE } from './set-like.js';

/**
 * What every set offers; it is assignable to `ReadonlySet`. The other side of an operation is any iterable, or any
 * object with `size`, `has` and `keys`. The receiver's comparer decides which items are equal, and repeats in the other
 * do not count.
 *
 * @typeParam S The set that `union` and its like return.
 * @example
 * ```ts
 * const hasVowel = (letters: SetCollection<string>) => letters.overlaps('aeiou');
 * hasVowel(new HashSet('hash')); // => true
 * ```
 */
export abstract class SetCollection<T, S = SetCollection<T, unknown>> extends Collection<T> {
  abstract override [Symbol.iterator](): CollectionIterator<T>;

  /** Adds an item, and returns whether it was new. An equal item that is already there stays. */
  abstract add(item: T): boolean;
  /** Whether an equal item is there. */
  abstract has(item: T): boolean;
  /** Removes an item, and returns whether it was there. */
  abstract delete(item: T): boolean;
  /** Removes all items. */
  abstract clear(): void;

  /** @internal An empty set with the same comparer. */
  protected abstract _$createEmpty(): SetCollection<T, unknown>;

  /** @internal Whether this set takes nothing else for an item than a native `Set` would. */
  protected _$isPlain(_item: T): boolean {
    return false;
  }

  /** @internal Says that a set from `createEmpty` is no longer needed. */
  protected _$discard(): void {}

  /** The items, as for a `Set`. */
  keys(): CollectionIterator<T> {
    return this[Symbol.iterator]();
  }

  /** The items, as for a `Set`. */
  values(): CollectionIterator<T> {
    return this[Symbol.iterator]();
  }

  /** Each item twice, as for a `Set`. */
  entries(): CollectionIterator<[T, T]> {
    return doubled(this[Symbol.iterator]());
  }

  /** Calls back for each item, as a `Set` does. */
  forEach(action: (item: T, same: T, set: this) => void, thisArg?: unknown): void {
    checkFunction(this._$operation('forEach'), 'action', action);
    for (const item of this) action.call(thisArg, item, item, this);
  }

  /**
   * A new set with the same comparer: these items, and then the other's.
   *
   * @example
   * ```ts
   * [...new HashSet(['a'], StringComparer.ordinalIgnoreCase).union(new Set(['A', 'b']))]; // => ['a', 'b']
   * ```
   */
  union(other: Iterable<T> | SetLike<T>): S;
  /** As `ReadonlySet` declares it. The result is still a set of this kind. */
  union<U>(other: SetLike<U>): Set<T | U>;
  union(other: Iterable<unknown> | SetLike<unknown>): unknown {
    const items = keysOf<T>(this._$operation('union'), other);
    const result = this._$copyWhere(() => true);
    result.unionWith(items);
    return result;
  }

  /**
   * A new set with the same comparer: those of these items that the other has too.
   *
   * @example
   * ```ts
   * [...new HashSet([[1], [2]]).intersection([[2], [3]])]; // => [[2]]
   * ```
   */
  intersection(other: Iterable<T> | SetLike<T>): S;
  /** As `ReadonlySet` declares it. The result is still a set of this kind. */
  intersection<U>(other: SetLike<U>): Set<T & U>;
  intersection(other: Iterable<unknown> | SetLike<unknown>): unknown {
    const items = this._$keysAmong('intersection', other);
    return this._$withShared('intersection', items, false, (shared) => this._$copyWhere((item) => shared.has(item)));
  }

  /**
   * A new set with the same comparer: those of these items that the other lacks.
   *
   * @example
   * ```ts
   * [...new HashSet([1, 2]).difference(new Set([2, 3]))]; // => [1]
   * ```
   */
  difference(other: Iterable<T> | SetLike<T>): S;
  /** As `ReadonlySet` declares it. The result is still a set of this kind. */
  difference<U>(other: SetLike<U>): Set<T>;
  difference(other: Iterable<unknown> | SetLike<unknown>): unknown {
    const items = this._$keysAmong('difference', other);
    return this._$withShared('difference', items, false, (shared) => this._$copyWhere((item) => !shared.has(item)));
  }

  /**
   * A new set with the same comparer: the items that just one of the two has.
   *
   * @example
   * ```ts
   * [...new HashSet([1, 2]).symmetricDifference(new Set([2, 3]))]; // => [1, 3]
   * ```
   */
  symmetricDifference(other: Iterable<T> | SetLike<T>): S;
  /** As `ReadonlySet` declares it. The result is still a set of this kind. */
  symmetricDifference<U>(other: SetLike<U>): Set<T | U>;
  symmetricDifference(other: Iterable<unknown> | SetLike<unknown>): unknown {
    const items = keysOf<T>(this._$operation('symmetricDifference'), other);
    const result = this._$copyWhere(() => true);
    result.symmetricExceptWith(items);
    return result;
  }

  /**
   * Whether this set and the other have no item in common.
   *
   * @example
   * ```ts
   * new HashSet([1, 2]).isDisjointFrom(new Set([3])); // => true
   * ```
   */
  isDisjointFrom(other: Iterable<T> | SetLike<unknown>): boolean {
    return !this.overlaps(this._$keysAmong('isDisjointFrom', other));
  }

  /**
   * Adds the items of another iterable.
   *
   * @example
   * ```ts
   * const set = new HashSet([1, 2]);
   * set.unionWith([2, 3]);
   * [...set]; // => [1, 2, 3]
   * ```
   */
  unionWith(other: Iterable<T> | SetLike<T>): void {
    const items = isIterable(other) ? other : itemsOf<T>(this._$operation('unionWith'), other);
    if (other !== this) for (const item of items) this.add(item as T);
  }

  /**
   * Keeps only the items that another iterable has too.
   *
   * @example
   * ```ts
   * const set = new HashSet([1, 2]);
   * set.intersectWith([2, 3]);
   * [...set]; // => [2]
   * ```
   */
  intersectWith(other: Iterable<T> | SetLike<T>): void {
    this._$withShared('intersectWith', this._$itemsAmong(other), false, (shared) =>
      this.removeWhere((item) => !shared.has(item)),
    );
  }

  /**
   * Removes the items that another iterable has.
   *
   * @example
   * ```ts
   * const set = new HashSet([1, 2]);
   * set.exceptWith([2, 3]);
   * [...set]; // => [1]
   * ```
   */
  exceptWith(other: Iterable<T> | SetLike<T>): void {
    this._$withShared('exceptWith', this._$itemsAmong(other), false, (shared) => {
      for (const item of shared) this.delete(item);
    });
  }

  /**
   * Keeps the items that just one of this set and another iterable has.
   *
   * @example
   * ```ts
   * const set = new HashSet([1, 2]);
   * set.symmetricExceptWith([2, 3, 3]);
   * [...set]; // => [1, 3]
   * ```
   */
  symmetricExceptWith(other: Iterable<T> | SetLike<T>): void {
    const items = itemsOf<T>(this._$operation('symmetricExceptWith'), other);
    const distinct = this._$createEmpty();
    try {
      distinct.unionWith(items);
      // Adding first means that an item which the set refuses costs it none of its own.
      const shared: T[] = [];
      for (const item of distinct) if (!this.add(item)) shared.push(item);
      for (const item of shared) this.delete(item);
    } finally {
      distinct._$discard();
    }
  }

  /**
   * Whether another iterable has every item of this set.
   *
   * @example
   * ```ts
   * new HashSet([1, 2]).isSubsetOf([2, 1]); // => true
   * ```
   */
  isSubsetOf(other: Iterable<T> | SetLike<unknown>): boolean {
    const readings = readingsOf(this, other)?.map((items) => items.filter((item) => item !== UNLIKE) as T[]);
    return (readings ?? [this._$keysAmong('isSubsetOf', other)]).some((items) =>
      this._$withShared('isSubsetOf', items, false, (shared) => shared.size === this.size),
    );
  }

  /**
   * Whether another iterable has every item of this set, and more.
   *
   * @example
   * ```ts
   * new HashSet([1, 2]).isProperSubsetOf([2, 1]); // => false
   * ```
   */
  isProperSubsetOf(other: Iterable<T> | SetLike<T>): boolean {
    return this._$withShared('isProperSubsetOf', other, false, (shared, more) => more && shared.size === this.size);
  }

  /**
   * Whether this set has every item of another iterable.
   *
   * @example
   * ```ts
   * new HashSet([1, 2]).isSupersetOf([2, 2]); // => true
   * ```
   */
  isSupersetOf(other: Iterable<T> | SetLike<unknown>): boolean {
    if (isEndless(other)) return false;
    return (readingsOf(this, other) ?? [keysOf(this._$operation('isSupersetOf'), other)]).some((items) => {
      for (const item of items) if (item === UNLIKE || !this.has(item as T)) return false;
      return true;
    });
  }

  /**
   * Whether this set has every item of another iterable, and more.
   *
   * @example
   * ```ts
   * new HashSet([1, 2]).isProperSupersetOf([2, 2]); // => true
   * ```
   */
  isProperSupersetOf(other: Iterable<T> | SetLike<T>): boolean {
    return this._$withShared('isProperSupersetOf', other, true, (shared, more) => !more && shared.size < this.size);
  }

  /**
   * Whether this set and another iterable have an item in common.
   *
   * @example
   * ```ts
   * new HashSet([1, 2]).overlaps([2, 3]); // => true
   * ```
   */
  overlaps(other: Iterable<T> | SetLike<T>): boolean {
    const items = itemsOf<T>(this._$operation('overlaps'), this._$itemsAmong(other));
    if (this.size > 0) for (const item of items) if (this.has(item)) return true;
    return false;
  }

  /**
   * Whether this set and another iterable have the same items.
   *
   * @example
   * ```ts
   * new HashSet([1, 2]).setEquals([2, 1, 2]); // => true
   * ```
   */
  setEquals(other: Iterable<T> | SetLike<T>): boolean {
    return this._$withShared('setEquals', other, true, (shared, more) => !more && shared.size === this.size);
  }

  /**
   * Removes the items that a predicate accepts, and returns how many. If the predicate throws, none is removed.
   *
   * @example
   * ```ts
   * new HashSet([1, 2, 3]).removeWhere((n) => n > 1); // => 2
   * ```
   */
  removeWhere(predicate: (item: T) => unknown): number {
    const operation = this._$operation('removeWhere');
    checkSynchronous(operation, 'predicate', predicate);
    const callback = `${operation}: predicate`;
    const doomed: T[] = [];
    for (const item of this) if (settled(callback, predicate(item), item)) doomed.push(item);
    let removed = 0;
    for (const item of doomed) if (this.delete(item)) removed++;
    return removed;
  }

  /** The keys of the other, for an operation that minds only those which this set has too. */
  private _$keysAmong(method: string, other: Iterable<unknown> | SetLike<unknown>): Iterable<T> {
    return isEndless(other) || this._$mayAsk(other)
      ? this._$sharedWith(other)
      : keysOf(this._$operation(method), other);
  }

  /** The same for .NET's methods, which read a map's entries. */
  private _$itemsAmong(other: Iterable<T> | SetLike<T>): Iterable<T> | SetLike<T> {
    return !isMap(other) && !isEndless(other) && this._$mayAsk(other) ? this._$sharedWith(other) : other;
  }

  private _$sharedWith(other: SetLike<unknown>): T[] {
    return Array.from(this).filter((item) => other.has(item));
  }

  /** Whether the other is the larger, and its `has` says of each item here what this set's comparer would. */
  private _$mayAsk(other: unknown): other is SetLike<unknown> {
    if (!isSetLike(other) || other.size <= this.size) return false;
    const { comparer } = this as { comparer?: unknown };
    if (other instanceof SetCollection) return comparer !== undefined && comparer === Reflect.get(other, 'comparer');
    const isNative = [Set, Map].some(({ prototype }) => other.has === prototype.has && other.keys === prototype.keys);
    return isNative && Array.from(this).every((item) => this._$isPlain(item));
  }

  private _$copyWhere(keep: (item: T) => boolean): SetCollection<T, unknown> {
    const result = this._$createEmpty();
    result.unionWith(Array.from(this).filter(keep));
    return result;
  }

  private _$operation(method: string): string {
    return `${nameOf(this)}.${method}`;
  }

  /**
   * Gathers the items of `other` that this set has, and notes whether it has more. `other` is read before anything
   * changes, so it may be a query over this set.
   */
  private _$withShared<R>(
    method: string,
    other: Iterable<T> | SetLike<T>,
    stopAtMore: boolean,
    use: (shared: SetCollection<T, unknown>, more: boolean) => R,
  ): R {
    const items = itemsOf<T>(this._$operation(method), other);
    const shared = this._$createEmpty();
    try {
      let more = false;
      for (const item of items) {
        if (this.has(item)) shared.add(item);
        else more = true;
        if (more && (stopAtMore || this.size === 0)) break;
      }
      return use(shared, more);
    } finally {
      shared._$discard();
    }
  }
}

function* doubled<T>(items: Iterable<T>): Generator<[T, T]> {
  for (const item of items) yield [item, item];
}

import { checkFunction, checkIterable } from '../arguments.js';
import { Collection } from './collection.js';

/**
 * What every set offers. In the operations that take another iterable, the receiver's comparer decides which
 * items are equal, and repeats in the other do not count.
 *
 * @example
 * ```ts
 * const hasVowel = (letters: SetCollection<string>) => letters.overlaps('aeiou');
 * hasVowel(new HashSet('hash')); // => true
 * ```
 */
export abstract class SetCollection<T> extends Collection<T> {
  /** Adds an item, and returns whether it was new. An equal item that is already there stays. */
  abstract add(item: T): boolean;
  /** Whether an equal item is there. */
  abstract has(item: T): boolean;
  /** Removes an item, and returns whether it was there. */
  abstract delete(item: T): boolean;
  /** Removes all items. */
  abstract clear(): void;

  /** @internal An empty set with the same comparer. */
  protected abstract createEmpty(): SetCollection<T>;

  /** @internal Says that a set from `createEmpty` is no longer needed. */
  protected discard(): void {}

  /** The items, as for a `Set`. */
  keys(): IterableIterator<T> {
    return this[Symbol.iterator]();
  }

  /** The items, as for a `Set`. */
  values(): IterableIterator<T> {
    return this[Symbol.iterator]();
  }

  /** Calls back for each item, as a `Set` does. */
  forEach(action: (item: T, same: T, set: this) => void, thisArg?: unknown): void {
    checkFunction(this.operation('forEach'), 'action', action);
    for (const item of this) action.call(thisArg, item, item, this);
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
  unionWith(other: Iterable<T>): void {
    checkIterable(this.operation('unionWith'), 'other', other);
    if (other !== this) for (const item of other) this.add(item);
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
  intersectWith(other: Iterable<T>): void {
    this.withShared('intersectWith', other, false, (shared) => this.removeWhere((item) => !shared.has(item)));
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
  exceptWith(other: Iterable<T>): void {
    this.withShared('exceptWith', other, false, (shared) => {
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
  symmetricExceptWith(other: Iterable<T>): void {
    checkIterable(this.operation('symmetricExceptWith'), 'other', other);
    const distinct = this.createEmpty();
    try {
      distinct.unionWith(other);
      // Adding first means that an item which the set refuses costs it none of its own.
      const shared: T[] = [];
      for (const item of distinct) if (!this.add(item)) shared.push(item);
      for (const item of shared) this.delete(item);
    } finally {
      distinct.discard();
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
  isSubsetOf(other: Iterable<T>): boolean {
    return this.withShared('isSubsetOf', other, false, (shared) => shared.size === this.size);
  }

  /**
   * Whether another iterable has every item of this set, and more.
   *
   * @example
   * ```ts
   * new HashSet([1, 2]).isProperSubsetOf([2, 1]); // => false
   * ```
   */
  isProperSubsetOf(other: Iterable<T>): boolean {
    return this.withShared('isProperSubsetOf', other, false, (shared, more) => more && shared.size === this.size);
  }

  /**
   * Whether this set has every item of another iterable.
   *
   * @example
   * ```ts
   * new HashSet([1, 2]).isSupersetOf([2, 2]); // => true
   * ```
   */
  isSupersetOf(other: Iterable<T>): boolean {
    checkIterable(this.operation('isSupersetOf'), 'other', other);
    for (const item of other) if (!this.has(item)) return false;
    return true;
  }

  /**
   * Whether this set has every item of another iterable, and more.
   *
   * @example
   * ```ts
   * new HashSet([1, 2]).isProperSupersetOf([2, 2]); // => true
   * ```
   */
  isProperSupersetOf(other: Iterable<T>): boolean {
    return this.withShared('isProperSupersetOf', other, true, (shared, more) => !more && shared.size < this.size);
  }

  /**
   * Whether this set and another iterable have an item in common.
   *
   * @example
   * ```ts
   * new HashSet([1, 2]).overlaps([2, 3]); // => true
   * ```
   */
  overlaps(other: Iterable<T>): boolean {
    checkIterable(this.operation('overlaps'), 'other', other);
    if (this.size > 0) for (const item of other) if (this.has(item)) return true;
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
  setEquals(other: Iterable<T>): boolean {
    return this.withShared('setEquals', other, true, (shared, more) => !more && shared.size === this.size);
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
    checkFunction(this.operation('removeWhere'), 'predicate', predicate);
    const doomed: T[] = [];
    for (const item of this) if (predicate(item)) doomed.push(item);
    let removed = 0;
    for (const item of doomed) if (this.delete(item)) removed++;
    return removed;
  }

  private operation(method: string): string {
    return `${this[Symbol.toStringTag]}.${method}`;
  }

  /**
   * Gathers the items of `other` that this set has, and notes whether it has more. `other` is read before anything
   * changes, so it may be a query over this set.
   */
  private withShared<R>(
    method: string,
    other: Iterable<T>,
    stopAtMore: boolean,
    use: (shared: SetCollection<T>, more: boolean) => R,
  ): R {
    checkIterable(this.operation(method), 'other', other);
    const shared = this.createEmpty();
    try {
      let more = false;
      for (const item of other) {
        if (this.has(item)) shared.add(item);
        else more = true;
        if (more && (stopAtMore || this.size === 0)) break;
      }
      return use(shared, more);
    } finally {
      shared.discard();
    }
  }
}

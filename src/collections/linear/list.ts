import { checkFunction, checkInteger } from '../../checks/arguments.js';
import { checkLength } from '../../checks/capacity.js';
import { checkSynchronous, settled } from '../../checks/promises.js';
import { checkedOrder } from '../../comparers/mistakes.js';
import { toBareCompare } from '../../comparers/order.js';
import type { ComparerLike, EqualityComparer } from '../../comparers/types.js';
import { changedByCallback, checkIndex, checkRange, copyInto, snapshot, type WritableArray } from '../checks.js';
import { IndexedCollection } from '../collection.js';
import type { CollectionIterator } from '../host-iterator.js';
import { tagOf } from '../matchers.js';
import { ArraySequence } from './array-sequence.js';
import { equalTo } from './item-equality.js';
import { stableSort } from './stable-sort.js';

type Predicate<T> = (item: T) => unknown;

/**
 * A growable array with checked indexes. Any change during iteration throws an `InvalidOperationError`.
 * The comparer serves `contains`, `indexOf`, `lastIndexOf` and `remove`.
 *
 * @example
 * ```ts
 * const list = new List([3, 1, 2]);
 * list.add(0);
 * list.sort();
 * list.binarySearch(2); // => 2
 * list.get(4); // throws RangeError
 * ```
 */
export class List<T> extends ArraySequence<T> {
  constructor(comparer: EqualityComparer<NoInfer<T>>);
  constructor(items?: Iterable<T>, comparer?: EqualityComparer<T>);
  constructor(items?: Iterable<T> | EqualityComparer<T>, comparer?: EqualityComparer<T>) {
    super('List', items, comparer);
  }

  /** @internal Takes an array over without copying it. */
  static adopt<T>(items: T[], comparer?: EqualityComparer<T>): List<T> {
    const list = new List<T>(undefined, comparer);
    list._$items = items;
    return list;
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'List');
  }

  /** Replaces the item at an index; throws a `RangeError` outside `0 … size - 1`. */
  set(index: number, item: T): void {
    checkIndex('List.set', 'index', index, this._$items.length);
    this._$items[index] = item;
    this._$version++;
  }

  /** Adds an item at the end. */
  add(item: T): void {
    checkLength(this._$items.length + 1);
    this._$items.push(item);
    this._$version++;
  }

  /** Adds items at the end: all of them, or none if the iterable throws. */
  addRange(items: Iterable<T>): void {
    const added = snapshot('List.addRange', 'items', items);
    this._$insertAll(this._$items.length, added);
  }

  /** Inserts an item before an index, which may be `size`. */
  insert(index: number, item: T): void {
    checkIndex('List.insert', 'index', index, this._$items.length + 1);
    checkLength(this._$items.length + 1);
    this._$items.splice(index, 0, item);
    this._$version++;
  }

  /** Inserts items before an index: all of them, or none if the iterable throws. */
  insertRange(index: number, items: Iterable<T>): void {
    const added = snapshot('List.insertRange', 'items', items);
    checkIndex('List.insertRange', 'index', index, this._$items.length + 1);
    this._$insertAll(index, added);
  }

  /** Removes the first equal item, and tells whether there was one. */
  remove(item: T): boolean {
    const index = this.indexOf(item);
    if (index >= 0) this.removeAt(index);
    return index >= 0;
  }

  /** Removes the item at an index. */
  removeAt(index: number): void {
    const items = this._$items;
    checkIndex('List.removeAt', 'index', index, items.length);
    if (index === items.length - 1) items.pop();
    else items.splice(index, 1);
    this._$version++;
  }

  /** Removes `count` items from `index` on. */
  removeRange(index: number, count: number): void {
    checkRange('List.removeRange', index, count, this._$items.length);
    if (count === 0) return;
    this._$items.splice(index, count);
    this._$version++;
  }

  /** Removes the items that match and returns their number. If `match` throws, none is removed. */
  removeAll(match: Predicate<T>): number {
    const kept = this._$filter('List.removeAll', match, false);
    const removed = this._$items.length - kept.length;
    if (removed > 0) this._$replaceItems(kept);
    return removed;
  }

  /** Removes every item. */
  clear(): void {
    this._$replaceItems([]);
  }

  /** Gives back the room that is not in use. */
  trimExcess(): void {
    this._$items = this._$items.slice();
  }

  /** The index of the last equal item among `count` items that end at `index` (by default all), or -1. */
  lastIndexOf(item: T, index?: number, count?: number): number {
    // With both bounds given, .NET searches an empty list without looking at them.
    if (this.size === 0 && count !== undefined) return -1;
    return this._$scanBack('lastIndexOf', equalTo(item, this._$equality), index, count);
  }

  /** The first item that matches, or `undefined`. */
  find<S extends T>(match: (item: T) => item is S): S | undefined;
  find(match: Predicate<T>): T | undefined;
  find(match: Predicate<T>): T | undefined {
    const index = this._$scanForward('find', match);
    return index < 0 ? undefined : this._$items[index];
  }

  /** The last item that matches, or `undefined`. */
  findLast<S extends T>(match: (item: T) => item is S): S | undefined;
  findLast(match: Predicate<T>): T | undefined;
  findLast(match: Predicate<T>): T | undefined {
    const index = this._$scanBack('findLast', match);
    return index < 0 ? undefined : this._$items[index];
  }

  /** A new list of the items that match. */
  findAll<S extends T>(match: (item: T) => item is S): List<S>;
  findAll(match: Predicate<T>): List<T>;
  findAll(match: Predicate<T>): List<T> {
    return List.adopt(this._$filter('List.findAll', match, true), this._$equality);
  }

  /** The index of the first item that matches, among `count` items from `index` on (by default all), or -1. */
  findIndex(match: Predicate<T>): number;
  findIndex(index: number, match: Predicate<T>): number;
  findIndex(index: number, count: number, match: Predicate<T>): number;
  findIndex(...rest: unknown[]): number {
    const match = rest.pop() as Predicate<T>;
    return this._$scanForward('findIndex', match, ...(rest as number[]));
  }

  /** The index of the last item that matches, among `count` items that end at `index` (by default all), or -1. */
  findLastIndex(match: Predicate<T>): number;
  findLastIndex(index: number, match: Predicate<T>): number;
  findLastIndex(index: number, count: number, match: Predicate<T>): number;
  findLastIndex(...rest: unknown[]): number {
    const match = rest.pop() as Predicate<T>;
    return this._$scanBack('findLastIndex', match, ...(rest as number[]));
  }

  /** Whether some item matches. */
  exists(match: Predicate<T>): boolean {
    return this._$scanForward('exists', match) >= 0;
  }

  /** Whether every item matches. */
  trueForAll(match: Predicate<T>): boolean {
    checkSynchronous('List.trueForAll', 'match', match);
    return this._$scanForward('trueForAll', (item) => !settled('List.trueForAll: match', match(item), item)) < 0;
  }

  /** A new list of each item's conversion. */
  convertAll<R>(converter: (item: T) => R): List<R> {
    checkFunction('List.convertAll', 'converter', converter);
    const converted: R[] = [];
    for (const item of this) converted.push(converter(item));
    return List.adopt(converted);
  }

  /** A new list of `count` items from `index` on. */
  getRange(index: number, count: number): List<T> {
    return List.adopt(this._$copyRange('List.getRange', index, count), this._$equality);
  }

  /** A live view that can only be read. */
  asReadOnly(): IndexedCollection<T> {
    return new ReadOnlyList(this);
  }

  /** Overwrites part of `target` with all the items, or with `count` of them from `index` on. */
  override copyTo(target: { readonly length: number; [index: number]: T }, targetIndex?: number): void;
  override copyTo(
    index: number,
    target: { readonly length: number; [index: number]: T },
    targetIndex: number,
    count: number,
  ): void;
  override copyTo(...rest: unknown[]): void {
    const [index, target, targetIndex, count] = rest.length > 2 ? rest : [0, rest[0], rest[1] ?? 0, this.size];
    const items = this._$copyRange('List.copyTo', index as number, count as number);
    copyInto('List.copyTo', items, target as WritableArray<T>, targetIndex as number);
  }

  /** Reverses all the items, or `count` of them from `index` on, in place. */
  reverse(index = 0, count: number = this.size - index): void {
    this._$overwrite(index, this._$copyRange('List.reverse', index, count).reverse());
  }

  /**
   * Sorts all the items, or `count` of them from `index` on, in place. Ties keep their order.
   * If the comparer throws, the list is as it was.
   */
  sort(comparer?: ComparerLike<T>): void;
  sort(index: number, count: number, comparer?: ComparerLike<T>): void;
  sort(...rest: unknown[]): void {
    const [index, count, comparer] = rest.length > 1 ? rest : [0, this.size, rest[0]];
    const compare = toBareCompare('List.sort', comparer as ComparerLike<T> | undefined);
    const version = this._$version;
    const sorted = stableSort(this._$copyRange('List.sort', index as number, count as number), compare);
    if (this._$version !== version) throw changedByCallback('List.sort');
    this._$overwrite(index as number, sorted);
  }

  /**
   * Searches a sorted list, or `count` sorted items from `index` on. Gives the index of an item that ties with
   * `item`, or else the complement (`~`) of the index where it belongs.
   */
  binarySearch(item: T, comparer?: ComparerLike<T>): number;
  binarySearch(index: number, count: number, item: T, comparer?: ComparerLike<T>): number;
  binarySearch(first: unknown, second?: unknown, third?: T, fourth?: ComparerLike<T>): number {
    if (typeof second === 'number') return this._$bisect(first as number, second, third as T, fourth);
    return this._$bisect(0, this._$items.length, first as T, second as ComparerLike<T> | undefined);
  }

  private _$bisect(index: number, count: number, item: T, comparer: ComparerLike<T> | undefined): number {
    const { _$items: items, _$version: version } = this;
    checkRange('List.binarySearch', index, count, items.length);
    const compare = toBareCompare('List.binarySearch', comparer);
    // The probes are .NET's, so that the same one of several ties is found.
    let first = index;
    let last = index + count - 1;
    while (first <= last) {
      const probe = (first + last) >>> 1;
      const order = checkedOrder(compare(items[probe], item), compare, items[probe], item);
      if (this._$version !== version) throw changedByCallback('List.binarySearch');
      if (order < 0) first = probe + 1;
      else if (order > 0) last = probe - 1;
      else return probe;
    }
    return ~first;
  }

  private _$scanForward(method: string, match: Predicate<T>, index = 0, count = this.size - index): number {
    checkRange(`List.${method}`, index, count, this.size);
    checkSynchronous(`List.${method}`, 'match', match);
    return this._$scan(method, match, index, count, 1);
  }

  private _$scanBack(method: string, match: Predicate<T>, index = this.size - 1, count = index + 1): number {
    const operation = `List.${method}`;
    checkSynchronous(operation, 'match', match);
    checkInteger(operation, 'index', index);
    if (this.size > 0 || index !== -1) checkIndex(operation, 'index', index, this.size);
    checkIndex(operation, 'count', count, index + 2);
    return this._$scan(method, match, index, count, -1);
  }

  private _$filter(operation: string, match: Predicate<T>, wanted: boolean): T[] {
    checkSynchronous(operation, 'match', match);
    const { _$items: items, _$version: version } = this;
    const callback = `${operation}: match`;
    const chosen: T[] = [];
    for (let i = 0; i < items.length; i++) {
      if (Boolean(settled(callback, match(items[i]), items[i])) === wanted) chosen.push(items[i]);
      if (this._$version !== version) throw changedByCallback(operation);
    }
    return chosen;
  }

  private _$copyRange(operation: string, index: number, count: number): T[] {
    checkRange(operation, index, count, this._$items.length);
    return this._$items.slice(index, index + count);
  }

  private _$insertAll(index: number, added: readonly T[]): void {
    if (added.length === 0) return;
    const items = this._$items;
    checkLength(items.length + added.length);
    const tail = items.splice(index);
    for (const item of added) items.push(item);
    for (const item of tail) items.push(item);
    this._$version++;
  }

  private _$overwrite(index: number, part: T[]): void {
    if (part.length === this._$items.length) this._$items = part;
    else for (let i = 0; i < part.length; i++) this._$items[index + i] = part[i];
    this._$version++;
  }

  private _$replaceItems(items: T[]): void {
    this._$items = items;
    this._$version++;
  }
}

class ReadOnlyList<T> extends IndexedCollection<T> {
  constructor(private readonly _$list: List<T>) {
    super();
  }

  get size(): number {
    return this._$list.size;
  }

  get [Symbol.toStringTag](): string {
    return 'ReadOnlyList';
  }

  get(index: number): T {
    return this._$list.get(index);
  }

  [Symbol.iterator](): CollectionIterator<T> {
    return this._$list[Symbol.iterator]();
  }
}

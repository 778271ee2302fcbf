import { defaultEquals } from '../../comparers/default-equality.js';
import { defaultCompare } from '../../comparers/order.js';
import { OrderWatch } from '../../comparers/order-watch.js';
import type { Comparer, ComparerLike } from '../../comparers/types.js';
import { TreeOrder } from '../../tree/btree-search.js';
import { checkIndex } from '../checks.js';
import type { CollectionIterator } from '../host-iterator.js';
import { PositionIterator } from '../iterator.js';
import { checkEntry, checkKey, duplicateKey, MapCollection } from '../map-collection.js';
import { tagOf } from '../matchers.js';
import { readOrderArguments } from '../order-arguments.js';

/**
 * A map in key order, kept in two arrays: the smallest map, with constant-time access by index. Adding or deleting
 * anywhere but at the end takes linear time, so prefer `SortedDictionary` for a large map that keeps changing.
 *
 * @example
 * ```ts
 * const prices = new SortedList([['pear', 3], ['apple', 2]]);
 * prices.getKeyAtIndex(0); // => 'apple'
 * prices.indexOfKey('pear'); // => 1
 * prices.get('pear'); // => 3
 * ```
 */
export class SortedList<K, V> extends MapCollection<K, V> {
  /** The order of the keys. */
  readonly comparer: Comparer<K>;
  private readonly _$ordering: TreeOrder<K>;
  private readonly _$watch: OrderWatch<K>;
  private _$keyList: K[];
  private _$valueList: V[];

  /** Sorts the entries once. Throws a `DuplicateKeyError` if two keys tie. */
  constructor(entries?: Iterable<readonly [K, V]>, comparer?: ComparerLike<K>);
  constructor(comparer: ComparerLike<NoInfer<K>>);
  constructor(entries?: Iterable<readonly [K, V]> | ComparerLike<K>, lastComparer?: ComparerLike<K>) {
    super();
    const { items, compare, comparer } = readOrderArguments('SortedList', entries, lastComparer);
    const ordering = new TreeOrder(compare, compare === defaultCompare);
    this._$watch = new OrderWatch(compare);
    const pairs: [K, V][] = [];
    for (const entry of items) {
      checkEntry('SortedList', entry);
      this._$watch.check();
      this._$watch.hold(entry[0]);
      pairs.push([entry[0], entry[1]]);
    }
    pairs.sort((a, b) => ordering.order(a[0], b[0]));
    for (let i = 1; i < pairs.length; i++) {
      if (ordering.order(pairs[i - 1][0], pairs[i][0]) === 0) throw duplicateKey('SortedList', pairs[i][0]);
    }
    this.comparer = comparer;
    this._$ordering = ordering;
    this._$keyList = pairs.map((pair) => pair[0]);
    this._$valueList = pairs.map((pair) => pair[1]);
  }

  get size(): number {
    return this._$keyList.length;
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'SortedList');
  }

  get(key: K): V | undefined {
    const index = this._$search('SortedList.get', key);
    return index < 0 ? undefined : this._$valueList[index];
  }

  set(key: K, value: V): this {
    const index = this._$search('SortedList.set', key);
    if (index < 0) this._$insert(~index, key, value);
    else this.setValueAtIndex(index, value);
    return this;
  }

  tryAdd(key: K, value: V): boolean {
    const index = this._$search('SortedList.add', key);
    if (index < 0) this._$insert(~index, key, value);
    return index < 0;
  }

  has(key: K): boolean {
    return this._$search('SortedList.has', key) >= 0;
  }

  delete(key: K): boolean {
    const index = this._$search('SortedList.delete', key);
    if (index >= 0) this.removeAt(index);
    return index >= 0;
  }

  clear(): void {
    this._$watch.release();
    this._$keyList = [];
    this._$valueList = [];
    this._$ordering.version++;
  }

  /** The index of a key, or -1. */
  indexOfKey(key: K): number {
    return Math.max(-1, this._$search('SortedList.indexOfKey', key));
  }

  /** The index of the first equal value, or -1. Linear time. */
  indexOfValue(value: V): number {
    return this._$valueList.findIndex((other) => defaultEquals(other, value));
  }

  /** The entry at an index; throws a `RangeError` outside `0 … size - 1`, as do the other members that take one. */
  getAt(index: number): [K, V] {
    checkIndex('SortedList.getAt', 'index', index, this.size);
    return [this._$keyList[index], this._$valueList[index]];
  }

  /** The key at an index. */
  getKeyAtIndex(index: number): K {
    checkIndex('SortedList.getKeyAtIndex', 'index', index, this.size);
    return this._$keyList[index];
  }

  /** The value at an index. */
  getValueAtIndex(index: number): V {
    checkIndex('SortedList.getValueAtIndex', 'index', index, this.size);
    return this._$valueList[index];
  }

  /** Replaces the value at an index. */
  setValueAtIndex(index: number, value: V): void {
    checkIndex('SortedList.setValueAtIndex', 'index', index, this.size);
    this._$valueList[index] = value;
    this._$ordering.version++;
  }

  /** Removes the entry at an index. */
  removeAt(index: number): void {
    checkIndex('SortedList.removeAt', 'index', index, this.size);
    this._$watch.release(this._$keyList[index]);
    this._$keyList.splice(index, 1);
    this._$valueList.splice(index, 1);
    this._$ordering.version++;
  }

  /** Gives back the room that is not in use. */
  trimExcess(): void {
    this._$keyList = this._$keyList.slice();
    this._$valueList = this._$valueList.slice();
  }

  keys(): CollectionIterator<K> {
    return new PositionIterator(
      this,
      () => this._$ordering.version,
      (index) => this._$keyList[index],
    );
  }

  values(): CollectionIterator<V> {
    return new PositionIterator(
      this,
      () => this._$ordering.version,
      (index) => this._$valueList[index],
    );
  }

  [Symbol.iterator](): CollectionIterator<[K, V]> {
    return new PositionIterator(
      this,
      () => this._$ordering.version,
      (index) => this.getAt(index),
    );
  }

  private _$search(operation: string, key: K): number {
    checkKey(operation, key);
    this._$watch.meet(key);
    return this._$ordering.search(this._$keyList, key);
  }

  private _$insert(index: number, key: K, value: V): void {
    this._$watch.hold(key);
    this._$keyList.splice(index, 0, key);
    this._$valueList.splice(index, 0, value);
    this._$ordering.version++;
  }
}

import type { Comparer, ComparerLike } from '../../comparers/types.js';
import type { CollectionIterator } from '../host-iterator.js';
import { checkKey, MapCollection } from '../map-collection.js';
import { tagOf } from '../matchers.js';
import { readOrderArguments } from '../order-arguments.js';
import { readKey, readPair, readValue, SortedRange } from './sorted-range.js';

/**
 * A map in key order. Searching, changing and ranking take logarithmic time. The members that find a neighbour or a
 * rank give a `[key, value]` pair. A change during iteration, even an overwrite, throws an `InvalidOperationError`.
 *
 * @example
 * ```ts
 * const grades = new SortedDictionary([[90, 'A'], [0, 'C'], [75, 'B']]);
 * grades.floor(80); // => [75, 'B']
 * grades.max; // => [90, 'A']
 * [...grades.getViewBetween(50, 100).values()]; // => ['B', 'A']
 * ```
 */
export class SortedDictionary<K, V> extends MapCollection<K, V> {
  /** The order of the keys. */
  readonly comparer: Comparer<K>;
  private _$range: SortedRange<K, V>;

  /** Throws a `DuplicateKeyError` if two keys tie. */
  constructor(entries?: Iterable<readonly [K, V]>, comparer?: ComparerLike<K>);
  constructor(comparer: ComparerLike<NoInfer<K>>);
  constructor(entries?: Iterable<readonly [K, V]> | ComparerLike<K>, lastComparer?: ComparerLike<K>) {
    super();
    const { items, compare, comparer } = readOrderArguments('SortedDictionary', entries, lastComparer);
    this.comparer = comparer;
    this._$range = SortedRange.create(compare, false);
    this._$addEach('SortedDictionary', items);
  }

  get size(): number {
    return this._$range.size;
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'SortedDictionary');
  }

  /** The first entry, or `undefined` if there is none. */
  get min(): [K, V] | undefined {
    return this._$range.extreme(-1, readPair);
  }

  /** The last entry, or `undefined` if there is none. */
  get max(): [K, V] | undefined {
    return this._$range.extreme(1, readPair);
  }

  get(key: K): V | undefined {
    checkKey('SortedDictionary.get', key);
    return this._$range.get(key);
  }

  set(key: K, value: V): this {
    checkKey('SortedDictionary.set', key);
    const leaf = this._$range.insert('SortedDictionary.set', key, value);
    if (leaf !== null) {
      const tree = this._$range.tree;
      leaf.values![tree.slot] = value;
      tree.version++;
    }
    return this;
  }

  tryAdd(key: K, value: V): boolean {
    checkKey('SortedDictionary.add', key);
    return this._$range.insert('SortedDictionary.add', key, value) === null;
  }

  has(key: K): boolean {
    checkKey('SortedDictionary.has', key);
    return this._$range.find(key) !== null;
  }

  delete(key: K): boolean {
    checkKey('SortedDictionary.delete', key);
    return this._$range.delete(key);
  }

  clear(): void {
    this._$range.clear();
  }

  /** The last entry at or before a key, or `undefined`. */
  floor(key: K): [K, V] | undefined {
    return this._$nearest('SortedDictionary.floor', key, -1, true);
  }

  /** The first entry at or after a key, or `undefined`. */
  ceiling(key: K): [K, V] | undefined {
    return this._$nearest('SortedDictionary.ceiling', key, 1, true);
  }

  /** The last entry before a key, or `undefined`. */
  lower(key: K): [K, V] | undefined {
    return this._$nearest('SortedDictionary.lower', key, -1, false);
  }

  /** The first entry after a key, or `undefined`. */
  higher(key: K): [K, V] | undefined {
    return this._$nearest('SortedDictionary.higher', key, 1, false);
  }

  /** The number of keys before this one, which need not be present. */
  rank(key: K): number {
    checkKey('SortedDictionary.rank', key);
    return this._$range.rank(key);
  }

  /** The rank of a key, or -1 if it is absent. */
  indexOf(key: K): number {
    checkKey('SortedDictionary.indexOf', key);
    return this._$range.indexOf(key);
  }

  /** The entry of a rank; throws a `RangeError` outside `0 … size - 1`. */
  getAt(index: number): [K, V] {
    return this._$range.at('SortedDictionary.getAt', index, readPair);
  }

  /** Removes the entry of a rank. */
  removeAt(index: number): void {
    this._$range.deleteAt('SortedDictionary.removeAt', index);
  }

  /**
   * The entries with keys from `lower` to `upper`, both included. The view is live in both directions;
   * adding a key outside its bounds through it throws a `RangeError`.
   */
  getViewBetween(lower: K, upper: K): SortedDictionary<K, V> {
    const operation = 'SortedDictionary.getViewBetween';
    checkKey(operation, lower);
    checkKey(operation, upper);
    const view = new SortedDictionary<K, V>(undefined, this.comparer);
    view._$range = this._$range.between(operation, lower, upper);
    return view;
  }

  /** The entries from last to first. The dictionary itself does not change. */
  reverse(): CollectionIterator<[K, V]> {
    return this._$range.iterate(this, -1, readPair);
  }

  keys(): CollectionIterator<K> {
    return this._$range.iterate(this, 1, readKey);
  }

  values(): CollectionIterator<V> {
    return this._$range.iterate(this, 1, readValue);
  }

  [Symbol.iterator](): CollectionIterator<[K, V]> {
    return this._$range.iterate(this, 1, readPair);
  }

  private _$nearest(operation: string, key: K, step: 1 | -1, orEqual: boolean): [K, V] | undefined {
    checkKey(operation, key);
    return this._$range.nearest(key, step, orEqual, readPair);
  }
}

import type { EqualityComparer } from '../../comparers/types.js';
import { ABSENT, type KeyIndex } from '../../engine/keys/key-index.js';
import { checkIndex } from '../checks.js';
import type { CollectionIterator } from '../host-iterator.js';
import { PositionIterator } from '../iterator.js';
import { checkKey, duplicateKey, MapCollection } from '../map-collection.js';
import { tagOf } from '../matchers.js';
import { readArguments } from './hashed.js';
import { createIndex } from './owned-index.js';

interface Entry<K, V> {
  readonly key: K;
  value: V;
  /** Right only if `order[position]` is this entry. */
  position: number;
}

/**
 * A hash map whose entries also have positions, as in a list. Access by key and by index takes constant time;
 * inserting and deleting take linear time. Overwriting during iteration is allowed; other changes throw.
 *
 * @example
 * ```ts
 * const steps = new OrderedDictionary([['build', 40], ['ship', 5]]);
 * steps.insert(1, 'test', 20);
 * steps.getAt(1); // => ['test', 20]
 * steps.indexOf('ship'); // => 2
 * ```
 */
export class OrderedDictionary<K, V> extends MapCollection<K, V> {
  /** Says which keys are the same. */
  readonly comparer: EqualityComparer<K>;
  /** @internal */
  _$version = 0;
  private readonly _$index: KeyIndex<K, Entry<K, V>>;
  private _$order: Entry<K, V>[] = [];
  /** The entries before this position know theirs. The rest are renumbered only when one of them is asked. */
  private _$numbered = 0;

  /** Throws a `DuplicateKeyError` if two keys are equal. */
  constructor(entries?: Iterable<readonly [K, V]>, comparer?: EqualityComparer<K>);
  constructor(comparer: EqualityComparer<NoInfer<K>>);
  constructor(entries?: Iterable<readonly [K, V]> | EqualityComparer<K>, lastComparer?: EqualityComparer<K>) {
    super();
    const [items, comparer] = readArguments('OrderedDictionary', entries, lastComparer);
    this.comparer = comparer;
    this._$index = createIndex('OrderedDictionary', this.comparer);
    this._$addEach('OrderedDictionary', items);
  }

  get size(): number {
    return this._$order.length;
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'OrderedDictionary');
  }

  get(key: K): V | undefined {
    return this._$find('OrderedDictionary.get', key)?.value;
  }

  set(key: K, value: V): this {
    const present = this._$claim('OrderedDictionary.set', this._$order.length, key, value);
    if (present !== undefined) present.value = value;
    return this;
  }

  tryAdd(key: K, value: V): boolean {
    return this._$claim('OrderedDictionary.add', this._$order.length, key, value) === undefined;
  }

  has(key: K): boolean {
    return this._$find('OrderedDictionary.has', key) !== undefined;
  }

  delete(key: K): boolean {
    const entry = this._$find('OrderedDictionary.delete', key);
    if (entry !== undefined) this.removeAt(this._$positionOf(entry));
    return entry !== undefined;
  }

  clear(): void {
    this._$index.clear();
    this._$order = [];
    this._$shifted(0);
  }

  /** The index of a key, or -1. */
  indexOf(key: K): number {
    const entry = this._$find('OrderedDictionary.indexOf', key);
    return entry === undefined ? -1 : this._$positionOf(entry);
  }

  /** The entry at an index; throws a `RangeError` outside `0 … size - 1`. */
  getAt(index: number): [K, V] {
    checkIndex('OrderedDictionary.getAt', 'index', index, this.size);
    const { key, value } = this._$order[index];
    return [key, value];
  }

  /** Replaces the value at an index, or the whole entry; throws a `DuplicateKeyError` if the key is at another. */
  setAt(index: number, value: V): void;
  setAt(index: number, key: K, value: V): void;
  setAt(index: number, ...rest: [V] | [K, V]): void {
    const operation = 'OrderedDictionary.setAt';
    checkIndex(operation, 'index', index, this.size);
    const entry = this._$order[index];
    if (rest.length !== 2) {
      entry.value = rest[0];
    } else if (this._$find(operation, rest[0]) === entry) {
      entry.value = rest[1];
    } else {
      if (this._$claim(operation, this.size, rest[0], rest[1]) !== undefined) throw duplicateKey(operation, rest[0]);
      // The new entry is at the end, so the dictionary is consistent even if the comparer throws here.
      this._$index.remove(entry.key);
      this._$order[index] = this._$order.pop()!;
      this._$order[index].position = index;
      this._$shifted(this.size);
    }
  }

  /** Inserts an entry before an index, which may be `size`; throws a `DuplicateKeyError` if the key is present. */
  insert(index: number, key: K, value: V): void {
    const operation = 'OrderedDictionary.insert';
    checkIndex(operation, 'index', index, this.size + 1);
    if (this._$claim(operation, index, key, value) !== undefined) throw duplicateKey(operation, key);
  }

  /** Removes the entry at an index. */
  removeAt(index: number): void {
    checkIndex('OrderedDictionary.removeAt', 'index', index, this.size);
    const { key } = this._$order[index];
    if (this._$index.remove(key) === ABSENT) this._$index.refuseLost(key);
    this._$order.splice(index, 1);
    this._$shifted(index);
  }

  /** Gives back the room that is not in use. */
  trimExcess(): void {
    this._$index.compact(true);
    this._$order = this._$order.slice();
  }

  keys(): CollectionIterator<K> {
    return new PositionIterator(
      this,
      () => this._$version,
      (index) => this._$order[index].key,
    );
  }

  values(): CollectionIterator<V> {
    return new PositionIterator(
      this,
      () => this._$version,
      (index) => this._$order[index].value,
    );
  }

  [Symbol.iterator](): CollectionIterator<[K, V]> {
    return new PositionIterator(
      this,
      () => this._$version,
      (index) => this.getAt(index),
    );
  }

  private _$find(operation: string, key: K): Entry<K, V> | undefined {
    checkKey(operation, key);
    const id = this._$index.find(key);
    return id === ABSENT ? undefined : this._$index.values![id];
  }

  /** Adds an entry at a position, or gives the one that already has the key. */
  private _$claim(operation: string, position: number, key: K, value: V): Entry<K, V> | undefined {
    checkKey(operation, key);
    const { _$index: index, _$order: order } = this;
    const size = index.size;
    const id = index.add(key);
    if (index.size === size) return index.values![id];
    const entry = { key, value, position };
    index.values![id] = entry;
    if (position === order.length) order.push(entry);
    else order.splice(position, 0, entry);
    this._$shifted(position);
    return undefined;
  }

  private _$shifted(position: number): void {
    if (position < this._$numbered) this._$numbered = position;
    this._$version++;
  }

  private _$positionOf(entry: Entry<K, V>): number {
    const order = this._$order;
    while (order[entry.position] !== entry) order[this._$numbered].position = this._$numbered++;
    return entry.position;
  }
}

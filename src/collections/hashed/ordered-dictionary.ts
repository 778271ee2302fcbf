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
  version = 0;
  private readonly index: KeyIndex<K, Entry<K, V>>;
  private order: Entry<K, V>[] = [];
  /** The entries before this position know theirs. The rest are renumbered only when one of them is asked. */
  private numbered = 0;

  /** Throws a `DuplicateKeyError` if two keys are equal. */
  constructor(entries?: Iterable<readonly [K, V]>, comparer?: EqualityComparer<K>);
  constructor(comparer: EqualityComparer<NoInfer<K>>);
  constructor(entries?: Iterable<readonly [K, V]> | EqualityComparer<K>, lastComparer?: EqualityComparer<K>) {
    super();
    const [items, comparer] = readArguments('OrderedDictionary', entries, lastComparer);
    this.comparer = comparer;
    this.index = createIndex('OrderedDictionary', this.comparer);
    this.addEach('OrderedDictionary', items);
  }

  get size(): number {
    return this.order.length;
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'OrderedDictionary', ['comparer', 'version', 'index', 'order', 'numbered']);
  }

  get(key: K): V | undefined {
    return this.find('OrderedDictionary.get', key)?.value;
  }

  set(key: K, value: V): this {
    const present = this.claim('OrderedDictionary.set', this.order.length, key, value);
    if (present !== undefined) present.value = value;
    return this;
  }

  tryAdd(key: K, value: V): boolean {
    return this.claim('OrderedDictionary.add', this.order.length, key, value) === undefined;
  }

  has(key: K): boolean {
    return this.find('OrderedDictionary.has', key) !== undefined;
  }

  delete(key: K): boolean {
    const entry = this.find('OrderedDictionary.delete', key);
    if (entry !== undefined) this.removeAt(this.positionOf(entry));
    return entry !== undefined;
  }

  clear(): void {
    this.index.clear();
    this.order = [];
    this.shifted(0);
  }

  /** The index of a key, or -1. */
  indexOf(key: K): number {
    const entry = this.find('OrderedDictionary.indexOf', key);
    return entry === undefined ? -1 : this.positionOf(entry);
  }

  /** The entry at an index; throws a `RangeError` outside `0 … size - 1`. */
  getAt(index: number): [K, V] {
    checkIndex('OrderedDictionary.getAt', 'index', index, this.size);
    const { key, value } = this.order[index];
    return [key, value];
  }

  /** Replaces the value at an index, or the whole entry; throws a `DuplicateKeyError` if the key is at another. */
  setAt(index: number, value: V): void;
  setAt(index: number, key: K, value: V): void;
  setAt(index: number, ...rest: [V] | [K, V]): void {
    const operation = 'OrderedDictionary.setAt';
    checkIndex(operation, 'index', index, this.size);
    const entry = this.order[index];
    if (rest.length !== 2) {
      entry.value = rest[0];
    } else if (this.find(operation, rest[0]) === entry) {
      entry.value = rest[1];
    } else {
      if (this.claim(operation, this.size, rest[0], rest[1]) !== undefined) throw duplicateKey(operation, rest[0]);
      // The new entry is at the end, so the dictionary is consistent even if the comparer throws here.
      this.index.remove(entry.key);
      this.order[index] = this.order.pop()!;
      this.order[index].position = index;
      this.shifted(this.size);
    }
  }

  /** Inserts an entry before an index, which may be `size`; throws a `DuplicateKeyError` if the key is present. */
  insert(index: number, key: K, value: V): void {
    const operation = 'OrderedDictionary.insert';
    checkIndex(operation, 'index', index, this.size + 1);
    if (this.claim(operation, index, key, value) !== undefined) throw duplicateKey(operation, key);
  }

  /** Removes the entry at an index. */
  removeAt(index: number): void {
    checkIndex('OrderedDictionary.removeAt', 'index', index, this.size);
    this.index.remove(this.order[index].key);
    this.order.splice(index, 1);
    this.shifted(index);
  }

  /** Gives back the room that is not in use. */
  trimExcess(): void {
    this.index.compact(true);
    this.order = this.order.slice();
  }

  keys(): CollectionIterator<K> {
    return new PositionIterator(this, this, (index) => this.order[index].key);
  }

  values(): CollectionIterator<V> {
    return new PositionIterator(this, this, (index) => this.order[index].value);
  }

  [Symbol.iterator](): CollectionIterator<[K, V]> {
    return new PositionIterator(this, this, (index) => this.getAt(index));
  }

  private find(operation: string, key: K): Entry<K, V> | undefined {
    checkKey(operation, key);
    const id = this.index.find(key);
    return id === ABSENT ? undefined : this.index.values![id];
  }

  /** Adds an entry at a position, or gives the one that already has the key. */
  private claim(operation: string, position: number, key: K, value: V): Entry<K, V> | undefined {
    checkKey(operation, key);
    const { index, order } = this;
    const size = index.size;
    const id = index.add(key);
    if (index.size === size) return index.values![id];
    const entry = { key, value, position };
    index.values![id] = entry;
    if (position === order.length) order.push(entry);
    else order.splice(position, 0, entry);
    this.shifted(position);
    return undefined;
  }

  private shifted(position: number): void {
    if (position < this.numbered) this.numbered = position;
    this.version++;
  }

  private positionOf(entry: Entry<K, V>): number {
    const order = this.order;
    while (order[entry.position] !== entry) order[this.numbered].position = this.numbered++;
    return entry.position;
  }
}

import { checkIterable } from '../../checks/arguments.js';
import { CONTENTS, type Unordered } from '../../comparers/contents.js';
import { toPlan } from '../../comparers/equality.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { ABSENT, KeyIndex } from '../../engine/keys/key-index.js';
import { checkEntry, checkKey, duplicateKey, isPair, MapCollection } from '../map-collection.js';
import { tagOf } from '../matchers.js';
import {
  type AnyComparerFits,
  bulkItems,
  COLLECTION_USAGE,
  type DefaultComparerOnly,
  ensureCapacity,
  forEachBlock,
  readArguments,
} from './hashed.js';
import { IndexIterator } from './index-iterator.js';

/** What a `Map` returns, under whichever name the user's TypeScript library gives it. */
type MapIteratorOf<T> = ReturnType<ReadonlyMap<T, unknown>['keys']>;

/**
 * A hash map whose keys are compared by value, or by a comparer. It iterates in insertion order, and is
 * assignable to `ReadonlyMap`. It holds its keys without a copy, and refuses one object that is filled again for each.
 *
 * @typeParam C The comparer, for a function that demands a particular one.
 * @example
 * ```ts
 * const seats = new Dictionary<[row: number, letter: string], string>();
 * seats.set([12, 'A'], 'taken');
 * seats.get([12, 'A']); // => 'taken'
 * ```
 */
export class Dictionary<K, V, C extends EqualityComparer<K> = EqualityComparer<K>> extends MapCollection<K, V> {
  /** The comparer that says which keys are equal. */
  readonly comparer: C;
  /** @internal Queries probe it by the block. */
  readonly _$index: KeyIndex<K, V>;

  // Naming the general type of comparer beside `C` lets an inline `EqualityComparer.by` know its rows.
  /** Throws a `DuplicateKeyError` if two of the entries have equal keys. */
  constructor(
    entriesOrComparer:
      | (Iterable<readonly [K, V]> & AnyComparerFits<K, C>)
      | C
      | (NoInfer<EqualityComparer<K>> & AnyComparerFits<K, C>),
  );
  constructor(
    entries?: Iterable<readonly [K, V]> | null,
    comparer?: C | NoInfer<EqualityComparer<K>>,
    ...none: DefaultComparerOnly<K, C>
  );
  constructor(entries: Iterable<readonly [K, V]> | null | undefined, comparer: C);
  constructor(
    entriesOrComparer?: Iterable<readonly [K, V]> | EqualityComparer<K> | null,
    lastComparer?: EqualityComparer<K>,
    _none?: never,
  ) {
    super();
    const [entries, comparer] = readArguments('Dictionary', entriesOrComparer, lastComparer);
    this.comparer = comparer as C;
    this._$index = new KeyIndex<K, V>(toPlan('Dictionary', comparer), COLLECTION_USAGE, true);
    this._$addEach('Dictionary', entries);
  }

  get size(): number {
    return this._$index.size;
  }

  /** What serves this dictionary now. It can change as the dictionary grows; the results do not. */
  get engine(): 'wasm' | 'js' {
    return this._$index.engine;
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'Dictionary');
  }

  /** @internal */
  override [CONTENTS](unordered: Unordered): unknown {
    return unordered(this);
  }

  get(key: K): V | undefined {
    checkKey('Dictionary.get', key);
    const id = this._$index.find(key);
    return id === ABSENT ? undefined : this._$index.values![id];
  }

  /**
   * The value of each key, or `undefined` for one that is absent. For an array of keys and a large dictionary it is
   * faster than calling `get`.
   *
   * @example
   * ```ts
   * new Dictionary([['a', 1]]).getMany(['b', 'a']); // => [undefined, 1]
   * ```
   */
  getMany(keys: Iterable<K>): (V | undefined)[] {
    checkIterable('Dictionary.getMany', 'keys', keys);
    const bulk = bulkItems(keys);
    if (bulk === null) return Array.from(keys, (key) => this.get(key));
    const found = new Array<V | undefined>(bulk.length);
    let count = 0;
    forEachBlock(bulk, (block) => {
      for (const key of block) checkKey('Dictionary.getMany', key);
      const ids = this._$index.idsOf(block, false);
      const values = this._$index.values!;
      for (const id of ids) found[count++] = id === ABSENT ? undefined : values[id];
    });
    return found;
  }

  has(key: K): boolean {
    checkKey('Dictionary.has', key);
    return this._$index.find(key) !== ABSENT;
  }

  set(key: K, value: V): this {
    checkKey('Dictionary.set', key);
    const id = this._$index.add(key);
    this._$index.values![id] = value;
    return this;
  }

  tryAdd(key: K, value: V): boolean {
    checkKey('Dictionary.add', key);
    const index = this._$index;
    const size = index.size;
    const id = index.add(key);
    if (index.size === size) return false;
    index.values![id] = value;
    return true;
  }

  delete(key: K): boolean {
    checkKey('Dictionary.delete', key);
    return this._$index.remove(key) !== ABSENT;
  }

  clear(): void {
    this._$index.clear();
  }

  /**
   * Prepares for this many entries, and returns how many it is prepared for.
   *
   * @example
   * ```ts
   * new Dictionary().ensureCapacity(1000); // => 1000
   * ```
   */
  ensureCapacity(capacity: number): number {
    return ensureCapacity('Dictionary.ensureCapacity', this._$index, capacity);
  }

  /**
   * Gives back the memory of deleted entries and of unused capacity.
   *
   * @example
   * ```ts
   * const cache = new Dictionary([['a', 1], ['b', 2]]);
   * cache.delete('a');
   * cache.trimExcess();
   * [...cache]; // => [['b', 2]]
   * ```
   */
  trimExcess(): void {
    this._$index.compact(true);
  }

  keys(): MapIteratorOf<K> {
    return this._$iterate('keys');
  }

  values(): MapIteratorOf<V> {
    return this._$iterate('values');
  }

  override entries(): MapIteratorOf<[K, V]> {
    return this._$iterate('entries');
  }

  [Symbol.iterator](): MapIteratorOf<[K, V]> {
    return this._$iterate('entries');
  }

  /** @internal Adds up to a block of entries, stopping at a duplicate just as adding them one by one would. */
  _$addBlock(operation: string, keys: readonly K[], values: readonly V[]): void {
    const index = this._$index;
    const size = index.size;
    const valid = keys.findIndex((key) => key === null || key === undefined);
    const ids = index.idsOf(valid < 0 ? keys : keys.slice(0, valid), true, values);
    const added = index.size - size;
    if (added < ids.length) {
      const firstId = index.count - added;
      const duplicate = ids.findIndex((id, i) => id !== firstId + i);
      for (let i = duplicate; i < ids.length; i++) if (ids[i] >= firstId + duplicate) index.remove(keys[i]);
      throw duplicateKey(operation, keys[duplicate]);
    }
    if (valid >= 0) checkKey(operation, keys[valid]);
  }

  /** @internal */
  protected override _$addEach(operation: string, entries: Iterable<readonly [K, V]>): void {
    const bulk = bulkItems(entries);
    if (bulk === null) {
      super._$addEach(operation, entries);
      return;
    }
    this._$index.expect(this.size + bulk.length);
    forEachBlock(bulk, (block) => {
      const faulty = block.findIndex((entry) => !isPair(entry));
      const pairs = faulty < 0 ? block : block.slice(0, faulty);
      this._$addBlock(
        operation,
        pairs.map((entry) => entry[0]),
        pairs.map((entry) => entry[1]),
      );
      if (faulty >= 0) checkEntry(operation, block[faulty]);
    });
  }

  private _$iterate<T>(part: 'keys' | 'values' | 'entries'): MapIteratorOf<T> {
    return new IndexIterator<K, V, T>('Dictionary', this._$index, part) as unknown as MapIteratorOf<T>;
  }
}

import { checkFunction, checkIterable, wrongType } from '../checks/arguments.js';
import { describe } from '../checks/describe.js';
import { DuplicateKeyError, KeyNotFoundError } from '../checks/errors.js';
import { defaultEquals } from '../comparers/default-equality.js';
import { Collection, nameOf } from './collection.js';
import type { CollectionIterator } from './host-iterator.js';

/**
 * What every map from keys to single values offers. A key is never `null` or `undefined`.
 *
 * @example
 * ```ts
 * const tally = (counts: MapCollection<string, number>, word: string) => counts.addOrUpdate(word, 1, (_, n) => n + 1);
 * tally(new Dictionary([['a', 1]]), 'a'); // => 2
 * ```
 */
export abstract class MapCollection<K, V> extends Collection<[K, V]> {
  /** The value of a key, or `undefined` if it is absent. */
  abstract get(key: K): V | undefined;
  /** Adds or overwrites. An equal key that is already there keeps its spelling and its place. */
  abstract set(key: K, value: V): this;
  /** Adds an entry unless the key is there, and returns whether it did. */
  abstract tryAdd(key: K, value: V): boolean;
  /** Whether an equal key is there. */
  abstract has(key: K): boolean;
  /** Removes an entry, and returns whether it was there. */
  abstract delete(key: K): boolean;
  /** Removes all entries. */
  abstract clear(): void;
  abstract override [Symbol.iterator](): CollectionIterator<[K, V]>;
  /** The keys, in iteration order. */
  abstract keys(): CollectionIterator<K>;
  /** The values, in iteration order. */
  abstract values(): CollectionIterator<V>;

  /** The `[key, value]` pairs. */
  entries(): CollectionIterator<[K, V]> {
    return this[Symbol.iterator]();
  }

  /**
   * The value of a key that must be there.
   *
   * @example
   * ```ts
   * new Dictionary([['a', 1]]).getOrThrow('b'); // throws KeyNotFoundError
   * ```
   */
  getOrThrow(key: K): V {
    const value = this.get(key);
    if (value !== undefined || this.has(key)) return value as V;
    throw new KeyNotFoundError(`${this._$operation('getOrThrow')}: the key ${describe(key)} is not present`);
  }

  /**
   * Adds an entry whose key must be new.
   *
   * @example
   * ```ts
   * new Dictionary([['a', 1]]).add('a', 2); // throws DuplicateKeyError
   * ```
   */
  add(key: K, value: V): void {
    if (!this.tryAdd(key, value)) throw duplicateKey(this._$operation('add'), key);
  }

  /**
   * Adds entries whose keys must be new. It stops at a duplicate, and keeps the entries before it.
   *
   * @example
   * ```ts
   * const sizes = new Dictionary<string, number>();
   * sizes.addRange([['s', 1], ['m', 2]]);
   * sizes.size; // => 2
   * ```
   */
  addRange(entries: Iterable<readonly [K, V]>): void {
    this._$addEach(this._$operation('addRange'), entries);
  }

  /**
   * The value of a key, which a factory makes and adds if it is absent. The factory may use the map.
   *
   * @example
   * ```ts
   * const lists = new Dictionary<string, number[]>();
   * lists.getOrAdd('a', () => []).push(1);
   * lists.get('a'); // => [1]
   * ```
   */
  getOrAdd(key: K, factory: (key: K) => V): V {
    if (typeof factory !== 'function') checkFunction(this._$operation('getOrAdd'), 'factory', factory);
    const present = this.get(key);
    if (present !== undefined || this.has(key)) return present as V;
    const value = factory(key);
    return this.tryAdd(key, value) ? value : (this.get(key) as V);
  }

  /**
   * Adds `value` if the key is absent, and otherwise stores what `update(key, current)` returns. Returns the
   * value that is stored.
   *
   * @example
   * ```ts
   * const counts = new Dictionary<string, number>();
   * for (const letter of 'aba') counts.addOrUpdate(letter, 1, (_, count) => count + 1);
   * counts.get('a'); // => 2
   * ```
   */
  addOrUpdate(key: K, value: V, update: (key: K, current: V) => V): V {
    if (typeof update !== 'function') checkFunction(this._$operation('addOrUpdate'), 'update', update);
    if (this.tryAdd(key, value)) return value;
    const updated = update(key, this.get(key) as V);
    this.set(key, updated);
    return updated;
  }

  /**
   * Whether some entry has this value, by default equality. It takes linear time.
   *
   * @example
   * ```ts
   * new Dictionary([['a', [1]]]).containsValue([1]); // => true
   * ```
   */
  containsValue(value: V): boolean {
    for (const candidate of this.values()) if (defaultEquals(candidate, value)) return true;
    return false;
  }

  /** Calls back for each entry, as a `Map` does. */
  forEach(action: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    checkFunction(this._$operation('forEach'), 'action', action);
    for (const [key, value] of this) action.call(thisArg, value, key, this);
  }

  /** @internal */
  protected _$addEach(operation: string, entries: Iterable<readonly [K, V]>): void {
    checkIterable(operation, 'entries', entries);
    for (const entry of entries) {
      checkEntry(operation, entry);
      if (!this.tryAdd(entry[0], entry[1])) throw duplicateKey(operation, entry[0]);
    }
  }

  /** @internal */
  protected _$operation(method: string): string {
    return `${nameOf(this)}.${method}`;
  }

  /** @internal */
  protected override _$preview(entries: [K, V][]): unknown {
    return new Map(entries);
  }
}

export function duplicateKey(operation: string, key: unknown): DuplicateKeyError {
  return new DuplicateKeyError(`${operation}: the key ${describe(key)} is already present`);
}

export function checkKey(operation: string, key: unknown): void {
  if (key === null || key === undefined) throw wrongType(operation, 'key', 'neither null nor undefined', key);
}

export function isPair(entry: unknown): entry is readonly [unknown, unknown] {
  return Array.isArray(entry) && entry.length >= 2;
}

export function checkEntry(operation: string, entry: unknown): void {
  if (!isPair(entry)) throw wrongType(operation, 'each entry', 'a pair, an array of two', entry);
  checkKey(operation, entry[0]);
}

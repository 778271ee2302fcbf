import { checkIterable } from '../checks/arguments.js';
import { describe } from '../checks/describe.js';
import { KeyNotFoundError } from '../checks/errors.js';
import { checkSynchronous } from '../checks/promises.js';
import { splitArguments } from '../collections/checks.js';
import type { CollectionIterator } from '../collections/host-iterator.js';
import { checkKey, MapCollection } from '../collections/map-collection.js';
import { tagOf } from '../collections/matchers.js';
import { CONTENTS, type Unordered } from '../comparers/contents.js';
import { defaultEquals } from '../comparers/default-equality.js';
import { isEqualityComparer, toEqualityComparer, toPlan } from '../comparers/equality.js';
import type { EqualityComparer } from '../comparers/types.js';
import { ADD_ONLY, ADD_OR_SET, SET_IF_WITNESSED } from '../engine/shared/protocol.js';
import type { Region } from '../engine/shared/region.js';
import { SharedTable } from '../engine/shared/shared-table.js';
import { type ComparerRecipe, comparerFrom, recipeOf } from './comparer-recipe.js';
import {
  Attachment,
  attachment,
  type ConcurrentHandle,
  type ConcurrentOptions,
  createRegion,
  handleOf,
} from './handle.js';

const TYPE = 'ConcurrentDictionary';

/**
 * A hash map in shared memory, which any number of threads read and write at once. Keys and values are copied in and
 * out. Each call on one key is atomic, and a reader never waits for a lock.
 *
 * Iteration has no set order and never throws. It gives each key that was there throughout exactly once.
 *
 * @example
 * ```ts
 * const stock = new ConcurrentDictionary([['sku-1', 5]], StringComparer.ordinalIgnoreCase);
 * const inWorker = ConcurrentDictionary.attach(stock.handle);
 * inWorker.addOrUpdate('SKU-1', 1, (_key, count) => count + 1);
 * stock.get('sku-1'); // => 6
 * ```
 */
export class ConcurrentDictionary<K, V> extends MapCollection<K, V> {
  /** What another thread passes to {@link ConcurrentDictionary.attach}. */
  readonly handle: ConcurrentHandle<ConcurrentDictionary<K, V>>;
  /** The comparer that says which keys are equal. */
  readonly comparer: EqualityComparer<K>;
  private readonly _$region: Region;
  private readonly _$table: SharedTable;

  /**
   * The comparer is the default one, `ordinal`, `ordinalIgnoreCase`, or a `tuple` or `record` of those. Throws a
   * `DuplicateKeyError` if two of the entries have equal keys.
   */
  constructor(
    entries?: Iterable<readonly [K, V]> | null,
    comparer?: NoInfer<EqualityComparer<K>> | null,
    options?: ConcurrentOptions,
  );
  constructor(comparer: EqualityComparer<K>);
  constructor(
    first?: Iterable<readonly [K, V]> | EqualityComparer<K> | null,
    second?: EqualityComparer<K> | null,
    options?: ConcurrentOptions,
  ) {
    super();
    const attached = first instanceof Attachment ? (first as Attachment<ComparerRecipe>) : undefined;
    const [entries, comparer] = attached
      ? [[], comparerFrom(attached.details)]
      : splitArguments<readonly [K, V], EqualityComparer<K>>(TYPE, first, second ?? undefined, isEqualityComparer);
    this.comparer = toEqualityComparer(TYPE, comparer);
    const plan = toPlan(TYPE, this.comparer);
    const recipe = recipeOf(TYPE, plan);
    this._$region = attached?.region ?? createRegion(TYPE, options);
    this.handle = handleOf(TYPE, this._$region, recipe);
    this._$table = new SharedTable(this._$region, plan);
    this._$addEach(TYPE, entries);
  }

  /** An untyped handle, as `workerData` is, gives an untyped dictionary. Write `attach<K, V>` to name the types. */
  static attach<Untyped>(
    handle: Untyped & (0 extends 1 & Untyped ? unknown : never),
  ): ConcurrentDictionary<Untyped, Untyped>;
  /** The dictionary that a handle stands for, with its comparer and settings. It takes the same time at any size. */
  static attach<K, V>(handle: ConcurrentHandle<ConcurrentDictionary<K, V>>): ConcurrentDictionary<K, V>;
  static attach<K, V>(handle: ConcurrentHandle<ConcurrentDictionary<K, V>>): ConcurrentDictionary<K, V> {
    return new ConcurrentDictionary<K, V>(attachment(TYPE, handle));
  }

  get size(): number {
    return this._$region.count;
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, TYPE, ['handle', 'comparer']);
  }

  /** @internal */
  override [CONTENTS](unordered: Unordered): unknown {
    return unordered(this);
  }

  /** A copy of the value of a key, or `undefined` if it is absent. */
  get(key: K): V | undefined {
    const operation = 'ConcurrentDictionary.get';
    checkKey(operation, key);
    return this._$table.get(operation, key) as V | undefined;
  }

  /**
   * The value of each key, or `undefined` for one that is absent. It is faster than calling `get`. Each value is read
   * atomically, but not all at the same moment.
   *
   * @example
   * ```ts
   * new ConcurrentDictionary([['a', 1]]).getMany(['b', 'a']); // => [undefined, 1]
   * ```
   */
  getMany(keys: Iterable<K>): (V | undefined)[] {
    const operation = 'ConcurrentDictionary.getMany';
    checkIterable(operation, 'keys', keys);
    if (!Array.isArray(keys) && !ArrayBuffer.isView(keys)) return Array.from(keys, (key) => this.get(key));
    const list = keys as readonly K[];
    for (let i = 0; i < list.length; i++) checkKey(operation, list[i]);
    return this._$table.getMany(operation, list) as (V | undefined)[];
  }

  /** @internal For `joinTo`, which could not tell an absent key by `get` and then `has` while others write. */
  _$valuesOr(keys: readonly K[], absent: unknown): unknown[] {
    return this._$table.getMany('joinTo', keys, absent);
  }

  override getOrThrow(key: K): V {
    const operation = 'ConcurrentDictionary.getOrThrow';
    checkKey(operation, key);
    const seen = this._$table.sight(operation, key);
    if (seen === undefined) throw new KeyNotFoundError(`${operation}: the key ${describe(key)} is not present`);
    return seen.value as V;
  }

  has(key: K): boolean {
    const operation = 'ConcurrentDictionary.has';
    checkKey(operation, key);
    return this._$table.has(operation, key);
  }

  /** Adds or overwrites. An equal key that is already there keeps its spelling. */
  set(key: K, value: V): this {
    const operation = 'ConcurrentDictionary.set';
    checkKey(operation, key);
    this._$table.put(operation, ADD_OR_SET, key, value);
    return this;
  }

  /** Adds an entry unless the key is there, and returns whether it did. Of threads that race for a key, one wins. */
  tryAdd(key: K, value: V): boolean {
    const operation = 'ConcurrentDictionary.tryAdd';
    checkKey(operation, key);
    return this._$table.put(operation, ADD_ONLY, key, value);
  }

  /**
   * Stores `value` if the key's present value equals `expected` by default equality, and returns whether it did.
   *
   * @example
   * ```ts
   * const jobs = new ConcurrentDictionary([[7, 'waiting']]);
   * jobs.tryUpdate(7, 'running', 'waiting'); // => true
   * jobs.tryUpdate(7, 'running', 'waiting'); // => false
   * ```
   */
  tryUpdate(key: K, value: V, expected: V): boolean {
    const operation = 'ConcurrentDictionary.tryUpdate';
    checkKey(operation, key);
    for (;;) {
      const seen = this._$table.sight(operation, key);
      if (seen === undefined || !defaultEquals(seen.value, expected)) return false;
      if (this._$table.put(operation, SET_IF_WITNESSED, key, value, seen)) return true;
    }
  }

  /**
   * The value of a key. If it is absent, adds `value`, or what that returns if it is a function. The function runs
   * outside any lock, so several threads may run theirs; all of them get the one value that was added.
   *
   * @example
   * ```ts
   * const lengths = new ConcurrentDictionary<string, number>();
   * lengths.getOrAdd('four', (word) => word.length); // => 4
   * lengths.getOrAdd('four', 0); // => 4
   * ```
   */
  override getOrAdd(key: K, value: V | ((key: K) => V)): V {
    const operation = 'ConcurrentDictionary.getOrAdd';
    checkKey(operation, key);
    for (;;) {
      const seen = this._$table.sight(operation, key);
      if (seen !== undefined) return seen.value as V;
      const made = valueFor(operation, key, value);
      if (this._$table.put(operation, ADD_ONLY, key, made)) return made;
    }
  }

  /**
   * Adds `value`, or what that returns if it is a function, if the key is absent. Otherwise stores what
   * `update(key, current)` returns. Returns the value that it stored. No update is lost: the functions run outside
   * any lock, and run again if the entry has changed meanwhile.
   *
   * @example
   * ```ts
   * const counts = new ConcurrentDictionary<string, number>();
   * for (const letter of 'aba') counts.addOrUpdate(letter, 1, (_key, count) => count + 1);
   * counts.get('a'); // => 2
   * ```
   */
  override addOrUpdate(key: K, value: V | ((key: K) => V), update: (key: K, current: V) => V): V {
    const operation = 'ConcurrentDictionary.addOrUpdate';
    checkKey(operation, key);
    checkSynchronous(operation, 'update', update);
    for (;;) {
      const seen = this._$table.sight(operation, key);
      const made = seen === undefined ? valueFor(operation, key, value) : update(key, seen.value as V);
      if (this._$table.put(operation, seen === undefined ? ADD_ONLY : SET_IF_WITNESSED, key, made, seen)) return made;
    }
  }

  delete(key: K): boolean {
    const operation = 'ConcurrentDictionary.delete';
    checkKey(operation, key);
    return this._$table.delete(operation, key);
  }

  /**
   * Removes an entry and gives its value, or `undefined` if the key is absent.
   *
   * @example
   * ```ts
   * new ConcurrentDictionary([['a', 1]]).tryRemove('a'); // => 1
   * ```
   */
  tryRemove(key: K): V | undefined {
    const operation = 'ConcurrentDictionary.tryRemove';
    checkKey(operation, key);
    return this._$table.take(operation, key) as V | undefined;
  }

  /** Removes all entries. One that another thread adds meanwhile may stay. */
  clear(): void {
    this._$table.clear('ConcurrentDictionary.clear');
  }

  *keys(): CollectionIterator<K> {
    for (const [key] of this) yield key;
  }

  *values(): CollectionIterator<V> {
    for (const [, value] of this) yield value;
  }

  *[Symbol.iterator](): CollectionIterator<[K, V]> {
    for (const batch of this._$table.batches('ConcurrentDictionary.entries')) {
      for (let i = 0; i < batch.length; i += 2) yield [batch[i] as K, batch[i + 1] as V];
    }
  }
}

/** A function cannot be a value, so it is a factory. */
function valueFor<K, V>(operation: string, key: K, value: V | ((key: K) => V)): V {
  if (typeof value !== 'function') return value;
  checkSynchronous(operation, 'the factory', value);
  return (value as (key: K) => V)(key);
}

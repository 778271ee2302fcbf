import { isIterable, wrongType } from '../../checks/arguments.js';
import { CONTENTS, type Unordered } from '../../comparers/contents.js';
import { isEqualityComparer, toEqualityComparer, toPlan } from '../../comparers/equality.js';
import { HashWatch } from '../../comparers/key-watch.js';
import type { Plan } from '../../comparers/plan.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { ABSENT, type KeyIndex } from '../../engine/keys/key-index.js';
import { changedByCallback, snapshot, splitArguments } from '../checks.js';
import { Collection } from '../collection.js';
import type { CollectionIterator } from '../host-iterator.js';
import { GuardedIterator } from '../iterator.js';
import { checkEntry, checkKey } from '../map-collection.js';
import { tagOf } from '../matchers.js';
import { createIndex, findOrAdd, walkIndex } from './owned-index.js';
import { addToSet, deleteFromGroup, groupHas, groupSize, groupValues, type ValueGroup } from './value-groups.js';

/**
 * How a `MultiDictionary` treats its keys and values.
 *
 * @example
 * ```ts
 * const options: MultiDictionaryOptions<number, string> = { unique: true, valueComparer: StringComparer.ordinalIgnoreCase };
 * new MultiDictionary([[1, 'red'], [1, 'RED']], options).get(1); // => ['red']
 * ```
 */
export interface MultiDictionaryOptions<K, V> {
  /** Says which keys are the same. */
  readonly comparer?: EqualityComparer<K>;
  /** Says which values are the same. */
  readonly valueComparer?: EqualityComparer<V>;
  /** Whether each key's values are a set, not a list. The default is `false`. */
  readonly unique?: boolean;
}

type Settings<K, V> = EqualityComparer<K> | MultiDictionaryOptions<K, V>;

/**
 * A mutable map from each key to one or more values: a list, or with `{ unique: true }` a set. A key goes when its
 * last value does. `size` and iteration cover the `[key, value]` pairs, grouped by key in order of arrival.
 *
 * @example
 * ```ts
 * const tags = new MultiDictionary([['post', 'js'], ['page', 'css']]);
 * tags.add('post', 'wasm');
 * tags.get('post'); // => ['js', 'wasm']
 * tags.delete('page', 'css');
 * [tags.size, tags.keyCount]; // => [2, 1]
 * ```
 */
export class MultiDictionary<K, V> extends Collection<[K, V]> {
  /** Says which keys are the same. */
  readonly comparer: EqualityComparer<K>;
  /** @internal */
  _$version = 0;
  private _$pairs = 0;
  /** How many calls are running that may call a comparer, which must not change the dictionary under them. */
  private _$busy = 0;
  private readonly _$index: KeyIndex<K, ValueGroup<V>>;
  private readonly _$valuePlan: Plan;
  private readonly _$unique: boolean;
  /** The values of a set are keys too, and a small set has no index to watch them. */
  private readonly _$valueWatch: HashWatch;

  constructor(entries?: Iterable<readonly [K, V]>, comparer?: EqualityComparer<K> | MultiDictionaryOptions<K, V>);
  constructor(comparer: NoInfer<EqualityComparer<K> | MultiDictionaryOptions<K, V>>);
  constructor(first?: Iterable<readonly [K, V]> | Settings<K, V>, last?: Settings<K, V>) {
    super();
    const [entries, settings] = splitArguments('MultiDictionary', first, last, isSettings);
    const options = toOptions(settings);
    this.comparer = toEqualityComparer('MultiDictionary', options.comparer);
    this._$index = createIndex('MultiDictionary', this.comparer);
    this._$valuePlan = toPlan('MultiDictionary', options.valueComparer, 'valueComparer');
    this._$valueWatch = new HashWatch(this._$valuePlan);
    this._$unique = options.unique === true;
    for (const entry of entries) {
      checkEntry('MultiDictionary', entry);
      this.add(entry[0], entry[1]);
    }
  }

  /** The number of `[key, value]` pairs. */
  get size(): number {
    return this._$pairs;
  }

  /** The number of keys. */
  get keyCount(): number {
    return this._$index.size;
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'MultiDictionary');
  }

  /** @internal */
  override [CONTENTS](unordered: Unordered): unknown {
    return unordered(Array.from(this.groups(), ([key, values]) => [key, this._$unique ? unordered(values) : values]));
  }

  /** The values of a key, in a new array; empty if the key is absent. */
  get(key: K): V[] {
    const group = this._$find('MultiDictionary.get', key);
    return group === undefined ? [] : groupValues(group);
  }

  /** @internal What `joinTo` asks for. A key's values are copied once, however often it comes. */
  _$rowsFor(keys: readonly K[], ids: Int32Array): { grouped: V[]; starts: number[] } {
    const grouped: V[] = [];
    const starts = [0];
    const copied = new Map<number, number>();
    for (let i = 0; i < ids.length; i++) {
      if (ids[i] === ABSENT) continue;
      const key = keys[ids[i]];
      const found = this._$index.find(key);
      let id = copied.get(found);
      if (id === undefined) {
        // A subclass may have a `get` of its own.
        for (const value of this.get(key)) grouped.push(value);
        id = grouped.length === starts.at(-1) ? ABSENT : starts.push(grouped.length) - 2;
        if (found !== ABSENT) copied.set(found, id);
      }
      ids[i] = id;
    }
    return { grouped, starts };
  }

  /** The number of values of a key. */
  countOf(key: K): number {
    return groupSize(this._$find('MultiDictionary.countOf', key) ?? []);
  }

  /** Whether a key is present, or a key with a value. */
  has(key: K): boolean;
  has(key: K, value: V): boolean;
  has(key: K, ...value: V[]): boolean {
    const group = this._$find('MultiDictionary.has', key);
    this._$valueWatch.meet(value[0]);
    if (group === undefined || value.length === 0) return group !== undefined;
    return this._$guarded(() => groupHas(group, value[0], this._$valuePlan));
  }

  /** Adds a value to a key. Returns `false` only if values are unique and the key has this one. */
  add(key: K, value: V): boolean {
    checkKey('MultiDictionary.add', key);
    if (this._$busy > 0) throw changedByCallback('MultiDictionary');
    if (!this._$unique) this._$append(key, value);
    else if (!this._$addUnique(key, value)) return false;
    this._$pairs++;
    this._$version++;
    return true;
  }

  /** Adds values to a key. */
  addRange(key: K, values: Iterable<V>): void {
    checkKey('MultiDictionary.addRange', key);
    const watch = this._$unique ? new HashWatch(this._$valuePlan) : undefined;
    for (const value of snapshot('MultiDictionary.addRange', 'values', values, watch)) this.add(key, value);
  }

  /** Removes a key with all its values, or only its first equal value. Tells whether anything was removed. */
  delete(key: K): boolean;
  delete(key: K, value: V): boolean;
  delete(key: K, ...value: V[]): boolean {
    if (this._$busy > 0) throw changedByCallback('MultiDictionary');
    const removed = this._$guarded(() => this._$remove(key, value));
    if (removed === 0) return false;
    this._$valueWatch.release();
    this._$pairs -= removed;
    this._$version++;
    return true;
  }

  /** Removes every key. */
  clear(): void {
    if (this._$busy > 0) throw changedByCallback('MultiDictionary');
    this._$index.clear();
    this._$valueWatch.release();
    this._$pairs = 0;
    this._$version++;
  }

  /** Each key once. */
  keys(): CollectionIterator<K> {
    return new GuardedIterator(
      this,
      walkIndex(this._$index, (key) => key),
    );
  }

  /** The values of all keys. */
  values(): CollectionIterator<V> {
    return new GuardedIterator(
      this,
      this._$walk((_, value) => value),
    );
  }

  /** The `[key, value]` pairs. */
  entries(): CollectionIterator<[K, V]> {
    return new GuardedIterator(
      this,
      this._$walk<[K, V]>((key, value) => [key, value]),
    );
  }

  /** Each key with its values, as `get` gives them. */
  groups(): CollectionIterator<[K, V[]]> {
    const read = (key: K, id: number): [K, V[]] => [key, groupValues(this._$index.values![id])];
    return new GuardedIterator(this, walkIndex(this._$index, read));
  }

  [Symbol.iterator](): CollectionIterator<[K, V]> {
    return this.entries();
  }

  /** @internal */
  protected override _$preview(pairs: [K, V][]): unknown {
    const groups = new Map<K, V[]>();
    for (const [key, value] of pairs) groups.get(key)?.push(value) ?? groups.set(key, [value]);
    return groups;
  }

  private _$find(operation: string, key: K): ValueGroup<V> | undefined {
    checkKey(operation, key);
    const id = this._$index.find(key);
    return id === ABSENT ? undefined : this._$index.values![id];
  }

  private _$append(key: K, value: V): void {
    const index = this._$index;
    const keyCount = index.size;
    const id = findOrAdd(index, key);
    if (index.size > keyCount) index.values![id] = [value];
    else (index.values![id] as V[]).push(value);
  }

  private _$addUnique(key: K, value: V): boolean {
    const { _$index: index, _$valuePlan: valuePlan } = this;
    this._$busy++;
    try {
      // A value that cannot be hashed is refused now, not when its set outgrows scanning.
      if (typeof value === 'object' || valuePlan.kind !== 'default') valuePlan.hash(value);
      this._$valueWatch.meet(value);
      const id = index.find(key);
      if (id === ABSENT) this._$append(key, value);
      else if (groupHas(index.values![id], value, valuePlan)) return false;
      else index.values![id] = addToSet(index.values![id], value, valuePlan);
      this._$valueWatch.hold(value);
      return true;
    } finally {
      this._$busy--;
    }
  }

  /** Tells how many pairs it removed. */
  private _$remove(key: K, value: V[]): number {
    const group = this._$find('MultiDictionary.delete', key);
    if (group === undefined) return 0;
    if (value.length > 0) {
      if (groupSize(group) > 1) return Number(deleteFromGroup(group, value[0], this._$valuePlan));
      if (!groupHas(group, value[0], this._$valuePlan)) return 0;
    }
    this._$index.remove(key);
    return groupSize(group);
  }

  private _$guarded<R>(action: () => R): R {
    this._$busy++;
    try {
      return action();
    } finally {
      this._$busy--;
    }
  }

  private *_$walk<T>(read: (key: K, value: V) => T): Generator<T> {
    for (const id of walkIndex(this._$index, (_, id) => id)) {
      for (const value of groupValues(this._$index.values![id])) yield read(this._$index.keys[id] as K, value);
    }
  }
}

function isSettings(value: unknown): boolean {
  if (isEqualityComparer(value)) return true;
  if (typeof value !== 'object' || value === null || isIterable(value)) return false;
  return Object.keys(value).every((name) => ['comparer', 'valueComparer', 'unique'].includes(name));
}

function toOptions<K, V>(settings: Settings<K, V> | undefined): MultiDictionaryOptions<K, V> {
  if (settings === undefined || settings === null) return {};
  if (isEqualityComparer(settings)) return { comparer: settings };
  if (!isSettings(settings)) {
    throw wrongType(
      'MultiDictionary',
      'comparer',
      'an equality comparer or { comparer, valueComparer, unique }',
      settings,
    );
  }
  const options = settings as MultiDictionaryOptions<K, V>;
  if (options.unique !== undefined && typeof options.unique !== 'boolean') {
    throw wrongType('MultiDictionary', 'unique', 'a boolean', options.unique);
  }
  return options;
}

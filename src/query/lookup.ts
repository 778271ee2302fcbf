import { Collection } from '../collections/collection.js';
import type { CollectionIterator } from '../collections/host-iterator.js';
import { tagOf } from '../collections/matchers.js';
import { CONTENTS, type Unordered } from '../comparers/contents.js';
import { ABSENT } from '../engine/keys/key-index.js';
import type { Enumerable, Grouping } from './enumerable.js';
import { GroupCollector } from './groups.js';
import type { Query } from './pipeline.js';

type MakeGrouping<K, T> = (key: K, elements: Query<T>) => Grouping<K, T>;

/**
 * An immutable map from each key to its elements, made by `toLookup`. It iterates its groupings in order of
 * first appearance. `null` and `undefined` are keys like any other.
 *
 * @example
 * ```ts
 * const byLength = from(['a', 'bb', 'c']).toLookup((word) => word.length);
 * byLength.get(1).toArray(); // => ['a', 'c']
 * byLength.get(9).toArray(); // => []
 * [...byLength.keys()]; // => [1, 2]
 * ```
 */
export class Lookup<K, T> extends Collection<Grouping<K, T>> {
  /** @internal Untyped, so that a lookup stays covariant in its elements. */
  readonly _$groups: GroupCollector<unknown, unknown>;
  private readonly _$makeGrouping: MakeGrouping<unknown, unknown>;

  /** Use `toLookup`. */
  private constructor(groups: object, makeGrouping: unknown) {
    super();
    if (!(groups instanceof GroupCollector)) throw new TypeError('Lookup: make one with from(source).toLookup(key)');
    this._$groups = groups as GroupCollector<unknown, unknown>;
    this._$makeGrouping = makeGrouping as MakeGrouping<unknown, unknown>;
  }

  /** @internal */
  static of<K, T>(groups: object, makeGrouping: unknown): Lookup<K, T> {
    return new Lookup(groups, makeGrouping);
  }

  /** The number of keys. */
  get size(): number {
    return this._$groups.index.count;
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'Lookup');
  }

  /** The elements of a key, in source order; none if it is absent. */
  get(key: K): Enumerable<T> {
    const id = this._$groups.index.find(key);
    return this._$grouping(id, id === ABSENT ? key : this._$groups.index.keys[id]);
  }

  /** Whether some element has this key. */
  has(key: K): boolean {
    return this._$groups.index.find(key) !== ABSENT;
  }

  /** Each key once, in order of first appearance. */
  *keys(): CollectionIterator<K> {
    for (let id = 0; id < this.size; id++) yield this._$groups.index.keys[id] as K;
  }

  /** The elements of each key, as a grouping. */
  values(): CollectionIterator<Grouping<K, T>> {
    return this[Symbol.iterator]();
  }

  /** The `[key, grouping]` pairs, which `new Map` takes. */
  *entries(): CollectionIterator<[K, Grouping<K, T>]> {
    for (const grouping of this) yield [grouping.key, grouping];
  }

  *[Symbol.iterator](): CollectionIterator<Grouping<K, T>> {
    for (let id = 0; id < this.size; id++) yield this._$grouping(id, this._$groups.index.keys[id]);
  }

  /** @internal */
  override [CONTENTS](unordered: Unordered): unknown {
    return unordered(Array.from(this, (grouping) => [grouping.key, grouping.toArray()]));
  }

  /** @internal */
  protected override _$preview(groupings: Grouping<K, T>[]): unknown {
    return new Map(groupings.map((grouping) => [grouping.key, grouping.toArray()]));
  }

  private _$grouping(id: number, key: unknown): Grouping<K, T> {
    return this._$makeGrouping(key, this._$groups.group(id)) as Grouping<K, T>;
  }
}

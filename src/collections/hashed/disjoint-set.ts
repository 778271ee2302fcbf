import { CONTENTS, type Unordered } from '../../comparers/contents.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { ABSENT, type KeyIndex } from '../../engine/keys/key-index.js';
import { Collection } from '../collection.js';
import type { CollectionIterator } from '../host-iterator.js';
import { PositionIterator } from '../iterator.js';
import { tagOf } from '../matchers.js';
import { readArguments } from './hashed.js';
import { createIndex } from './owned-index.js';

/**
 * Items partitioned into groups that can be merged (union-find), in nearly constant time. Iteration yields the
 * items in order of arrival; `groups()` and `console.log` show the partition.
 *
 * @example
 * ```ts
 * const accounts = new DisjointSet(['a', 'b', 'c']);
 * accounts.union('a', 'c');
 * accounts.connected('c', 'a'); // => true
 * accounts.groups(); // => [['a', 'c'], ['b']]
 * ```
 */
export class DisjointSet<T> extends Collection<T> {
  /** Says which items are the same. */
  readonly comparer: EqualityComparer<T>;
  /** Under each id, its parent's id; or for a root, minus the size of its group. No key is ever removed. */
  private readonly _$index: KeyIndex<T, number>;
  private _$merges = 0;

  /** Each item starts in a group of its own. */
  constructor(items?: Iterable<T>, comparer?: EqualityComparer<T>);
  constructor(comparer: EqualityComparer<NoInfer<T>>);
  constructor(itemsOrComparer?: Iterable<T> | EqualityComparer<T>, lastComparer?: EqualityComparer<T>) {
    super();
    const [items, comparer] = readArguments('DisjointSet', itemsOrComparer, lastComparer);
    this.comparer = comparer;
    this._$index = createIndex('DisjointSet', this.comparer);
    if (Array.isArray(items)) this._$index.expect(items.length);
    for (const item of items) this._$enrol(item);
  }

  get size(): number {
    return this._$index.size;
  }

  /** The number of groups. */
  get groupCount(): number {
    return this._$index.size - this._$merges;
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'DisjointSet');
  }

  /** @internal */
  override [CONTENTS](unordered: Unordered): unknown {
    return unordered(this.groups().map((group) => unordered(group)));
  }

  /** Adds an item in a group of its own, and tells whether it was new. */
  add(item: T): boolean {
    const size = this.size;
    return this._$enrol(item) === size;
  }

  /** Whether an equal item is present. */
  has(item: T): boolean {
    return this._$index.find(item) !== ABSENT;
  }

  /** Merges the groups of two items, adding either if it is absent. Tells whether they were apart. */
  union(a: T, b: T): boolean {
    // Looking `b` up first means that a bad key is refused before `a` is added.
    const knownB = this._$index.find(b);
    const rootA = this._$root(this._$enrol(a));
    const rootB = this._$root(knownB === ABSENT ? this._$enrol(b) : knownB);
    if (rootA === rootB) return false;
    const parents = this._$index.values!;
    const larger = parents[rootA] <= parents[rootB] ? rootA : rootB;
    const smaller = rootA + rootB - larger;
    parents[larger] += parents[smaller];
    parents[smaller] = larger;
    this._$merges++;
    return true;
  }

  /** The item that stands for an item's group until its next merge, or `undefined` if the item is absent. */
  find(item: T): T | undefined {
    const root = this._$rootOf(item);
    return root === ABSENT ? undefined : (this._$index.keys[root] as T);
  }

  /** Whether two items are present and in one group. */
  connected(a: T, b: T): boolean {
    const root = this._$rootOf(a);
    return root === this._$rootOf(b) && root !== ABSENT;
  }

  /** The number of items in an item's group, or 0 if it is absent. */
  groupSize(item: T): number {
    const root = this._$rootOf(item);
    return root === ABSENT ? 0 : -this._$index.values![root];
  }

  /** The groups as new arrays. Groups and items come in order of arrival. Linear time. */
  groups(): T[][] {
    return this._$partition(this.size);
  }

  /** Removes every item. */
  clear(): void {
    this._$index.clear();
    this._$index.version++;
    this._$merges = 0;
  }

  [Symbol.iterator](): CollectionIterator<T> {
    return new PositionIterator(
      this,
      () => this._$index.version,
      (id) => this._$index.keys[id] as T,
    );
  }

  /** @internal */
  protected override _$preview(items: T[]): unknown {
    return this._$partition(items.length);
  }

  private _$partition(count: number): T[][] {
    const groups: T[][] = [];
    const groupOfRoot = new Int32Array(this.size).fill(-1);
    for (let id = 0; id < count; id++) {
      const root = this._$root(id);
      const item = this._$index.keys[id] as T;
      if (groupOfRoot[root] < 0) groupOfRoot[root] = groups.push([item]) - 1;
      else groups[groupOfRoot[root]].push(item);
    }
    return groups;
  }

  private _$enrol(item: T): number {
    const index = this._$index;
    const next = index.size;
    const id = index.add(item);
    if (id === next) index.values![id] = -1;
    return id;
  }

  private _$rootOf(item: T): number {
    const id = this._$index.find(item);
    return id === ABSENT ? id : this._$root(id);
  }

  /** Points each node on the way at its grandparent, which shortens the path without recursion or a second pass. */
  private _$root(id: number): number {
    const parents = this._$index.values!;
    let node = id;
    for (let parent = parents[node]; parent >= 0; parent = parents[node]) {
      if (parents[parent] >= 0) parents[node] = parents[parent];
      node = parent;
    }
    return node;
  }
}

import { CONTENTS, type Unordered } from '../../comparers/contents.js';
import { toPlan } from '../../comparers/equality.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { ABSENT, KeyIndex } from '../../engine/keys/key-index.js';
import type { CollectionIterator } from '../host-iterator.js';
import { tagOf } from '../matchers.js';
import { SetCollection } from '../set-collection.js';
import type { SetLike } from '../set-like.js';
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

/**
 * A hash set whose items are compared by value, or by a comparer. It iterates in insertion order, and takes
 * `null` and `undefined` as items. It holds them without a copy, and refuses one object that is filled again for each.
 *
 * @typeParam C The comparer, for a function that demands a particular one.
 * @example
 * ```ts
 * const visited = new HashSet<{ x: number; y: number }>();
 * visited.add({ x: 1, y: 2 });
 * visited.has({ y: 2, x: 1 }); // => true
 * ```
 */
export class HashSet<T, C extends EqualityComparer<T> = EqualityComparer<T>> extends SetCollection<T, HashSet<T, C>> {
  /** The comparer that says which items are equal. */
  readonly comparer: C;
  private readonly _$index: KeyIndex<T>;

  /** Of equal items, the first is kept. */
  constructor(
    itemsOrComparer: (Iterable<T> & AnyComparerFits<T, C>) | C | (NoInfer<EqualityComparer<T>> & AnyComparerFits<T, C>),
  );
  constructor(
    items?: Iterable<T> | null,
    comparer?: C | NoInfer<EqualityComparer<T>>,
    ...none: DefaultComparerOnly<T, C>
  );
  constructor(items: Iterable<T> | null | undefined, comparer: C);
  constructor(
    itemsOrComparer?: Iterable<T> | EqualityComparer<T> | null,
    lastComparer?: EqualityComparer<T>,
    _none?: never,
  ) {
    super();
    const [items, comparer] = readArguments('HashSet', itemsOrComparer, lastComparer);
    this.comparer = comparer as C;
    this._$index = new KeyIndex(toPlan('HashSet', comparer), COLLECTION_USAGE);
    this.unionWith(items);
  }

  get size(): number {
    return this._$index.size;
  }

  /** What serves this set now. It can change as the set grows; the results do not. */
  get engine(): 'wasm' | 'js' {
    return this._$index.engine;
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'HashSet');
  }

  /** @internal */
  override [CONTENTS](unordered: Unordered): unknown {
    return unordered(this);
  }

  add(item: T): boolean {
    const size = this._$index.size;
    this._$index.add(item);
    return this._$index.size > size;
  }

  has(item: T): boolean {
    return this._$index.find(item) !== ABSENT;
  }

  /**
   * The stored item that equals this one, or `undefined`.
   *
   * @example
   * ```ts
   * new HashSet(['Oslo'], StringComparer.ordinalIgnoreCase).getStored('OSLO'); // => 'Oslo'
   * ```
   */
  getStored(item: T): T | undefined {
    const id = this._$index.find(item);
    return id === ABSENT ? undefined : (this._$index.keys[id] as T);
  }

  delete(item: T): boolean {
    return this._$index.remove(item) !== ABSENT;
  }

  clear(): void {
    this._$index.clear();
  }

  override unionWith(other: Iterable<T> | SetLike<T>): void {
    const bulk = bulkItems(other as Iterable<T>);
    if (bulk === null) super.unionWith(other);
    else forEachBlock(bulk, (block) => this._$addBlock(block));
  }

  /**
   * Prepares for this many items, and returns how many it is prepared for.
   *
   * @example
   * ```ts
   * new HashSet().ensureCapacity(1000); // => 1000
   * ```
   */
  ensureCapacity(capacity: number): number {
    return ensureCapacity('HashSet.ensureCapacity', this._$index, capacity);
  }

  /**
   * Gives back the memory of deleted items and of unused capacity.
   *
   * @example
   * ```ts
   * const set = new HashSet([1, 2]);
   * set.delete(1);
   * set.trimExcess();
   * [...set]; // => [2]
   * ```
   */
  trimExcess(): void {
    this._$index.compact(true);
  }

  [Symbol.iterator](): CollectionIterator<T> {
    return new IndexIterator<T, never, T>('HashSet', this._$index, 'keys');
  }

  /** @internal Adds up to a block of items. */
  _$addBlock(items: readonly T[]): void {
    this._$index.idsOf(items, true);
  }

  /** @internal */
  protected _$createEmpty(): HashSet<T> {
    return new HashSet<T>(this.comparer);
  }

  /** @internal */
  protected override _$isPlain(item: T): boolean {
    const { kind } = this._$index.plan;
    return kind === 'reference' || (Object(item) !== item && (kind === 'default' || kind === 'ordinal'));
  }

  /** @internal */
  protected override _$discard(): void {
    this._$index.release();
  }
}

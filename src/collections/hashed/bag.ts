import { CONTENTS, type Unordered } from '../../comparers/contents.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { ABSENT, type KeyIndex } from '../../engine/keys/key-index.js';
import { tagOf } from '../matchers.js';
import { Multiset } from '../multiset.js';
import { readArguments } from './hashed.js';
import { createIndex, findOrAdd, walkIndex } from './owned-index.js';

/**
 * A hashed multiset: a set that counts. Equal items come together, in order of first appearance.
 *
 * @example
 * ```ts
 * const letters = new Bag('banana');
 * letters.countOf('a'); // => 3
 * letters.exceptWith('ban');
 * [...letters.entries()]; // => [['a', 2], ['n', 1]]
 * ```
 */
export class Bag<T> extends Multiset<T> {
  /** Says which items are the same. */
  readonly comparer: EqualityComparer<T>;
  private readonly _$index: KeyIndex<T, number>;

  constructor(items?: Iterable<T>, comparer?: EqualityComparer<T>);
  constructor(comparer: EqualityComparer<NoInfer<T>>);
  constructor(itemsOrComparer?: Iterable<T> | EqualityComparer<T>, lastComparer?: EqualityComparer<T>) {
    super();
    const [items, comparer] = readArguments('Bag', itemsOrComparer, lastComparer);
    this.comparer = comparer;
    this._$index = createIndex('Bag', this.comparer);
    this._$fill(items);
  }

  get distinctSize(): number {
    return this._$index.size;
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'Bag');
  }

  /** @internal */
  override [CONTENTS](unordered: Unordered): unknown {
    return unordered(this.entries());
  }

  countOf(item: T): number {
    const id = this._$index.find(item);
    return id === ABSENT ? 0 : this._$index.values![id];
  }

  /** @internal */
  protected _$increase(item: T, count: number): void {
    const index = this._$index;
    const distinct = index.size;
    const id = findOrAdd(index, item);
    const counts = index.values!;
    counts[id] = index.size > distinct ? count : counts[id] + count;
  }

  /** @internal */
  protected _$decrease(item: T, count: number): number {
    const id = this._$index.find(item);
    if (id === ABSENT) return 0;
    const counts = this._$index.values!;
    const present = counts[id];
    if (present > count) counts[id] = present - count;
    else this._$index.remove(item);
    return Math.min(present, count);
  }

  /** @internal */
  protected _$removeEverything(): void {
    this._$index.clear();
  }

  /** @internal */
  protected _$counts(): IterableIterator<[T, number]> {
    return walkIndex(this._$index, (item, id) => [item, this._$index.values![id]]);
  }

  /** @internal */
  protected _$createEmpty(): Bag<T> {
    return new Bag(undefined, this.comparer);
  }
}

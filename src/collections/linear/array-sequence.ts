import type { EqualityComparer } from '../../comparers/types.js';
import { checkIndex, checkRange } from '../checks.js';
import { nameOf } from '../collection.js';
import type { CollectionIterator } from '../host-iterator.js';
import { CheckedIterator } from '../iterator.js';
import { equalTo, matchesByIdentity, readItems } from './item-equality.js';
import { LinearCollection } from './sequence.js';

/** The reading half of `List` and `ObservableCollection`. */
export abstract class ArraySequence<T> extends LinearCollection<T> {
  /** @internal */
  _$items: T[];

  /** @internal */
  constructor(operation: string, items?: Iterable<T> | EqualityComparer<T>, comparer?: EqualityComparer<T>) {
    const [copy, equality] = readItems(operation, items, comparer);
    super(equality);
    this._$items = copy;
  }

  get size(): number {
    return this._$items.length;
  }

  /** The item at an index; throws a `RangeError` outside `0 … size - 1`. */
  get(index: number): T {
    const items = this._$items;
    if (!(Number.isInteger(index) && index >= 0 && index < items.length)) {
      checkIndex(`${nameOf(this)}.get`, 'index', index, items.length);
    }
    return items[index];
  }

  override contains(item: T): boolean {
    return this.indexOf(item) >= 0;
  }

  /** The index of the first equal item among `count` items from `index` on (by default all), or -1. */
  indexOf(item: T, index = 0, count: number = this.size - index): number {
    const items = this._$items;
    if (index !== 0 || count !== items.length) checkRange(`${nameOf(this)}.indexOf`, index, count, items.length);
    if (index + count === items.length && matchesByIdentity(item, this._$equality)) return items.indexOf(item, index);
    return this._$scan('indexOf', equalTo(item, this._$equality), index, count, 1);
  }

  toArray(): T[] {
    return this._$items.slice();
  }

  [Symbol.iterator](): CollectionIterator<T> {
    return new ArraySequenceIterator(this);
  }
}

class ArraySequenceIterator<T> extends CheckedIterator<T> {
  private position = 0;

  constructor(private readonly owner: ArraySequence<T>) {
    super(owner, owner._$version);
  }

  next(): IteratorResult<T> {
    const items = this.owner._$items;
    const done = this.ends(this.owner._$version, this.position >= items.length);
    return { value: done ? undefined : items[this.position++], done } as IteratorResult<T>;
  }
}

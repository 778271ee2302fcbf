import type { EqualityComparer } from '../../comparers/types.js';
import { checkIndex, emptyCollection } from '../checks.js';
import { tagOf } from '../matchers.js';
import { RingBuffer } from './ring-buffer.js';

/**
 * A double-ended queue: constant time at both ends and by index. The comparer serves `contains`.
 *
 * @example
 * ```ts
 * const deque = new Deque([2]);
 * deque.addFirst(1);
 * deque.addLast(3);
 * deque.removeLast(); // => 3
 * deque.toArray(); // => [1, 2]
 * ```
 */
export class Deque<T> extends RingBuffer<T> {
  constructor(comparer: EqualityComparer<NoInfer<T>>);
  constructor(items?: Iterable<T>, comparer?: EqualityComparer<T>);
  constructor(items?: Iterable<T> | EqualityComparer<T>, comparer?: EqualityComparer<T>) {
    super('Deque', items, comparer);
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'Deque');
  }

  /** Adds an item at the front. */
  addFirst(item: T): void {
    this._$prepend(item);
  }

  /** Adds an item at the back. */
  addLast(item: T): void {
    this._$append(item);
  }

  /** Removes and returns the front item; throws an `InvalidOperationError` if there is none. */
  removeFirst(): T {
    if (this._$count === 0) throw emptyCollection('Deque.removeFirst');
    return this._$takeFirst();
  }

  /** Removes and returns the back item; throws an `InvalidOperationError` if there is none. */
  removeLast(): T {
    if (this._$count === 0) throw emptyCollection('Deque.removeLast');
    return this._$takeLast();
  }

  /** Removes and returns the front item, or gives `undefined`. */
  tryRemoveFirst(): T | undefined {
    return this._$count === 0 ? undefined : this._$takeFirst();
  }

  /** Removes and returns the back item, or gives `undefined`. */
  tryRemoveLast(): T | undefined {
    return this._$count === 0 ? undefined : this._$takeLast();
  }

  /** The front item; throws an `InvalidOperationError` if there is none. */
  peekFirst(): T {
    if (this._$count === 0) throw emptyCollection('Deque.peekFirst');
    return this._$at(0);
  }

  /** The back item; throws an `InvalidOperationError` if there is none. */
  peekLast(): T {
    if (this._$count === 0) throw emptyCollection('Deque.peekLast');
    return this._$at(this._$count - 1);
  }

  /** The front item, or `undefined`. */
  tryPeekFirst(): T | undefined {
    return this._$at(0);
  }

  /** The back item, or `undefined`. */
  tryPeekLast(): T | undefined {
    return this._$at(this._$count - 1);
  }

  /** Replaces the item `index` places from the front; throws a `RangeError` outside `0 … size - 1`. */
  set(index: number, item: T): void {
    checkIndex('Deque.set', 'index', index, this._$count);
    this._$put(index, item);
  }
}

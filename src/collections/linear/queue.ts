import type { EqualityComparer } from '../../comparers/types.js';
import { emptyCollection } from '../checks.js';
import { tagOf } from '../matchers.js';
import { RingBuffer } from './ring-buffer.js';

/**
 * First in, first out. The comparer serves `contains`.
 *
 * @example
 * ```ts
 * const queue = new Queue(['a', 'b']);
 * queue.enqueue('c');
 * queue.dequeue(); // => 'a'
 * queue.toArray(); // => ['b', 'c']
 * ```
 */
export class Queue<T> extends RingBuffer<T> {
  constructor(comparer: EqualityComparer<NoInfer<T>>);
  constructor(items?: Iterable<T>, comparer?: EqualityComparer<T>);
  constructor(items?: Iterable<T> | EqualityComparer<T>, comparer?: EqualityComparer<T>) {
    super('Queue', items, comparer);
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'Queue');
  }

  /** Adds an item at the back. */
  enqueue(item: T): void {
    this._$append(item);
  }

  /** Removes and returns the front item; throws an `InvalidOperationError` if there is none. */
  dequeue(): T {
    if (this._$count === 0) throw emptyCollection('Queue.dequeue');
    return this._$takeFirst();
  }

  /** Removes and returns the front item, or gives `undefined`. */
  tryDequeue(): T | undefined {
    return this._$count === 0 ? undefined : this._$takeFirst();
  }

  /** The front item; throws an `InvalidOperationError` if there is none. */
  peek(): T {
    if (this._$count === 0) throw emptyCollection('Queue.peek');
    return this._$at(0);
  }

  /** The front item, or `undefined`. */
  tryPeek(): T | undefined {
    return this._$at(0);
  }
}

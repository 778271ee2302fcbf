import type { EqualityComparer } from '../../comparers/types.js';
import { emptyCollection } from '../checks.js';
import { tagOf } from '../matchers.js';
import { RingBuffer } from './ring-buffer.js';

/**
 * Last in, first out. The constructor pushes its items in order; iteration, `get` and `toArray` start at the top.
 * The comparer serves `contains`.
 *
 * @example
 * ```ts
 * const stack = new Stack([1, 2]);
 * stack.push(3);
 * stack.toArray(); // => [3, 2, 1]
 * stack.pop(); // => 3
 * new Stack().tryPop(); // => undefined
 * ```
 */
export class Stack<T> extends RingBuffer<T> {
  constructor(comparer: EqualityComparer<NoInfer<T>>);
  constructor(items?: Iterable<T>, comparer?: EqualityComparer<T>);
  constructor(items?: Iterable<T> | EqualityComparer<T>, comparer?: EqualityComparer<T>) {
    super('Stack', items, comparer);
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'Stack');
  }

  /** Puts an item on top. */
  push(item: T): void {
    this._$prepend(item);
  }

  /** Removes and returns the top item; throws an `InvalidOperationError` if there is none. */
  pop(): T {
    if (this._$count === 0) throw emptyCollection('Stack.pop');
    return this._$takeFirst();
  }

  /** Removes and returns the top item, or gives `undefined`. */
  tryPop(): T | undefined {
    return this._$count === 0 ? undefined : this._$takeFirst();
  }

  /** The top item; throws an `InvalidOperationError` if there is none. */
  peek(): T {
    if (this._$count === 0) throw emptyCollection('Stack.peek');
    return this._$at(0);
  }

  /** The top item, or `undefined`. */
  tryPeek(): T | undefined {
    return this._$at(0);
  }

  /** @internal The top is the front of the ring. */
  protected override _$insert(item: T): void {
    this._$prepend(item);
  }
}

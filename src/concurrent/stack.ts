import { checkCount, checkIterable } from '../checks/arguments.js';
import { tagOf } from '../collections/matchers.js';
import { attachment, type ConcurrentHandle, type ConcurrentOptions, handleOf } from './handle.js';
import { openRing, RingCollection } from './ring-collection.js';

const TYPE = 'ConcurrentStack';

/**
 * A last-in, first-out stack in shared memory. Items are copied in and out, and each is taken exactly once.
 *
 * @example
 * ```ts
 * const free = new ConcurrentStack([1, 2]);
 * free.push(3);
 * ConcurrentStack.attach(free.handle).tryPop(); // => 3
 * ```
 */
export class ConcurrentStack<T> extends RingCollection<T> {
  /** What another thread passes to {@link ConcurrentStack.attach}. */
  readonly handle: ConcurrentHandle<ConcurrentStack<T>> = handleOf(TYPE, this._$ring.region);

  constructor(items?: Iterable<T> | null, options?: ConcurrentOptions) {
    super(openRing(TYPE, true, items, options));
  }

  /** The stack that a handle stands for. */
  static attach<T>(handle: ConcurrentHandle<ConcurrentStack<T>>): ConcurrentStack<T> {
    return new ConcurrentStack<T>(attachment(TYPE, handle));
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, TYPE, ['handle']);
  }

  /** Adds an item on top. */
  push(item: T): void {
    this._$ring.add('ConcurrentStack.push', item);
  }

  /** Takes the item on top, or gives `undefined` if there is none. */
  tryPop(): T | undefined {
    return this._$next('ConcurrentStack.tryPop', true);
  }

  /** A copy of the item on top, or `undefined` if there is none. */
  tryPeek(): T | undefined {
    return this._$next('ConcurrentStack.tryPeek', false);
  }

  /** Pushes all of the items in one atomic step, so that the last is on top. If it throws, it has pushed none. */
  pushRange(items: Iterable<T>): void {
    checkIterable('ConcurrentStack.pushRange', 'items', items);
    this._$ring.addAll('ConcurrentStack.pushRange', items);
  }

  /**
   * Takes up to `count` items in one atomic step, the top one first.
   *
   * @example
   * ```ts
   * new ConcurrentStack([1, 2, 3]).tryPopRange(2); // => [3, 2]
   * ```
   */
  tryPopRange(count: number): T[] {
    if (count !== Infinity) checkCount('ConcurrentStack.tryPopRange', 'count', count);
    return this._$ring.read('ConcurrentStack.tryPopRange', count, true) as T[];
  }
}

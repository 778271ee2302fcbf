import { tagOf } from '../collections/matchers.js';
import { attachment, type ConcurrentHandle, type ConcurrentOptions, handleOf } from './handle.js';
import { openRing, RingCollection } from './ring-collection.js';

const TYPE = 'ConcurrentQueue';

/**
 * A first-in, first-out queue in shared memory. Items are copied in and out, and each is taken exactly once.
 *
 * @example
 * ```ts
 * const jobs = new ConcurrentQueue([{ id: 1 }]);
 * jobs.enqueue({ id: 2 });
 * ConcurrentQueue.attach(jobs.handle).tryDequeue(); // => { id: 1 }
 * ```
 */
export class ConcurrentQueue<T> extends RingCollection<T> {
  /** What another thread passes to {@link ConcurrentQueue.attach}. */
  readonly handle: ConcurrentHandle<ConcurrentQueue<T>> = handleOf(TYPE, this._$ring.region);

  constructor(items?: Iterable<T> | null, options?: ConcurrentOptions) {
    super(openRing(TYPE, false, items, options));
  }

  /** The queue that a handle stands for. */
  static attach<T>(handle: ConcurrentHandle<ConcurrentQueue<T>>): ConcurrentQueue<T> {
    return new ConcurrentQueue<T>(attachment(TYPE, handle));
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, TYPE, ['handle']);
  }

  /** Adds an item at the back. */
  enqueue(item: T): void {
    this._$ring.add('ConcurrentQueue.enqueue', item);
  }

  /** Takes the item at the front, or gives `undefined` if there is none. */
  tryDequeue(): T | undefined {
    return this._$next('ConcurrentQueue.tryDequeue', true);
  }

  /** A copy of the item at the front, or `undefined` if there is none. */
  tryPeek(): T | undefined {
    return this._$next('ConcurrentQueue.tryPeek', false);
  }
}

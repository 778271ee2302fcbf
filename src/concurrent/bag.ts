import { tagOf } from '../collections/matchers.js';
import { CONTENTS, type Unordered } from '../comparers/contents.js';
import { attachment, type ConcurrentHandle, type ConcurrentOptions, handleOf } from './handle.js';
import { openRing, RingCollection } from './ring-collection.js';

const TYPE = 'ConcurrentBag';

/**
 * Items in shared memory, in no set order and with repeats. They are copied in and out, and each is taken exactly once.
 *
 * @example
 * ```ts
 * const results = new ConcurrentBag<string>();
 * ConcurrentBag.attach(results.handle).add('done');
 * results.tryTake(); // => 'done'
 * ```
 */
export class ConcurrentBag<T> extends RingCollection<T> {
  /** What another thread passes to {@link ConcurrentBag.attach}. */
  readonly handle: ConcurrentHandle<ConcurrentBag<T>> = handleOf(TYPE, this._$ring.region);

  constructor(items?: Iterable<T> | null, options?: ConcurrentOptions) {
    super(openRing(TYPE, true, items, options));
  }

  /** The bag that a handle stands for. */
  static attach<T>(handle: ConcurrentHandle<ConcurrentBag<T>>): ConcurrentBag<T> {
    return new ConcurrentBag<T>(attachment(TYPE, handle));
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, TYPE, ['handle']);
  }

  /** @internal */
  override [CONTENTS](unordered: Unordered): unknown {
    return unordered(this);
  }

  /** Adds an item. */
  add(item: T): void {
    this._$ring.add('ConcurrentBag.add', item);
  }

  /** Takes some item, or gives `undefined` if there is none. */
  tryTake(): T | undefined {
    return this._$next('ConcurrentBag.tryTake', true);
  }

  /** A copy of some item, or `undefined` if there is none. */
  tryPeek(): T | undefined {
    return this._$next('ConcurrentBag.tryPeek', false);
  }
}

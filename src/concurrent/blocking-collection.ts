import { wrongType } from '../checks/arguments.js';
import { InvalidOperationError } from '../checks/errors.js';
import { tagOf } from '../collections/matchers.js';
import { createRing, NOTHING, SharedRing } from '../engine/shared/shared-ring.js';
import type { Attempt } from '../engine/shared/signal.js';
import { canBlock } from '../engine/shared/waiting.js';
import { dueTurn, signalFor } from './event-loop.js';
import {
  Attachment,
  attachment,
  type ConcurrentHandle,
  type ConcurrentOptions,
  checkLimit,
  checkMilliseconds,
  checkOptions,
  createRegion,
  handleOf,
} from './handle.js';
import { RingCollection } from './ring-collection.js';

const TYPE = 'BlockingCollection';

/** What an attempt to take gives when no item will ever come. */
const END = Symbol();

/**
 * The settings of a {@link BlockingCollection}.
 *
 * @example
 * ```ts
 * const options: BlockingCollectionOptions = { capacity: 100 };
 * new BlockingCollection(options).capacity; // => 100
 * ```
 */
export interface BlockingCollectionOptions extends ConcurrentOptions {
  /** The most items that it holds at once. By default there is no bound but `maxBytes`. */
  readonly capacity?: number | undefined;
}

/**
 * A queue in shared memory whose consumers wait for items, and whose producers wait while it is full. Items are
 * copied in and out. `for await` and `consume()` take them; plain iteration gives a snapshot and takes none.
 *
 * A call that blocks stops its thread's event loop, and throws on a browser's main thread. Each has an async twin.
 *
 * @example
 * ```ts
 * const lines = new BlockingCollection<string>({ capacity: 100 });
 * lines.add('first');
 * lines.completeAdding();
 * [...BlockingCollection.attach(lines.handle).consume()]; // => ['first']
 * ```
 */
export class BlockingCollection<T> extends RingCollection<T> implements AsyncIterable<T> {
  /** What another thread passes to {@link BlockingCollection.attach}. */
  readonly handle: ConcurrentHandle<BlockingCollection<T>>;
  /** The most items that it holds at once, or `Infinity`. */
  readonly capacity: number;
  private readonly _$item = signalFor(this._$ring.region, 'item');
  private readonly _$room = signalFor(this._$ring.region, 'room');

  constructor(options?: BlockingCollectionOptions) {
    const { region, details: capacity } = options instanceof Attachment ? options : create(options);
    super(new SharedRing(region, false));
    this.capacity = capacity;
    this.handle = handleOf(TYPE, region, capacity);
  }

  /** The collection that a handle stands for. */
  static attach<T>(handle: ConcurrentHandle<BlockingCollection<T>>): BlockingCollection<T> {
    return new BlockingCollection<T>(attachment(TYPE, handle));
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, TYPE, ['handle', 'capacity']);
  }

  /** Whether some thread has called `completeAdding`. */
  get isAddingCompleted(): boolean {
    return this._$ring.isAddingCompleted;
  }

  /** Whether adding is completed and all items have been taken. */
  get isCompleted(): boolean {
    return this.isAddingCompleted && this.size === 0;
  }

  /** Says that no more items will come. From then on adding throws an `InvalidOperationError`, also where it waits. */
  completeAdding(): void {
    this._$ring.completeAdding('BlockingCollection.completeAdding');
  }

  /** Adds an item, and blocks while the collection is full. */
  add(item: T): void {
    this._$addWithin('BlockingCollection.add', item, Infinity);
  }

  /**
   * Adds an item if there is room within `timeout` milliseconds, and returns whether it did.
   *
   * @example
   * ```ts
   * const slot = new BlockingCollection<number>({ capacity: 1 });
   * [slot.tryAdd(1), slot.tryAdd(2, 5)]; // => [true, false]
   * ```
   */
  tryAdd(item: T, timeout = 0): boolean {
    return this._$addWithin('BlockingCollection.tryAdd', item, timeout);
  }

  /**
   * Adds a copy of the item as it is now, once there is room. Calls that wait succeed in the order in which they were
   * made. An abort rejects with the signal's reason, and the item is not added.
   */
  async addAsync(item: T, options?: AbortSignal | { readonly signal?: AbortSignal | undefined }): Promise<void> {
    const operation = 'BlockingCollection.addAsync';
    const signal = signalIn(operation, options);
    try {
      await this._$room.wait(this._$adding(operation, item), signal);
    } finally {
      const turn = dueTurn();
      if (turn !== undefined) await turn;
    }
  }

  /** Takes the oldest item, and blocks while there is none. Throws an `InvalidOperationError` once it is completed. */
  take(): T {
    const operation = 'BlockingCollection.take';
    return unlessEnd(operation, this._$takeWithin(operation, Infinity, 'takeAsync'));
  }

  /** Takes the oldest item, or gives `undefined` if none comes within `timeout` milliseconds or it is completed. */
  tryTake(timeout = 0): T | undefined {
    const item = this._$takeWithin('BlockingCollection.tryTake', timeout, 'takeAsync');
    return item === NOTHING || item === END ? undefined : (item as T);
  }

  /**
   * Takes the oldest item once there is one. Rejects with an `InvalidOperationError` once the collection is completed.
   * An abort rejects with the signal's reason, and no item is taken.
   *
   * @example
   * ```ts
   * const signal = AbortSignal.timeout(5);
   * await new BlockingCollection().takeAsync({ signal }).catch((reason) => reason.name); // => 'TimeoutError'
   * ```
   */
  async takeAsync(options?: AbortSignal | { readonly signal?: AbortSignal | undefined }): Promise<T> {
    const operation = 'BlockingCollection.takeAsync';
    try {
      return unlessEnd(operation, await this._$item.wait(this._$taking(operation), signalIn(operation, options)));
    } finally {
      const turn = dueTurn();
      if (turn !== undefined) await turn;
    }
  }

  /** Takes items, blocking for each, until the collection is completed. */
  *consume(): IterableIterator<T> {
    for (;;) {
      const item = this._$takeWithin('BlockingCollection.consume', Infinity, 'for await');
      if (item === END) return;
      yield item as T;
    }
  }

  /** Takes items until the collection is completed. Closing the iterator ends a wait, and loses no item. */
  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    const closed = new AbortController();
    const attempt = this._$taking(TYPE);
    const iterator: AsyncIterableIterator<T> = {
      next: async () => {
        // The turn comes before the taking, since a timer may close the iterator in it.
        const turn = dueTurn();
        if (turn !== undefined) await turn;
        try {
          const item = await this._$item.wait(attempt, closed.signal);
          if (item !== END) return { done: false, value: item as T };
        } catch (error) {
          if (error !== END) throw error;
        }
        return { done: true, value: undefined };
      },
      return: async () => {
        closed.abort(END);
        return { done: true, value: undefined };
      },
      [Symbol.asyncIterator]: () => iterator,
    };
    return iterator;
  }

  private _$adding(operation: string, item: T): Attempt {
    const packed = this._$ring.pack(operation, item);
    return () => this._$ring.addPacked(operation, packed, 1) || NOTHING;
  }

  private _$taking(operation: string): Attempt {
    return () => {
      // Read first: an item may be added, and adding completed, right after a look that found none.
      const completed = this.isAddingCompleted;
      const item = this._$ring.readOne(operation, true);
      return item === NOTHING && completed ? END : item;
    };
  }

  private _$addWithin(operation: string, item: T, timeout: number): boolean {
    checkTimeout(operation, timeout, 'addAsync');
    if (this._$ring.add(operation, item)) return true;
    return timeout > 0 && this._$room.block(this._$adding(operation, item), timeout) !== NOTHING;
  }

  private _$takeWithin(operation: string, timeout: number, twin: string): unknown {
    checkTimeout(operation, timeout, twin);
    return this._$item.block(this._$taking(operation), timeout);
  }
}

function create(options: BlockingCollectionOptions | undefined): Attachment<number> {
  const capacity = options?.capacity ?? Infinity;
  checkLimit(TYPE, 'capacity', capacity);
  const region = createRegion(TYPE, options, 'capacity');
  createRing(region, capacity);
  return new Attachment(region, capacity);
}

/** Throws even when the call would not have had to wait, or the mistake would show only under load. */
function checkTimeout(operation: string, timeout: number, twin: string): void {
  checkMilliseconds(operation, 'timeout', timeout);
  if (timeout === 0 || canBlock()) return;
  throw new InvalidOperationError(`${operation}: this thread may not block, as a browser's main thread. Use ${twin}`);
}

function isSignal(value: unknown): value is AbortSignal {
  const signal = value as Partial<AbortSignal> | null | undefined;
  return typeof signal?.aborted === 'boolean' && typeof signal.addEventListener === 'function';
}

function signalIn(operation: string, options: unknown): AbortSignal | undefined {
  if (options === undefined || isSignal(options)) return options;
  checkOptions(operation, options, ['signal']);
  const { signal } = options as { signal?: unknown };
  if (signal === undefined || isSignal(signal)) return signal;
  throw wrongType(operation, 'signal', 'an AbortSignal', signal);
}

function unlessEnd<T>(operation: string, item: unknown): T {
  if (item === END) throw new InvalidOperationError(`${operation}: the collection is empty, and adding is completed`);
  return item as T;
}

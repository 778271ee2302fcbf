// biome-ignore-all lint/complexity/noArguments: rest parameters would change the signatures
import { checkIterable, wrongType } from '../../checks/arguments.js';
import { checkLength } from '../../checks/capacity.js';
import { defaultCompare } from '../../comparers/order.js';
import { OrderWatch } from '../../comparers/order-watch.js';
import type { Comparer, ComparerLike, EqualityComparer } from '../../comparers/types.js';
import { changedByCallback, emptyCollection, snapshot } from '../checks.js';
import { Collection } from '../collection.js';
import type { CollectionIterator } from '../host-iterator.js';
import { PositionIterator } from '../iterator.js';
import { equalTo, optionalEquality } from '../linear/item-equality.js';
import { tagOf } from '../matchers.js';
import { readOrderArguments } from '../order-arguments.js';
import { ComparerHeap } from './comparer-heap.js';
import type { Heap } from './heap.js';
import { NumberHeap } from './number-heap.js';

/**
 * Elements that leave lowest priority first; equal priorities leave in arrival order. The comparer orders the
 * priorities. Iteration yields `[element, priority]` in the order of leaving, and removes nothing.
 *
 * @example
 * ```ts
 * const jobs = new PriorityQueue([['mail', 2], ['print', 1]]);
 * jobs.enqueue('scan', 1);
 * jobs.dequeue(); // => 'print'
 * jobs.toJSON(); // => [['scan', 1], ['mail', 2]]
 * ```
 */
export class PriorityQueue<E, P = number> extends Collection<[E, P]> {
  /** The order of the priorities. */
  readonly comparer: Comparer<P>;
  /** @internal */
  _$version = 0;
  private _$arrivals = 0;
  /** Whether `heap` is a `NumberHeap`. */
  private _$numeric = false;
  private _$heap!: Heap<E, P>;
  private readonly _$compare: (a: P, b: P) => number;

  /** Takes linear time. */
  constructor(entries?: Iterable<readonly [E, P]>, comparer?: ComparerLike<P>);
  constructor(comparer: ComparerLike<NoInfer<P>>);
  constructor(entriesOrComparer?: Iterable<readonly [E, P]> | ComparerLike<P>, lastComparer?: ComparerLike<P>) {
    super();
    const { items, compare, comparer } = readOrderArguments('PriorityQueue', entriesOrComparer, lastComparer);
    this.comparer = comparer;
    this._$compare = compare;
    this._$build(...unzip('PriorityQueue', items, compare));
  }

  get size(): number {
    return this._$heap.size;
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'PriorityQueue');
  }

  /** The `[element, priority]` pairs in no particular order, which spares the cost of ordering them. */
  get unorderedItems(): Iterable<[E, P]> {
    return {
      [Symbol.iterator]: () =>
        new PositionIterator(
          this,
          () => this._$version,
          (at) => pairAt(this._$heap, at),
        ),
    };
  }

  /** Adds an element. */
  enqueue(element: E, priority: P): void {
    if (priority === undefined) checkHasPriority('enqueue', arguments.length);
    checkLength(this.size + 1);
    this._$heapFor(priority).push(element, priority, this._$arrivals);
    this._$arrivals++;
    this._$version++;
  }

  /** Adds `[element, priority]` pairs, or elements of one priority. Linear time if the queue is empty. */
  enqueueRange(entries: Iterable<readonly [E, P]>): void;
  enqueueRange(elements: Iterable<E>, priority: P): void;
  enqueueRange(items: Iterable<unknown>, ...shared: P[]): void {
    const operation = 'PriorityQueue.enqueueRange';
    const entries = shared.length > 0 ? snapshot(operation, 'elements', items).map((item) => [item, shared[0]]) : items;
    const [elements, priorities] = unzip(operation, entries as Iterable<readonly [E, P]>, this._$compare);
    if (this.size === 0 && elements.length > 0) this._$build(elements, priorities);
    else for (let i = 0; i < elements.length; i++) this.enqueue(elements[i], priorities[i]);
  }

  /** Removes and returns the next element; throws an `InvalidOperationError` if there is none. */
  dequeue(): E {
    const heap = this._$heap;
    if (heap.size === 0) throw emptyCollection('PriorityQueue.dequeue');
    const element = heap.elementAt(0);
    heap.removeAt(0);
    this._$version++;
    return element;
  }

  /** Removes and returns the next element, or gives `undefined`. */
  tryDequeue(): E | undefined {
    return this.size === 0 ? undefined : this.dequeue();
  }

  /** Removes and returns the next `[element, priority]`, or gives `undefined`. */
  tryDequeueEntry(): [E, P] | undefined {
    const entry = this.tryPeekEntry();
    this.tryDequeue();
    return entry;
  }

  /** The next element; throws an `InvalidOperationError` if there is none. */
  peek(): E {
    if (this.size === 0) throw emptyCollection('PriorityQueue.peek');
    return this._$heap.elementAt(0);
  }

  /** The next element, or `undefined`. */
  tryPeek(): E | undefined {
    return this.size === 0 ? undefined : this._$heap.elementAt(0);
  }

  /** The next `[element, priority]`, or `undefined`. */
  tryPeekEntry(): [E, P] | undefined {
    return this.size === 0 ? undefined : pairAt(this._$heap, 0);
  }

  /** `enqueue` and then `dequeue`, in one step. The new element comes straight back if its priority is the lowest. */
  enqueueDequeue(element: E, priority: P): E {
    if (priority === undefined) checkHasPriority('enqueueDequeue', arguments.length);
    if (this.size === 0 || !this._$heapFor(priority).topPrecedes(priority)) return element;
    return this.dequeueEnqueue(element, priority);
  }

  /** `dequeue` and then `enqueue`, in one step; throws an `InvalidOperationError` if the queue is empty. */
  dequeueEnqueue(element: E, priority: P): E {
    if (priority === undefined) checkHasPriority('dequeueEnqueue', arguments.length);
    if (this.size === 0) throw emptyCollection('PriorityQueue.dequeueEnqueue');
    const heap = this._$heapFor(priority);
    const next = heap.elementAt(0);
    heap.replaceTop(element, priority, this._$arrivals);
    this._$arrivals++;
    this._$version++;
    return next;
  }

  /** Removes the equal element that arrived first, and tells whether there was one. Linear time. */
  remove(element: E, comparer?: EqualityComparer<E>): boolean {
    const matches = equalTo(element, optionalEquality('PriorityQueue.remove', comparer));
    const { _$heap: heap, _$version: version } = this;
    let oldest = -1;
    for (let position = 0; position < heap.size; position++) {
      const found = matches(heap.elementAt(position));
      if (this._$version !== version) throw changedByCallback('PriorityQueue.remove');
      if (found && (oldest < 0 || heap.entryAt(position).arrival < heap.entryAt(oldest).arrival)) oldest = position;
    }
    if (oldest < 0) return false;
    heap.removeAt(oldest);
    this._$version++;
    return true;
  }

  /** Removes every element. */
  clear(): void {
    this._$build([], []);
  }

  /** Gives back the room that is not in use. */
  trimExcess(): void {
    this._$heap = this._$heap.clone();
    this._$version++;
  }

  [Symbol.iterator](): CollectionIterator<[E, P]> {
    const rest = this._$heap.clone();
    return new PositionIterator(
      this,
      () => this._$version,
      () => {
        const pair = pairAt(rest, 0);
        rest.removeAt(0);
        return pair;
      },
    );
  }

  private _$build(elements: E[], priorities: P[]): void {
    let numeric = this._$compare === defaultCompare;
    for (let i = 0; numeric && i < priorities.length; i++) numeric = isOrderedNumber(priorities[i]);
    if (numeric) {
      this._$heap = NumberHeap.of(elements, priorities as number[]) as Heap<E, unknown> as Heap<E, P>;
    } else {
      const arrivals = elements.map((_, arrival) => arrival);
      this._$heap = new ComparerHeap(elements, priorities, arrivals, this._$compare, this).heapify();
    }
    this._$numeric = numeric;
    this._$arrivals = elements.length;
    this._$version++;
  }

  /** The heap, after a change to the general kind if the priority needs it. */
  private _$heapFor(priority: P): Heap<E, P> {
    if (this._$numeric && !isOrderedNumber(priority)) this._$generalize(priority);
    return this._$heap;
  }

  private _$generalize(priority: P): void {
    // A priority that cannot be ordered among numbers fails here, before the queue gives up its quick heap.
    if (this.size > 0) this._$compare(this._$heap.entryAt(0).priority, priority);
    const general = new ComparerHeap<E, P>([], [], [], this._$compare, this);
    for (let position = 0; position < this.size; position++) {
      const entry = this._$heap.entryAt(position);
      general.push(entry.element, entry.priority, entry.arrival);
    }
    this._$heap = general;
    this._$numeric = false;
    this._$version++;
  }
}

/** `undefined` is a priority like any other, and the lowest, if it is passed. */
function checkHasPriority(method: string, given: number): void {
  if (given < 2)
    throw new TypeError(`PriorityQueue.${method}: the priority is missing. Write ${method}(element, priority)`);
}

function isOrderedNumber(priority: unknown): boolean {
  return typeof priority === 'number' && !Number.isNaN(priority);
}

function pairAt<E, P>(heap: Heap<E, P>, position: number): [E, P] {
  const { element, priority } = heap.entryAt(position);
  return [element, priority];
}

function unzip<E, P>(
  operation: string,
  entries: Iterable<readonly [E, P]>,
  compare: (a: P, b: P) => number,
): [elements: E[], priorities: P[]] {
  checkIterable(operation, 'entries', entries);
  const pairs = Array.isArray(entries) ? (entries as (readonly [E, P])[]) : copyPairs(entries, new OrderWatch(compare));
  const elements = new Array<E>(pairs.length);
  const priorities = new Array<P>(pairs.length);
  for (let i = 0; i < pairs.length; i++) {
    const pair = pairs[i];
    if (!Array.isArray(pair) || pair.length < 2)
      throw wrongType(operation, 'each entry', 'an [element, priority] pair', pair);
    elements[i] = pair[0];
    priorities[i] = pair[1];
  }
  return [elements, priorities];
}

/** An iterator may reuse its pair, but not the priority in it. */
function copyPairs<T, P>(pairs: Iterable<T>, watch: OrderWatch<P>): T[] {
  return Array.from(pairs, (pair) => {
    if (!Array.isArray(pair)) return pair;
    watch.follow(pair[1]);
    return pair.slice() as T;
  });
}

import type { EqualityComparer } from '../comparers/types.js';
import { checkIndex, emptyCollection } from './checks.js';
import { readItems } from './item-equality.js';
import { CheckedIterator } from './iterator.js';
import { Sequence } from './sequence.js';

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
export class Stack<T> extends Sequence<T> {
  /** @internal Bottom first. */
  items: T[];

  constructor(comparer: EqualityComparer<T>);
  constructor(items?: Iterable<T>, comparer?: EqualityComparer<T>);
  constructor(items?: Iterable<T> | EqualityComparer<T>, comparer?: EqualityComparer<T>) {
    const [copy, equality] = readItems('Stack', items, comparer);
    super(equality);
    this.items = copy;
  }

  get size(): number {
    return this.items.length;
  }

  get [Symbol.toStringTag](): string {
    return 'Stack';
  }

  /** Puts an item on top. */
  push(item: T): void {
    this.items.push(item);
    this.version++;
  }

  /** Removes and returns the top item; throws an `InvalidOperationError` if there is none. */
  pop(): T {
    if (this.items.length === 0) throw emptyCollection('Stack.pop');
    this.version++;
    return this.items.pop() as T;
  }

  /** Removes and returns the top item, or gives `undefined`. */
  tryPop(): T | undefined {
    return this.items.length === 0 ? undefined : this.pop();
  }

  /** The top item; throws an `InvalidOperationError` if there is none. */
  peek(): T {
    const items = this.items;
    if (items.length === 0) throw emptyCollection('Stack.peek');
    return items[items.length - 1];
  }

  /** The top item, or `undefined`. */
  tryPeek(): T | undefined {
    return this.items.length === 0 ? undefined : this.peek();
  }

  /** The item `index` places below the top. */
  get(index: number): T {
    const items = this.items;
    checkIndex('Stack.get', 'index', index, items.length);
    return items[items.length - 1 - index];
  }

  /** Removes every item. */
  clear(): void {
    this.items = [];
    this.version++;
  }

  /** Gives back the room that is not in use. */
  trimExcess(): void {
    this.items = this.items.slice();
  }

  toArray(): T[] {
    return this.items.slice().reverse();
  }

  [Symbol.iterator](): IterableIterator<T> {
    return new StackIterator(this);
  }
}

class StackIterator<T> extends CheckedIterator<T> {
  private remaining: number;

  constructor(private readonly stack: Stack<T>) {
    super(stack, stack);
    this.remaining = stack.size;
  }

  next(): IteratorResult<T> {
    if (this.stack.version !== this.version) throw this.changed();
    const done = this.remaining === 0;
    return { value: done ? undefined : this.stack.items[--this.remaining], done } as IteratorResult<T>;
  }
}

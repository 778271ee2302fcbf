import type { EqualityComparer } from '../comparers/types.js';
import { checkIndex } from './checks.js';
import { readItems } from './item-equality.js';
import { CheckedIterator } from './iterator.js';
import { Sequence } from './sequence.js';

const MIN_CAPACITY = 8;

/** The storage of `Queue` and `Deque`: a circular array whose length is a power of two. */
export abstract class RingBuffer<T> extends Sequence<T> {
  /** @internal A free slot holds `undefined`, so that a removed item can be collected. */
  slots: (T | undefined)[];
  /** @internal The slot of the first item. */
  head = 0;
  /** @internal */
  count: number;

  /** @internal */
  constructor(operation: string, items?: Iterable<T> | EqualityComparer<T>, comparer?: EqualityComparer<T>) {
    const [copy, equality] = readItems(operation, items, comparer);
    super(equality);
    this.slots = slotsFor(copy);
    this.count = copy.length;
  }

  get size(): number {
    return this.count;
  }

  /** The item `index` places from the front; throws a `RangeError` outside `0 … size - 1`. */
  get(index: number): T {
    if (!(Number.isInteger(index) && index >= 0 && index < this.count)) {
      checkIndex(`${this[Symbol.toStringTag]}.get`, 'index', index, this.count);
    }
    return this.at(index);
  }

  /** Removes every item. */
  clear(): void {
    this.count = 0;
    this.trimExcess();
    this.version++;
  }

  /** Gives back the room that is not in use. */
  trimExcess(): void {
    this.slots = slotsFor(this.toArray());
    this.head = 0;
  }

  toArray(): T[] {
    const { slots, head } = this;
    const wrapped = head + this.count - slots.length;
    const items = slots.slice(head, head + this.count);
    return (wrapped > 0 ? items.concat(slots.slice(0, wrapped)) : items) as T[];
  }

  [Symbol.iterator](): IterableIterator<T> {
    return new RingIterator(this);
  }

  /** @internal */
  at(index: number): T {
    const slots = this.slots;
    return slots[(this.head + index) & (slots.length - 1)] as T;
  }

  /** @internal */
  protected append(item: T): void {
    if (this.count === this.slots.length) this.grow();
    const slots = this.slots;
    slots[(this.head + this.count++) & (slots.length - 1)] = item;
    this.version++;
  }

  /** @internal There must be an item. */
  protected takeFirst(): T {
    const { slots, head } = this;
    const item = slots[head];
    slots[head] = undefined;
    this.head = (head + 1) & (slots.length - 1);
    this.count--;
    this.version++;
    return item as T;
  }

  /** @internal Doubles a full buffer. */
  protected grow(): void {
    const { slots, head, count } = this;
    const grown = emptySlots<T>(count * 2);
    for (let i = 0; i < count; i++) grown[i] = slots[(head + i) & (count - 1)];
    this.slots = grown;
    this.head = 0;
  }
}

function emptySlots<T>(capacity: number): (T | undefined)[] {
  const slots = new Array<T | undefined>(capacity);
  // Makes it an array of any values now; else the first removal would convert all of it.
  slots[0] = undefined;
  return slots;
}

function slotsFor<T>(items: readonly T[]): (T | undefined)[] {
  let capacity = MIN_CAPACITY;
  while (capacity < items.length) capacity *= 2;
  const slots = emptySlots<T>(capacity);
  for (let i = 0; i < items.length; i++) slots[i] = items[i];
  return slots;
}

class RingIterator<T> extends CheckedIterator<T> {
  private position = 0;

  constructor(private readonly ring: RingBuffer<T>) {
    super(ring, ring);
  }

  next(): IteratorResult<T> {
    const ring = this.ring;
    if (ring.version !== this.version) throw this.changed();
    const done = this.position >= ring.count;
    return { value: done ? undefined : ring.at(this.position++), done } as IteratorResult<T>;
  }
}

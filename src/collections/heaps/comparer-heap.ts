import { wrongType } from '../../checks/arguments.js';
import { settled } from '../../checks/promises.js';
import { checkedOrder } from '../../comparers/mistakes.js';
import { OrderWatch } from '../../comparers/order-watch.js';
import { changedByCallback } from '../checks.js';
import type { Versioned } from '../iterator.js';
import type { Heap, HeapEntry } from './heap.js';

/**
 * The binary heap for any priority and any order. Only `priorities` and `slots` are in heap order: an entry's
 * element and arrival stay put under its slot, which halves what a step has to move. The free slots follow the
 * used ones in `slots`.
 *
 * Each operation finds an entry's place before it moves anything, so a comparer that throws changes nothing.
 */
export class ComparerHeap<E, P> implements Heap<E, P> {
  private readonly slots: number[];
  /** Made for the first priority that is an object. */
  private watch: OrderWatch<P> | null = null;

  /** The arrays must be in heap order, or `heapify` must follow. */
  constructor(
    private readonly elements: (E | undefined)[],
    private readonly priorities: P[],
    private readonly arrivals: number[],
    private readonly compare: (a: P, b: P) => number,
    private readonly owner: Versioned,
  ) {
    this.slots = arrivals.map((_, position) => position);
  }

  get size(): number {
    return this.priorities.length;
  }

  /** Linear time. */
  heapify(): this {
    const { priorities, slots, size } = this;
    for (let i = (size >> 1) - 1; i >= 0; i--) this.sink(i, size, priorities[i], this.arrivals[slots[i]], slots[i]);
    return this;
  }

  elementAt(position: number): E {
    return this.elements[this.slots[position]] as E;
  }

  entryAt(position: number): HeapEntry<E, P> {
    const arrival = this.arrivals[this.slots[position]];
    return { element: this.elementAt(position), priority: this.priorities[position], arrival };
  }

  push(element: E, priority: P, arrival: number): void {
    this.watch?.check();
    const { slots, size } = this;
    const place = this.placeAbove(size, priority, arrival);
    if (size === slots.length) slots.push(size);
    const slot = slots[size];
    this.elements[slot] = element;
    this.arrivals[slot] = arrival;
    this.priorities.push(priority);
    this.rise(size, place, priority, slot);
    if (typeof priority === 'object') this.hold(priority);
  }

  replaceTop(element: E, priority: P, arrival: number): void {
    this.watch?.release(this.priorities[0]);
    this.watch?.check();
    const slot = this.slots[0];
    this.sink(0, this.size, priority, arrival, slot);
    if (typeof priority === 'object') this.hold(priority);
    this.elements[slot] = element;
    this.arrivals[slot] = arrival;
  }

  removeAt(position: number): void {
    const { priorities, slots } = this;
    const last = priorities.length - 1;
    const freed = slots[position];
    this.watch?.release(priorities[position]);
    if (position < last) {
      const arrival = this.arrivals[slots[last]];
      const place = this.placeAbove(position, priorities[last], arrival);
      if (place < position) this.rise(position, place, priorities[last], slots[last]);
      else this.sink(position, last, priorities[last], arrival, slots[last]);
    }
    priorities.pop();
    slots[last] = freed;
    this.elements[freed] = undefined;
  }

  topPrecedes(priority: P): boolean {
    this.watch?.meet(priority);
    return !this.precedes(priority, this.arrivals[this.slots[0]] + 1, 0);
  }

  clone(): ComparerHeap<E, P> {
    const used = this.slots.slice(0, this.size);
    const elements = used.map((slot) => this.elements[slot]);
    const arrivals = used.map((slot) => this.arrivals[slot]);
    return new ComparerHeap(elements, this.priorities.slice(), arrivals, this.compare, this.owner);
  }

  private hold(priority: P): void {
    this.watch ??= new OrderWatch(this.compare);
    this.watch.hold(priority);
  }

  /** Where an entry belongs on the way from `start` to the top. */
  private placeAbove(start: number, priority: P, arrival: number): number {
    let place = start;
    while (place > 0 && this.precedes(priority, arrival, (place - 1) >> 1)) place = (place - 1) >> 1;
    return place;
  }

  /** Stores an entry at `place`, and moves the entries from there down towards the hole at `start`. */
  private rise(start: number, place: number, priority: P, slot: number): void {
    const { priorities, slots } = this;
    for (let hole = start; hole > place; hole = (hole - 1) >> 1) {
      priorities[hole] = priorities[(hole - 1) >> 1];
      slots[hole] = slots[(hole - 1) >> 1];
    }
    priorities[place] = priority;
    slots[place] = slot;
  }

  /** Stores an entry in the hole at `start` or below it, among the first `count` positions. */
  private sink(start: number, count: number, priority: P, arrival: number, slot: number): void {
    const { priorities, slots, arrivals } = this;
    // The entry usually belongs near the bottom: following the earlier children all the way down
    // and climbing back takes half the comparisons of testing it at each level.
    let place = start;
    for (let left = 2 * place + 1; left < count; left = 2 * place + 1) {
      place = left;
      if (left + 1 < count) {
        const order = this.order(priorities[left + 1], priorities[left]);
        if (order < 0 || (!(order > 0) && arrivals[slots[left + 1]] < arrivals[slots[left]])) place++;
      }
    }
    while (place > start && this.precedes(priority, arrival, place)) place = (place - 1) >> 1;
    let carriedPriority = priority;
    let carriedSlot = slot;
    for (; place >= start; place = (place - 1) >> 1) {
      const displacedPriority = priorities[place];
      const displacedSlot = slots[place];
      priorities[place] = carriedPriority;
      slots[place] = carriedSlot;
      carriedPriority = displacedPriority;
      carriedSlot = displacedSlot;
    }
  }

  private precedes(priority: P, arrival: number, position: number): boolean {
    const order = this.order(priority, this.priorities[position]);
    return order < 0 || (!(order > 0) && arrival < this.arrivals[this.slots[position]]);
  }

  /** Callers take NaN for a tie: `a - b` gives it for two infinite priorities. */
  private order(a: P, b: P): number {
    const version = this.owner._$version;
    const order = this.compare(a, b);
    if (this.owner._$version !== version) throw changedByCallback('PriorityQueue');
    if (typeof order === 'number' || typeof order === 'bigint') return checkedOrder(order, this.compare, a, b);
    throw wrongType(
      'PriorityQueue',
      "the comparer's result",
      'a number (write one such as (a, b) => a - b)',
      settled('A comparer', order),
    );
  }
}

import { wrongType } from '../arguments.js';
import { changedByCallback } from './checks.js';
import type { Heap, HeapEntry } from './heap.js';
import type { Versioned } from './iterator.js';

/**
 * The binary heap for any priority and any order, in parallel arrays: a comparison then reads no entry object.
 * Each operation finds an entry's place before it moves anything, so a comparer that throws changes nothing.
 */
export class ComparerHeap<E, P> implements Heap<E, P> {
  constructor(
    private readonly elements: E[],
    private readonly priorities: P[],
    private readonly arrivals: number[],
    private readonly compare: (a: P, b: P) => number,
    private readonly owner: Versioned,
  ) {}

  get size(): number {
    return this.elements.length;
  }

  /** Makes a heap of arrays in any order, in linear time. */
  heapify(): this {
    for (let i = (this.size >> 1) - 1; i >= 0; i--) {
      this.sink(i, this.size, this.elements[i], this.priorities[i], this.arrivals[i]);
    }
    return this;
  }

  elementAt(position: number): E {
    return this.elements[position];
  }

  entryAt(position: number): HeapEntry<E, P> {
    return { element: this.elements[position], priority: this.priorities[position], arrival: this.arrivals[position] };
  }

  push(element: E, priority: P, arrival: number): void {
    const end = this.size;
    const place = this.placeAbove(end, priority, arrival);
    this.elements.push(element);
    this.priorities.push(priority);
    this.arrivals.push(arrival);
    if (place < end) this.rise(end, place, element, priority, arrival);
  }

  replaceTop(element: E, priority: P, arrival: number): void {
    this.sink(0, this.size, element, priority, arrival);
  }

  removeAt(position: number): void {
    const { elements, priorities, arrivals } = this;
    const last = elements.length - 1;
    if (position < last) {
      const place = this.placeAbove(position, priorities[last], arrivals[last]);
      if (place < position) this.rise(position, place, elements[last], priorities[last], arrivals[last]);
      else this.sink(position, last, elements[last], priorities[last], arrivals[last]);
    }
    elements.pop();
    priorities.pop();
    arrivals.pop();
  }

  topPrecedes(priority: P): boolean {
    return !this.precedes(priority, this.arrivals[0] + 1, 0);
  }

  clone(): ComparerHeap<E, P> {
    const { elements, priorities, arrivals } = this;
    return new ComparerHeap(elements.slice(), priorities.slice(), arrivals.slice(), this.compare, this.owner);
  }

  /** Where an entry belongs on the way from `start` to the top. */
  private placeAbove(start: number, priority: P, arrival: number): number {
    let place = start;
    while (place > 0 && this.precedes(priority, arrival, (place - 1) >> 1)) place = (place - 1) >> 1;
    return place;
  }

  /** Stores an entry at `place`, and moves the entries from there down towards the hole at `start`. */
  private rise(start: number, place: number, element: E, priority: P, arrival: number): void {
    for (let hole = start; hole > place; hole = (hole - 1) >> 1) this.move((hole - 1) >> 1, hole);
    this.store(place, element, priority, arrival);
  }

  /** Stores an entry in the hole at `start` or below it, among the first `count` positions. */
  private sink(start: number, count: number, element: E, priority: P, arrival: number): void {
    const { priorities, arrivals } = this;
    // The entry usually belongs near the bottom: following the earlier children all the way down
    // and climbing back takes half the comparisons of testing it at each level.
    let place = start;
    let depth = 0;
    for (let left = 2 * place + 1; left < count; left = 2 * place + 1, depth++) {
      place = left;
      if (left + 1 < count) {
        const order = this.order(priorities[left + 1], priorities[left]);
        if (order < 0 || (!(order > 0) && arrivals[left + 1] < arrivals[left])) place++;
      }
    }
    for (; depth > 0 && this.precedes(priority, arrival, place); depth--) place = (place - 1) >> 1;
    // Counted from 1, the ancestors of a position are the prefixes of its bits.
    for (; depth > 0; depth--) this.move(((place + 1) >> (depth - 1)) - 1, ((place + 1) >> depth) - 1);
    this.store(place, element, priority, arrival);
  }

  private move(from: number, to: number): void {
    this.store(to, this.elements[from], this.priorities[from], this.arrivals[from]);
  }

  private store(position: number, element: E, priority: P, arrival: number): void {
    this.elements[position] = element;
    this.priorities[position] = priority;
    this.arrivals[position] = arrival;
  }

  private precedes(priority: P, arrival: number, position: number): boolean {
    const order = this.order(priority, this.priorities[position]);
    return order < 0 || (!(order > 0) && arrival < this.arrivals[position]);
  }

  /** Callers take NaN for a tie: `a - b` gives it for two infinite priorities. */
  private order(a: P, b: P): number {
    const version = this.owner.version;
    const order = this.compare(a, b);
    if (this.owner.version !== version) throw changedByCallback('PriorityQueue');
    if (typeof order === 'number' || typeof order === 'bigint') return order;
    throw wrongType('PriorityQueue', "the comparer's result", 'a number', order);
  }
}

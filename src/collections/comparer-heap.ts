import { wrongType } from '../arguments.js';
import { changedByCallback } from './checks.js';
import type { Heap, HeapEntry } from './heap.js';
import type { Versioned } from './iterator.js';

/**
 * The binary heap for any priority and any order. Each operation finds an entry's place before it moves
 * anything, so a comparer that throws leaves the heap as it was.
 */
export class ComparerHeap<E, P> implements Heap<E, P> {
  private constructor(
    private readonly entries: HeapEntry<E, P>[],
    private readonly compare: (a: P, b: P) => number,
    private readonly owner: Versioned,
  ) {}

  /** Linear time. */
  static of<E, P>(entries: HeapEntry<E, P>[], compare: (a: P, b: P) => number, owner: Versioned): ComparerHeap<E, P> {
    const heap = new ComparerHeap(entries, compare, owner);
    for (let i = (entries.length >> 1) - 1; i >= 0; i--) heap.sink(i, entries[i], entries.length);
    return heap;
  }

  get size(): number {
    return this.entries.length;
  }

  elementAt(position: number): E {
    return this.entries[position].element;
  }

  entryAt(position: number): HeapEntry<E, P> {
    return this.entries[position];
  }

  push(element: E, priority: P, arrival: number): void {
    this.rise(this.entries.length, { element, priority, arrival });
  }

  replaceTop(element: E, priority: P, arrival: number): void {
    this.sink(0, { element, priority, arrival }, this.entries.length);
  }

  removeAt(position: number): void {
    const entries = this.entries;
    const last = entries.length - 1;
    if (position < last) {
      const moved = entries[last];
      if (position > 0 && this.precedes(moved, entries[(position - 1) >> 1])) this.rise(position, moved);
      else this.sink(position, moved, last);
    }
    entries.pop();
  }

  topPrecedes(priority: P): boolean {
    const top = this.entries[0];
    return this.precedes(top, { element: top.element, priority, arrival: top.arrival + 1 });
  }

  clone(): ComparerHeap<E, P> {
    return new ComparerHeap(this.entries.slice(), this.compare, this.owner);
  }

  /** Stores an entry in the hole at `start` or above it. */
  private rise(start: number, entry: HeapEntry<E, P>): void {
    const entries = this.entries;
    let place = start;
    while (place > 0 && this.precedes(entry, entries[(place - 1) >> 1])) place = (place - 1) >> 1;
    for (let hole = start; hole > place; hole = (hole - 1) >> 1) entries[hole] = entries[(hole - 1) >> 1];
    entries[place] = entry;
  }

  /** Stores an entry in the hole at `start` or below it, among the first `count` positions. */
  private sink(start: number, entry: HeapEntry<E, P>, count: number): void {
    const entries = this.entries;
    // The entry usually belongs near the bottom: following the earlier children all the way down
    // and climbing back takes half the comparisons of testing it at each level.
    let place = start;
    for (let child = 2 * place + 1; child < count; child = 2 * place + 1) {
      place = child + 1 < count ? child + +this.precedes(entries[child + 1], entries[child]) : child;
    }
    while (place > start && this.precedes(entry, entries[place])) place = (place - 1) >> 1;
    let carried = entry;
    for (; place > start; place = (place - 1) >> 1) {
      const displaced = entries[place];
      entries[place] = carried;
      carried = displaced;
    }
    entries[start] = carried;
  }

  private precedes(a: HeapEntry<E, P>, b: HeapEntry<E, P>): boolean {
    const version = this.owner.version;
    const order = this.compare(a.priority, b.priority);
    if (this.owner.version !== version) throw changedByCallback('PriorityQueue');
    if (typeof order !== 'number' && typeof order !== 'bigint') {
      throw wrongType('PriorityQueue', "the comparer's result", 'a number', order);
    }
    // NaN is a tie: `a - b` gives it for two infinite priorities.
    return order ? order < 0 : a.arrival < b.arrival;
  }
}

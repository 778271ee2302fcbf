import type { Heap, HeapEntry } from './heap.js';

const CACHED_KEYS = 8192;

/**
 * The heap for numbers other than NaN in the default order: no entry objects and no comparer calls.
 *
 * Position `p` has the children `4p + 1 … 4p + 4`, its priority in `keys[2p]` and its arrival in `keys[2p + 1]`,
 * so that the keys of four siblings are 64 adjacent bytes.
 */
export class NumberHeap<E> implements Heap<E, number> {
  /** Never read: storing a sum keeps the optimiser from dropping the reads that only warm the cache. */
  touched = 0.5;

  private constructor(
    private readonly elements: E[],
    private keys: Float64Array,
  ) {}

  /** Linear time. Entry `i` arrives as `i`. */
  static of<E>(elements: E[], priorities: readonly number[]): NumberHeap<E> {
    const keys = new Float64Array(2 * elements.length);
    for (let i = 0; i < elements.length; i++) {
      keys[2 * i] = priorities[i];
      keys[2 * i + 1] = i;
    }
    const heap = new NumberHeap(elements, keys);
    for (let i = (elements.length - 2) >> 2; i >= 0; i--) heap.sink(i, elements[i], keys[2 * i], keys[2 * i + 1]);
    return heap;
  }

  get size(): number {
    return this.elements.length;
  }

  elementAt(position: number): E {
    return this.elements[position];
  }

  entryAt(position: number): HeapEntry<E, number> {
    const keys = this.keys;
    return { element: this.elements[position], priority: keys[2 * position], arrival: keys[2 * position + 1] };
  }

  push(element: E, priority: number, arrival: number): void {
    if (2 * this.elements.length === this.keys.length) {
      const keys = new Float64Array(Math.max(8, 2 * this.keys.length));
      keys.set(this.keys);
      this.keys = keys;
    }
    this.rise(this.elements.push(element) - 1, element, priority, arrival);
  }

  replaceTop(element: E, priority: number, arrival: number): void {
    this.sink(0, element, priority, arrival);
  }

  removeAt(position: number): void {
    const { elements, keys } = this;
    const element = elements.pop() as E;
    const arrival = keys[2 * elements.length + 1];
    const priority = keys[2 * elements.length];
    if (position === elements.length) return;
    if (position > 0 && this.rise(position, element, priority, arrival) < position) return;
    this.sink(position, element, priority, arrival);
  }

  topPrecedes(priority: number): boolean {
    return this.keys[0] <= priority;
  }

  clone(): NumberHeap<E> {
    return new NumberHeap(this.elements.slice(), this.keys.slice(0, 2 * this.size));
  }

  /** Stores an entry in the hole at `start` or above it, and tells where. */
  private rise(start: number, element: E, priority: number, arrival: number): number {
    const { elements, keys } = this;
    let hole = start;
    while (hole > 0) {
      const parent = (hole - 1) >> 2;
      const above = keys[2 * parent];
      if (above < priority || (above === priority && keys[2 * parent + 1] < arrival)) break;
      keys[2 * hole] = above;
      keys[2 * hole + 1] = keys[2 * parent + 1];
      elements[hole] = elements[parent];
      hole = parent;
    }
    keys[2 * hole] = priority;
    keys[2 * hole + 1] = arrival;
    elements[hole] = element;
    return hole;
  }

  /** Stores an entry in the hole at `start` or below it. */
  private sink(start: number, element: E, priority: number, arrival: number): void {
    const { elements, keys } = this;
    const end = 2 * elements.length;
    let hole = 2 * start;
    for (let child = 4 * hole + 2; child < end; child = 4 * hole + 2) {
      // Deep levels miss the cache. Reading the grandchildren now overlaps those misses with this level's.
      const next = 4 * child + 2;
      if (next > CACHED_KEYS && next + 30 < end) {
        this.touched = keys[next] + keys[next + 8] + keys[next + 16] + keys[next + 24] + keys[next + 30];
      }
      if (child + 6 < end) {
        child = earlier(keys, earlier(keys, child, child + 2), earlier(keys, child + 4, child + 6));
      } else {
        for (let sibling = child + 2; sibling < end; sibling += 2) child = earlier(keys, child, sibling);
      }
      const below = keys[child];
      if (priority < below || (priority === below && arrival < keys[child + 1])) break;
      keys[hole] = below;
      keys[hole + 1] = keys[child + 1];
      elements[hole >> 1] = elements[child >> 1];
      hole = child;
    }
    keys[hole] = priority;
    keys[hole + 1] = arrival;
    elements[hole >> 1] = element;
  }
}

/** Which of two offsets in `keys` leaves first. Arithmetic, because a branch here is mispredicted half the time. */
function earlier(keys: Float64Array, a: number, b: number): number {
  const first = keys[a];
  const second = keys[b];
  if (first === second) return keys[b + 1] < keys[a + 1] ? b : a;
  return a + ((b - a) & -(second < first));
}

/** An element of a priority queue. Of two equal priorities, the lower `arrival` leaves first. */
export interface HeapEntry<E, P> {
  readonly element: E;
  readonly priority: P;
  readonly arrival: number;
}

/** A min-heap in an array: position 0 leaves next. An operation that throws has changed nothing. */
export interface Heap<E, P> {
  readonly size: number;
  elementAt(position: number): E;
  entryAt(position: number): HeapEntry<E, P>;
  push(element: E, priority: P, arrival: number): void;
  /** Removes position 0, and adds another entry. */
  replaceTop(element: E, priority: P, arrival: number): void;
  removeAt(position: number): void;
  /** Whether position 0 would leave before a newcomer with this priority. */
  topPrecedes(priority: P): boolean;
  /** A copy with no spare room. */
  clone(): Heap<E, P>;
}

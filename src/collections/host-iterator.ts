/** What the user's TypeScript library gives an iterator besides `next`: the iterator helpers, or nothing. */
type IteratorHelpers<T> = Omit<ReturnType<ReadonlySet<T>['keys']>, keyof IterableIterator<T>>;

/**
 * An iterator of a collection or a query. It has `map`, `filter`, `toArray` and the other helpers where the runtime does.
 *
 * @example
 * ```ts
 * const sizes: CollectionIterator<number> = new SortedSet([2, 1]).values();
 * sizes.next().value; // => 1
 * ```
 */
export interface CollectionIterator<T> extends IterableIterator<T>, IteratorHelpers<T> {
  [Symbol.iterator](): CollectionIterator<T>;
}

type HostIteratorClass = new <T>() => IteratorHelpers<T>;

function hostIterator(): HostIteratorClass {
  function HostIterator(): void {}
  HostIterator.prototype = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  return HostIterator as unknown as HostIteratorClass;
}

/** A base class that brings the runtime's iterator helpers, as the global `Iterator` does where there is one. */
export const HostIterator: HostIteratorClass = /* @__PURE__ */ hostIterator();

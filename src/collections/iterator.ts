import { type Collection, changedDuringIteration, nameOf } from './collection.js';
import { HostIterator } from './host-iterator.js';

/** Something that counts the changes made to it. */
export interface Versioned {
  readonly _$version: number;
}

/**
 * The base of the iterators that fail once their collection has changed. Each kind writes its own `next`, with
 * one result object: only then does the optimiser inline it and drop the allocation.
 */
export abstract class CheckedIterator<T> extends HostIterator<T> implements IterableIterator<T> {
  private done = false;

  constructor(
    private readonly collection: Collection<unknown>,
    private readonly version: number,
  ) {
    super();
  }

  abstract next(): IteratorResult<T>;

  [Symbol.iterator](): this {
    return this;
  }

  /** Throws if the source has changed, unless the iterator had ended by then. Says whether it has now. */
  protected ends(version: number, isAtEnd: boolean): boolean {
    if (this.done) return true;
    if (version !== this.version) throw changedDuringIteration(nameOf(this.collection));
    if (isAtEnd) this.done = true;
    return isAtEnd;
  }
}

/** Yields `read(0)` to `read(size - 1)`. */
export class PositionIterator<T> extends CheckedIterator<T> {
  private position = 0;
  private readonly size: number;

  constructor(
    collection: Collection<unknown>,
    private readonly versionNow: () => number,
    private readonly read: (index: number) => T,
  ) {
    super(collection, versionNow());
    this.size = collection.size;
  }

  next(): IteratorResult<T> {
    const done = this.ends(this.versionNow(), this.position >= this.size);
    return { value: done ? undefined : this.read(this.position++), done } as IteratorResult<T>;
  }
}

/** Guards another iterator, which is therefore free to assume that nothing changes. */
export class GuardedIterator<T> extends CheckedIterator<T> {
  constructor(
    private readonly owner: Collection<unknown> & Versioned,
    private readonly inner: Iterator<T>,
  ) {
    super(owner, owner._$version);
  }

  next(): IteratorResult<T> {
    const version = this.owner._$version;
    if (this.ends(version, false)) return { value: undefined, done: true };
    const result = this.inner.next();
    if (result.done) this.ends(version, true);
    return result;
  }
}

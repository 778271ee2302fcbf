import { checkIterable } from '../checks/arguments.js';
import { Collection, nameOf } from '../collections/collection.js';
import type { CollectionIterator } from '../collections/host-iterator.js';
import { createRing, NOTHING, SharedRing } from '../engine/shared/shared-ring.js';
import { Attachment, type ConcurrentOptions, createRegion } from './handle.js';

/** What the concurrent collections of items have in common. Iteration gives a snapshot, in the order of taking. */
export abstract class RingCollection<T> extends Collection<T> {
  /** @internal */
  protected readonly _$ring: SharedRing;

  /** @internal */
  constructor(ring: SharedRing) {
    super();
    this._$ring = ring;
  }

  get size(): number {
    return this._$ring.region.count;
  }

  /** Removes all items. */
  clear(): void {
    this._$ring.clear(`${nameOf(this)}.clear`);
  }

  /** Copies of the items that are there at one moment, in the order in which they would be taken. */
  toArray(): T[] {
    return this._$ring.read(`${nameOf(this)}.toArray`, Infinity, false) as T[];
  }

  [Symbol.iterator](): CollectionIterator<T> {
    return this.toArray().values();
  }

  /** @internal */
  protected _$next(operation: string, taking: boolean): T | undefined {
    const item = this._$ring.readOne(operation, taking);
    return item === NOTHING ? undefined : (item as T);
  }
}

/** The ring for the arguments `(items?, options?)`. */
export function openRing(
  type: string,
  lastInFirstOut: boolean,
  items: Iterable<unknown> | null | undefined,
  options: ConcurrentOptions | undefined,
): SharedRing {
  if (items instanceof Attachment) return new SharedRing(items.region, lastInFirstOut);
  checkIterable(type, 'items', items ?? []);
  const ring = new SharedRing(createRegion(type, options), lastInFirstOut);
  createRing(ring.region, Infinity);
  for (const item of items ?? []) ring.add(type, item);
  return ring;
}

import { checkLength } from '../../checks/capacity.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { checkIndex } from '../checks.js';
import { nameOf } from '../collection.js';
import type { CollectionIterator } from '../host-iterator.js';
import { CheckedIterator } from '../iterator.js';
import { readItems } from './item-equality.js';
import { LinearCollection } from './sequence.js';

const MIN_CAPACITY = 16;
/** Quadrupling the least capacity must arrive at exactly one block. */
const BLOCK_BITS = 12;
const BLOCK_LENGTH = 4096;

/** A free slot holds `undefined`, so that a removed item can be collected. */
type Block<T> = (T | undefined)[];

/**
 * The storage of `Stack`, `Queue` and `Deque`: a circle of slots whose number is a power of two. Past one block, it
 * grows by adding blocks, which copies almost nothing and touches half the memory that doubling an array would.
 */
export abstract class RingBuffer<T> extends LinearCollection<T> {
  /** @internal */
  _$count = 0;
  /** The same as `blocks[0]`, which spares a small ring the step through `blocks`. */
  private _$firstBlock: Block<T> = emptyBlock(MIN_CAPACITY);
  private _$blocks: Block<T>[] = [this._$firstBlock];
  /** The number of slots, less one. */
  private _$mask = MIN_CAPACITY - 1;
  /** The slot of the first item. */
  private _$head = 0;

  /** @internal */
  constructor(operation: string, items?: Iterable<T> | EqualityComparer<T>, comparer?: EqualityComparer<T>) {
    const [copy, equality] = readItems(operation, items, comparer);
    super(equality);
    for (const item of copy) this._$insert(item);
  }

  /** @internal Adds one of the constructor's items. */
  protected _$insert(item: T): void {
    this._$append(item);
  }

  get size(): number {
    return this._$count;
  }

  /** The item at a position in iteration order; throws a `RangeError` outside `0 … size - 1`. */
  get(index: number): T {
    if (!(Number.isInteger(index) && index >= 0 && index < this._$count)) {
      checkIndex(`${nameOf(this)}.get`, 'index', index, this._$count);
    }
    return this._$at(index);
  }

  /** Removes every item. */
  clear(): void {
    this._$useBlocks([emptyBlock(MIN_CAPACITY)]);
    this._$head = this._$count = 0;
    this._$version++;
  }

  /** Gives back the room that is not in use. */
  trimExcess(): void {
    const { _$version: version } = this;
    const items = this.toArray();
    this.clear();
    for (const item of items) this._$append(item);
    // Each item is at the position where it was, so iterators can carry on.
    this._$version = version;
  }

  toArray(): T[] {
    checkLength(this._$count);
    const items = new Array<T>(this._$count);
    for (let i = 0; i < items.length; i++) items[i] = this._$at(i);
    return items;
  }

  [Symbol.iterator](): CollectionIterator<T> {
    return new RingIterator(this);
  }

  /** @internal Gives `undefined` for any position of an empty ring. */
  _$at(index: number): T {
    const slot = (this._$head + index) & this._$mask;
    return this._$blockOf(slot)[slot & (BLOCK_LENGTH - 1)] as T;
  }

  /** @internal */
  protected _$put(index: number, item: T): void {
    const slot = (this._$head + index) & this._$mask;
    this._$blockOf(slot)[slot & (BLOCK_LENGTH - 1)] = item;
    this._$version++;
  }

  /** @internal */
  protected _$append(item: T): void {
    if (this._$count > this._$mask) this._$grow();
    this._$put(this._$count++, item);
  }

  /** @internal */
  protected _$prepend(item: T): void {
    if (this._$count > this._$mask) this._$grow();
    this._$head = (this._$head - 1) & this._$mask;
    this._$count++;
    this._$put(0, item);
  }

  /** @internal There must be an item. */
  protected _$takeFirst(): T {
    const slot = this._$head;
    this._$head = (slot + 1) & this._$mask;
    return this._$vacate(slot);
  }

  /** @internal There must be an item. */
  protected _$takeLast(): T {
    return this._$vacate((this._$head + this._$count - 1) & this._$mask);
  }

  private _$blockOf(slot: number): Block<T> {
    return slot < BLOCK_LENGTH ? this._$firstBlock : this._$blocks[slot >> BLOCK_BITS];
  }

  private _$useBlocks(blocks: Block<T>[]): void {
    this._$blocks = blocks;
    this._$firstBlock = blocks[0];
    this._$mask = blocks.length * blocks[0].length - 1;
  }

  private _$vacate(slot: number): T {
    const block = this._$blockOf(slot);
    const item = block[slot & (BLOCK_LENGTH - 1)];
    block[slot & (BLOCK_LENGTH - 1)] = undefined;
    this._$count--;
    this._$version++;
    return item as T;
  }

  /** Enlarges a full ring. */
  private _$grow(): void {
    const { _$blocks: blocks, _$head: head, _$count: count } = this;
    if (count < BLOCK_LENGTH) {
      const old = blocks[0];
      const block = emptyBlock<T>(count * 4);
      for (let i = 0; i < count; i++) block[i] = old[(head + i) & (count - 1)];
      this._$useBlocks([block]);
      this._$head = 0;
      return;
    }
    // The block with the first item goes first. The last items, which are at its start, move to the first new block.
    const first = head >> BLOCK_BITS;
    const grown = [...blocks.slice(first), ...blocks.slice(0, first), ...blocks.map(() => emptyBlock<T>(BLOCK_LENGTH))];
    this._$head = head & (BLOCK_LENGTH - 1);
    for (let i = 0; i < this._$head; i++) {
      grown[blocks.length][i] = grown[0][i];
      grown[0][i] = undefined;
    }
    this._$useBlocks(grown);
  }
}

function emptyBlock<T>(length: number): Block<T> {
  const block = new Array<T | undefined>(length);
  // Makes it an array of any values now; else the first removal would convert all of it.
  block[0] = undefined;
  return block;
}

class RingIterator<T> extends CheckedIterator<T> {
  private position = 0;

  constructor(private readonly ring: RingBuffer<T>) {
    super(ring, ring._$version);
  }

  next(): IteratorResult<T> {
    const ring = this.ring;
    const done = this.ends(ring._$version, this.position >= ring._$count);
    return { value: done ? undefined : ring._$at(this.position++), done } as IteratorResult<T>;
  }
}

import { checkLength } from '../../checks/capacity.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { checkIndex } from '../checks.js';
import { nameOf } from '../collection.js';
import type { CollectionIterator } from '../host-iterator.js';
import { CheckedIterator } from '../iterator.js';
import { readItems } from './item-equality.js';
import { Sequence } from './sequence.js';

const MIN_CAPACITY = 16;
/** Quadrupling the least capacity must arrive at exactly one block. */
const BLOCK_BITS = 12;
const BLOCK_LENGTH = 4096;

/** A free slot holds `undefined`, so that a removed item can be collected. */
type Block<T> = (T | undefined)[];

/** For `tagOf`. */
export const RING_FIELDS: readonly string[] = ['version', 'equality', 'count', 'firstBlock', 'blocks', 'mask', 'head'];

/**
 * The storage of `Stack`, `Queue` and `Deque`: a circle of slots whose number is a power of two. Past one block, it
 * grows by adding blocks, which copies almost nothing and touches half the memory that doubling an array would.
 */
export abstract class RingBuffer<T> extends Sequence<T> {
  /** @internal */
  count = 0;
  /** The same as `blocks[0]`, which spares a small ring the step through `blocks`. */
  private firstBlock: Block<T> = emptyBlock(MIN_CAPACITY);
  private blocks: Block<T>[] = [this.firstBlock];
  /** The number of slots, less one. */
  private mask = MIN_CAPACITY - 1;
  /** The slot of the first item. */
  private head = 0;

  /** @internal */
  constructor(operation: string, items?: Iterable<T> | EqualityComparer<T>, comparer?: EqualityComparer<T>) {
    const [copy, equality] = readItems(operation, items, comparer);
    super(equality);
    for (const item of copy) this.insert(item);
  }

  /** @internal Adds one of the constructor's items. */
  protected insert(item: T): void {
    this.append(item);
  }

  get size(): number {
    return this.count;
  }

  /** The item at a position in iteration order; throws a `RangeError` outside `0 … size - 1`. */
  get(index: number): T {
    if (!(Number.isInteger(index) && index >= 0 && index < this.count)) {
      checkIndex(`${nameOf(this)}.get`, 'index', index, this.count);
    }
    return this.at(index);
  }

  /** Removes every item. */
  clear(): void {
    this.useBlocks([emptyBlock(MIN_CAPACITY)]);
    this.head = this.count = 0;
    this.version++;
  }

  /** Gives back the room that is not in use. */
  trimExcess(): void {
    const { version } = this;
    const items = this.toArray();
    this.clear();
    for (const item of items) this.append(item);
    // Each item is at the position where it was, so iterators can carry on.
    this.version = version;
  }

  toArray(): T[] {
    checkLength(this.count);
    const items = new Array<T>(this.count);
    for (let i = 0; i < items.length; i++) items[i] = this.at(i);
    return items;
  }

  [Symbol.iterator](): CollectionIterator<T> {
    return new RingIterator(this);
  }

  /** @internal Gives `undefined` for any position of an empty ring. */
  at(index: number): T {
    const slot = (this.head + index) & this.mask;
    return this.blockOf(slot)[slot & (BLOCK_LENGTH - 1)] as T;
  }

  /** @internal */
  protected put(index: number, item: T): void {
    const slot = (this.head + index) & this.mask;
    this.blockOf(slot)[slot & (BLOCK_LENGTH - 1)] = item;
    this.version++;
  }

  /** @internal */
  protected append(item: T): void {
    if (this.count > this.mask) this.grow();
    this.put(this.count++, item);
  }

  /** @internal */
  protected prepend(item: T): void {
    if (this.count > this.mask) this.grow();
    this.head = (this.head - 1) & this.mask;
    this.count++;
    this.put(0, item);
  }

  /** @internal There must be an item. */
  protected takeFirst(): T {
    const slot = this.head;
    this.head = (slot + 1) & this.mask;
    return this.vacate(slot);
  }

  /** @internal There must be an item. */
  protected takeLast(): T {
    return this.vacate((this.head + this.count - 1) & this.mask);
  }

  private blockOf(slot: number): Block<T> {
    return slot < BLOCK_LENGTH ? this.firstBlock : this.blocks[slot >> BLOCK_BITS];
  }

  private useBlocks(blocks: Block<T>[]): void {
    this.blocks = blocks;
    this.firstBlock = blocks[0];
    this.mask = blocks.length * blocks[0].length - 1;
  }

  private vacate(slot: number): T {
    const block = this.blockOf(slot);
    const item = block[slot & (BLOCK_LENGTH - 1)];
    block[slot & (BLOCK_LENGTH - 1)] = undefined;
    this.count--;
    this.version++;
    return item as T;
  }

  /** Enlarges a full ring. */
  private grow(): void {
    const { blocks, head, count } = this;
    if (count < BLOCK_LENGTH) {
      const old = blocks[0];
      const block = emptyBlock<T>(count * 4);
      for (let i = 0; i < count; i++) block[i] = old[(head + i) & (count - 1)];
      this.useBlocks([block]);
      this.head = 0;
      return;
    }
    // The block with the first item goes first. The last items, which are at its start, move to the first new block.
    const first = head >> BLOCK_BITS;
    const grown = [...blocks.slice(first), ...blocks.slice(0, first), ...blocks.map(() => emptyBlock<T>(BLOCK_LENGTH))];
    this.head = head & (BLOCK_LENGTH - 1);
    for (let i = 0; i < this.head; i++) {
      grown[blocks.length][i] = grown[0][i];
      grown[0][i] = undefined;
    }
    this.useBlocks(grown);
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
    super(ring, ring);
  }

  next(): IteratorResult<T> {
    const ring = this.ring;
    const done = this.ends(ring.version, this.position >= ring.count);
    return { value: done ? undefined : ring.at(this.position++), done } as IteratorResult<T>;
  }
}

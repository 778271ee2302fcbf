import { borrowParcel, type Parcel, returnParcel } from './parcel.js';
import { COMPLETED, FREE, STAGE_FULL } from './protocol.js';
import type { Region } from './region.js';

/** A bound that no ring reaches. */
const UNBOUNDED = 2 ** 31 - 1;

/** Lays out a new region. */
export function createRing(region: Region, capacity: number): void {
  region.exports.createRing(Math.min(capacity, UNBOUNDED));
}

/** What a read of an empty ring gives, since an item may be `undefined`. */
export const NOTHING: unique symbol = Symbol();

/** An item that was copied when its call began, and may have to wait for room. */
export type PackedItem = Pick<Parcel, 'words' | 'length'>;

/** The host's side of a queue or stack in shared memory. Each method is one atomic step. */
export class SharedRing {
  constructor(
    readonly region: Region,
    private readonly lastInFirstOut: boolean,
  ) {}

  get isAddingCompleted(): boolean {
    return Atomics.load(this.region.words, COMPLETED >> 2) !== 0;
  }

  /** Returns false if the ring has reached its bound. */
  add(operation: string, item: unknown): boolean {
    const parcel = borrowParcel(operation, this.region.handle.maxBytes);
    parcel.item(item);
    const added = this.addPacked(operation, parcel, 1);
    returnParcel(parcel);
    return added;
  }

  /** Adds all of the items or none. */
  addAll(operation: string, items: Iterable<unknown>): void {
    const parcel = borrowParcel(operation, this.region.handle.maxBytes);
    let count = 0;
    for (const item of items) {
      parcel.item(item);
      count++;
    }
    this.addPacked(operation, parcel, count);
    returnParcel(parcel);
  }

  pack(operation: string, item: unknown): PackedItem {
    const parcel = borrowParcel(operation, this.region.handle.maxBytes);
    parcel.item(item);
    const packed = { words: parcel.words.slice(0, parcel.length), length: parcel.length };
    returnParcel(parcel);
    return packed;
  }

  addPacked(operation: string, items: PackedItem, count: number): boolean {
    const { region } = this;
    const result = region.stage.placeItems(items, FREE) ? region.exports.addItems(FREE, count) : STAGE_FULL;
    return region.checked(operation, result) > 0;
  }

  /** The item that is next, or NOTHING. */
  readOne(operation: string, taking: boolean): unknown {
    return this.stageItems(operation, 1, taking) === FREE ? NOTHING : this.region.stage.readFrom(FREE).item();
  }

  read(operation: string, most: number, taking: boolean): unknown[] {
    const end = this.stageItems(operation, Math.min(most, UNBOUNDED), taking);
    const reader = this.region.stage.readFrom(FREE);
    const items: unknown[] = [];
    while (reader.next < end) items.push(reader.item());
    return items;
  }

  clear(operation: string): void {
    this.region.checked(operation, this.region.exports.clearRing());
  }

  completeAdding(operation: string): void {
    this.region.checked(operation, this.region.exports.completeAdding());
  }

  private stageItems(operation: string, most: number, taking: boolean): number {
    const { region } = this;
    return region.checked(operation, region.exports.readItems(most, this.lastInFirstOut ? 1 : 0, taking ? 1 : 0, FREE));
  }
}

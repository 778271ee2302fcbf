import type { WordLayout } from '../encoding/word-layout.js';
import { type Lease, noteGrowth, release } from '../kernel/pool.js';
import type { KeyBatch } from './key-batch.js';

/** The key has no form that the table takes. So no key in the table equals it. */
export const UNENCODABLE = -3;
/** The table has the key, but removes none. */
export const UNREMOVABLE = -4;
/** The answer of `findQuickly` that leaves a key to `find`. */
export const UNSETTLED = -5;

/**
 * Finds the ids of an index's keys. Besides an id or `ABSENT`, a table in the kernel may answer `UNENCODABLE`,
 * `UNREMOVABLE`, or `REFUSED` when memory has run out or the lease has ended. It is then unchanged.
 */
export interface IdTable {
  /** `null` for the TypeScript table. */
  readonly lease: Lease | null;
  /** Set if it packs keys into words. */
  readonly layout: WordLayout | null;
  /** The number of ids given out. To be read just after a block was added. */
  readonly count: number;
  /** Whether removed keys take up enough memory to be worth a rebuild. */
  readonly wasteful: boolean;

  /** `find`, if that takes no user code and is short enough to be inlined into a caller's loop; or `UNSETTLED`. */
  findQuickly(key: unknown): number;
  find(key: unknown): number;
  /** The id of the key, which is `nextId` if it is new. */
  add(key: unknown, nextId: number): number;
  remove(key: unknown): number;

  /** Readies a batch for `block`. Says whether all its keys fit the table's fastest way; no null or promise does. */
  pack(batch: KeyBatch): boolean;
  /**
   * Looks up or adds the keys of a packed batch from `start` on, and sets their ids. Returns where it stopped: it may
   * serve only some, and if it served none, the key at `start` has to go alone.
   */
  block(batch: KeyBatch, start: number, adding: boolean, nextId: number): number;

  /** Hands the memory on. The table is left without its keys. */
  release(): void;
}

/** Has a table pack a batch, unless it has done so. */
export function pack(table: IdTable, batch: KeyBatch): void {
  if (batch.packedBy === table) return;
  batch.fits = table.pack(batch);
  batch.packedBy = table;
}

/** What the two tables in the kernel share. */
export abstract class KernelTable {
  constructor(readonly lease: Lease) {}

  abstract get count(): number;

  findQuickly(): number {
    return UNSETTLED;
  }

  release(): void {
    release(this.lease);
  }

  /** Keeps the views fresh: every call that may grow the memory ends here. */
  protected noticeGrowth(): void {
    if (this.lease.kernel?.words.length === 0) noteGrowth(this.lease);
  }

  /** Whether to set `restore` on a batch just added. That holds its repeats too, so it pays only if most keys are new. */
  protected wantsRestore(batch: KeyBatch, nextId: number): boolean {
    return !batch.keepsKeys && (this.count - nextId) * 2 >= batch.count;
  }
}

export function copyWords(source: Int32Array, from: number, target: Int32Array, to: number, count: number): void {
  // A view costs as much as copying some dozens of words.
  if (count > 48) target.set(source.subarray(from, from + count), to);
  else for (let i = 0; i < count; i++) target[to + i] = source[from + i];
}

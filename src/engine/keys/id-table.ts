import { type Lease, noteGrowth, release } from '../kernel/pool.js';
import type { Form, KeyBatch } from './key-batch.js';

/** The key has no form that the table takes. So no key in the table equals it. */
export const UNENCODABLE = -3;

/**
 * Keys to ids, in the kernel. Besides an id or `ABSENT`, a call may answer `UNENCODABLE`, or `REFUSED` when
 * memory has run out or the lease has ended. The table is then unchanged.
 */
export abstract class KernelTable {
  abstract readonly form: Form;

  constructor(readonly lease: Lease) {}

  /** The number of ids given out. To be read just after a block was served. */
  abstract get count(): number;

  abstract find(key: unknown): number;

  abstract add(key: unknown): number;

  /**
   * Looks up or adds the keys of a batch from `start` on, and sets their ids. Returns where it stopped: it may
   * serve only some, and if it served none, the key at `start` has to go alone. With `idsOnly`, it sets
   * `batch.snapshot` if it can.
   */
  abstract block(batch: KeyBatch, start: number, adding: boolean, idsOnly?: boolean): number;

  release(): void {
    release(this.lease);
  }

  /** Keeps the views fresh: every call that may grow the memory ends here. */
  protected noticeGrowth(): void {
    if (this.lease.kernel?.words.length === 0) noteGrowth(this.lease);
  }
}

export function copyWords(source: Int32Array, from: number, target: Int32Array, to: number, count: number): void {
  // A view costs as much as copying some dozens of words.
  if (count > 48) target.set(source.subarray(from, from + count), to);
  else for (let i = 0; i < count; i++) target[to + i] = source[from + i];
}

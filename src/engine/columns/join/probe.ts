import type { Instance } from '../instances.js';
import { BLOCK_ROWS } from '../protocol.js';

/** The ids of the side that is looked up in a table: `ABSENT` for a key that it lacks. */
export class Probe {
  private stored: Int32Array | undefined;
  private scratch: Int32Array | undefined;

  /**
   * @param find Writes the ids of a block of rows from `start` on.
   * @param isCheap Whether finding them twice costs less than fresh memory to keep them in.
   */
  constructor(
    readonly length: number,
    readonly instance: Instance | null,
    private readonly find: (start: number, ids: Int32Array) => void,
    private readonly isCheap: boolean,
  ) {}

  /** The caller may use them up. */
  all(): Int32Array {
    if (this.stored === undefined) {
      this.stored = new Int32Array(this.length);
      for (let start = 0; start < this.length; start += BLOCK_ROWS) this.find(start, this.blockOf(this.stored, start));
    }
    return this.stored;
  }

  /** A block of them, valid until the next call. */
  from(start: number): Int32Array {
    if (!this.isCheap || this.stored !== undefined) return this.blockOf(this.all(), start);
    this.scratch ??= new Int32Array(BLOCK_ROWS);
    const block = this.scratch.subarray(0, this.length - start);
    this.find(start, block);
    return block;
  }

  private blockOf(ids: Int32Array, start: number): Int32Array {
    // The first view of a small array costs more than joining it.
    return ids.length <= BLOCK_ROWS ? ids : ids.subarray(start, start + BLOCK_ROWS);
  }
}

import { InvalidOperationError } from '../../checks/errors.js';
import { mayPrecedeObjects, shares, TURNS } from '../../comparers/key-watch.js';
import { BLOCK_SIZE } from '../../engine/block-size.js';
import { Snapshot } from './snapshot.js';

/** The rows between two samples. With the sample they make a prime, so that no short cycle of values hides a change. */
const GAP = 12;
/** So many samples span a block. */
const PATIENCE = 82;

/**
 * Finds out from samples whether a stage fills one object again for each row. Two rows that share nothing clear it,
 * unless making the first few has changed the very first.
 *
 * Rows that are one object stay out of blocks. But many rows hold one part that never changes, such as their parent. If it
 * stays the same for long, they get blocks again, and it is checked around each.
 */
export class RefillTrial {
  /** How many requests for a block are to be turned down, or -1 before the first. */
  wait = -1;
  private last: object | null = null;
  private samples = 0;
  private refills = false;
  /** Whether the making of a later row was seen to change the first. */
  private reuses = false;
  /** Of the first row that is an object. */
  private snapshot: Snapshot | null = null;

  /** How many rows the next block may have. */
  allows(): number {
    if (this.wait > 0) {
      this.wait--;
      return 0;
    }
    if (this.snapshot === null || this.refills) return 1;
    this.refills = this.snapshot.hasChanged();
    return this.refills || this.samples < PATIENCE ? 1 : BLOCK_SIZE;
  }

  /** Hears of the last row of a block, and of what `allows` said. Says whether the trial is over. */
  clears(row: unknown, allowed: number): boolean {
    const { last } = this;
    this.reuses ||= this.snapshot !== null && !this.refills && this.snapshot.hasChanged();
    if (allowed > 1 && this.reuses) {
      throw new InvalidOperationError(
        'A selector changed an object that its earlier results hold. Make a new object for each result, such as ' +
          'new Date(day), or read the source as a stream: from(array.values())',
      );
    }
    if (typeof row === 'object' && row !== null) {
      if (this.samples >= TURNS && last !== null && !this.reuses && !shares(row, last, 2)) return true;
      this.snapshot ??= new Snapshot(row);
      this.last = row;
      this.refills ||= this.reuses || row === last;
    } else if (last === null && !mayPrecedeObjects(row)) {
      return true;
    }
    if (++this.samples > TURNS && allowed === 1) this.wait = GAP;
    return false;
  }
}

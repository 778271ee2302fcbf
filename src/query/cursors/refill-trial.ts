import { InvalidOperationError } from '../../checks/errors.js';
import { isDate, timeOf } from '../../comparers/key-kind.js';
import { mayPrecedeObjects, shares } from '../../comparers/key-watch.js';
import { BLOCK_SIZE } from '../../engine/block-size.js';

/** The rows between two samples. With the sample they make a prime, so that no short cycle of values hides a change. */
const GAP = 12;
/** By this sample, most rows that share a part by chance have been cleared, and need no snapshot. */
const SNAPSHOT_AT = 4;
/** So many samples span a block. */
const PATIENCE = 82;
const MAX_FIELDS = 32;

/**
 * Finds out from samples whether a stage fills one object again for each row. Two rows that share nothing clear it.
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
  /** Each says whether one value within an early row is still the same. */
  private snapshot: (() => boolean)[] | null = null;

  /** How many rows the next block may have. */
  allows(): number {
    if (this.wait > 0) {
      this.wait--;
      return 0;
    }
    if (this.snapshot === null || this.refills) return 1;
    this.refills = this.hasChanged();
    return this.refills || this.samples < PATIENCE ? 1 : BLOCK_SIZE;
  }

  /** Hears of the last row of a block, and of what `allows` said. Says whether the trial is over. */
  clears(row: unknown, allowed: number): boolean {
    const { last } = this;
    if (allowed > 1 && this.hasChanged()) {
      throw new InvalidOperationError(
        'A selector changed an object that its earlier results hold. Make a new object for each result, such as ' +
          'new Date(day), or read the source as a stream: from(array.values())',
      );
    }
    if (typeof row === 'object' && row !== null) {
      if (last !== null && !shares(row, last, 2)) return true;
      this.last = row;
      this.refills ||= row === last;
    } else if (last === null && !mayPrecedeObjects(row)) {
      return true;
    }
    if (++this.samples > 1 && allowed === 1) this.wait = GAP;
    if (this.samples >= SNAPSHOT_AT && this.last !== null) this.snapshot ??= snapshotOf(this.last, 3);
    return false;
  }

  private hasChanged(): boolean {
    return !this.snapshot!.every((isSame) => isSame());
  }
}

function snapshotOf(value: unknown, depth: number): (() => boolean)[] {
  if (typeof value !== 'object' || value === null || depth === 0) return [];
  if (isDate(value)) {
    const time = timeOf(value);
    return [() => Object.is(timeOf(value), time)];
  }
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  const names = isList ? ['length', ...Array(MAX_FIELDS).keys()] : Object.keys(value).slice(0, MAX_FIELDS);
  const fields = value as Record<string, unknown>;
  return names.flatMap((name) => {
    const part = fields[name];
    return [() => Object.is(fields[name], part), ...snapshotOf(part, depth - 1)];
  });
}

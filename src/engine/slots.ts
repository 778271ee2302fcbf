import { combine, SEED } from '../comparers/hashing.js';
import { CapacityError } from '../errors.js';
import { ABSENT } from './protocol.js';

/**
 * An open-addressed table from 32-bit words to ids, probed linearly and at most half full:
 *
 *   | word | id + 1, or 0 if free | word | id + 1 |   …
 *
 * A word is an int32 key itself, or the hash of any other key; several slots may then hold the same one.
 * A position is the index of a word in `cells`.
 */
export class Slots {
  cells: Int32Array;
  private mask: number;
  private count = 0;

  constructor(expectedKeys: number) {
    let length = 16;
    while (length < expectedKeys * 4) length *= 2;
    this.cells = allocate(length);
    this.mask = length - 2;
  }

  home(word: number): number {
    return combine(SEED, word) & this.mask;
  }

  after(position: number): number {
    return (position + 2) & this.mask;
  }

  /** The first position from `position` on that holds `word` or is free. */
  seek(word: number, position: number): number {
    const { cells, mask } = this;
    while (cells[position] !== word && cells[position + 1] !== 0) position = (position + 2) & mask;
    return position;
  }

  /** The id at a position, or `ABSENT` if it is free. */
  idAt(position: number): number {
    return this.cells[position + 1] - 1;
  }

  /** Fills the free position at which a search ended. If it throws, nothing has changed. */
  insert(position: number, word: number, id: number): void {
    if (this.count * 4 >= this.cells.length) {
      this.grow();
      position = this.freePosition(word);
    }
    this.cells[position] = word;
    this.cells[position + 1] = id + 1;
    this.count++;
  }

  /** Frees a position and returns its id. Later slots move back into the gap, so that no tombstone is left. */
  remove(position: number): number {
    const id = this.idAt(position);
    if (id === ABSENT) return id;
    const { cells, mask } = this;
    let gap = position;
    for (let next = this.after(gap); cells[next + 1] !== 0; next = this.after(next)) {
      if (((next - this.home(cells[next])) & mask) < ((next - gap) & mask)) continue;
      cells[gap] = cells[next];
      cells[gap + 1] = cells[next + 1];
      gap = next;
    }
    cells[gap + 1] = 0;
    this.count--;
    return id;
  }

  private freePosition(word: number): number {
    let position = this.home(word);
    while (this.cells[position + 1] !== 0) position = this.after(position);
    return position;
  }

  private grow(): void {
    const old = this.cells;
    // Allocating a typed array costs as much as placing dozens of keys, so a small table grows in big steps.
    const cells = allocate(old.length * (old.length < 4096 ? 4 : 2));
    this.cells = cells;
    this.mask = cells.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      const to = this.freePosition(old[from]);
      cells[to] = old[from];
      cells[to + 1] = old[from + 1];
    }
  }
}

function allocate(length: number): Int32Array {
  try {
    return new Int32Array(length);
  } catch (cause) {
    throw new CapacityError(`There is no memory for a table of ${length / 4} keys`, { cause });
  }
}

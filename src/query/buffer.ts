import { MAX_PREALLOCATION, newArray, withRoom } from '../engine/new-array.js';
import { type Cursor, type Room, type Run, STOP, type Stop } from './pipeline.js';

/** Often enough that a result which cannot fit is refused long before it fills the heap. */
const CHECK_EVERY = 2 ** 18;

/** Reads a cursor to its end into a new array, across waits. */
export class ArrayBuilder<T> implements Room<T> {
  items: T[] = [];
  count = 0;
  /**
   * Whether the elements look like fractions. Those go through code of their own: V8 would box each of them in an
   * array that is made or filled where arrays of objects are.
   */
  private fractions = false;
  private checked = 0;

  fill(cursor: Cursor<T>, run: Run): T[] | Stop {
    for (;;) {
      if (this.count > this.checked + CHECK_EVERY) {
        this.checked = this.count;
        cursor.checkFits(this.count);
      }
      const block = cursor.block(false, this.fractions ? undefined : this);
      if (block === null) {
        const item = cursor.next();
        if (item === STOP) break;
        if (this.count === this.items.length) this.reserve(1, item, cursor);
        // The same store twice, so that each sees one kind of array.
        if (this.fractions) (this.items as unknown[])[this.count++] = item;
        else this.items[this.count++] = item;
      } else if (block.items === this.items) {
        this.count = block.end;
      } else if (this.count === 0 && block.givenAway && cursor.expected() === 0) {
        this.items = block.items as T[];
        this.count = block.end;
      } else {
        const { items, start, end } = block;
        this.reserve(end - start, items[start], cursor);
        if (this.fractions) copyFractions(items, start, end, this.items, this.count);
        else copy(items, start, end, this.items, this.count);
        this.count += end - start;
      }
    }
    if (run.wait !== null) return STOP;
    if (this.items.length !== this.count) this.items.length = this.count;
    return this.items;
  }

  /** Growing by `push` would copy the result several times over, so this takes the cursor's guess and a margin. */
  private reserve(more: number, sample: T, cursor: Cursor<T>): void {
    const needed = this.count + more;
    if (needed <= this.items.length) return;
    const wanted = needed + Math.floor(cursor.expected() * 1.03);
    const capacity = Math.min(wanted, MAX_PREALLOCATION);
    if (this.count > 0) {
      // A store just past the end grows the array by itself, and by a good margin.
      if (wanted > needed || needed > MAX_PREALLOCATION) this.items = withRoom(this.items, needed, wanted);
    } else if (typeof sample === 'number' && (sample | 0) !== sample) {
      this.fractions = true;
      this.items = new Array<T>(capacity);
    } else {
      this.items = newArray<T>(capacity);
    }
  }
}

function copy<T>(source: readonly T[], start: number, end: number, target: T[], at: number): void {
  for (let i = start; i < end; i++) target[at++] = source[i];
}

function copyFractions<T>(source: readonly T[], start: number, end: number, target: T[], at: number): void {
  for (let i = start; i < end; i++) target[at++] = source[i];
}

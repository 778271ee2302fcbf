import { type Cursor, type Run, STOP, type Stop } from './pipeline.js';

/** V8 keeps a preallocated array of up to this length in fast mode. */
const MAX_PREALLOCATION = 2 ** 25;

/** Reads a cursor to its end into a new array, across waits. */
export class ArrayBuilder<T> {
  private items: T[] = [];
  private count = 0;

  fill(cursor: Cursor<T>, run: Run): T[] | Stop {
    for (;;) {
      const block = cursor.block(false);
      if (block !== null) {
        this.append(block.items, block.start, block.end, cursor);
        continue;
      }
      const item = cursor.next();
      if (item === STOP) break;
      this.items[this.count++] = item;
    }
    if (run.wait !== null) return STOP;
    if (this.items.length !== this.count) this.items.length = this.count;
    return this.items;
  }

  private append(source: readonly T[], start: number, end: number, cursor: Cursor<T>): void {
    let count = this.count;
    const needed = count + end - start;
    if (needed > this.items.length) {
      // Growing by `push` would copy the result several times over, so take the cursor's guess and a margin.
      const capacity = Math.min(needed + Math.ceil(cursor.expected() * 1.03), MAX_PREALLOCATION);
      if (count === 0) this.items = new Array<T>(capacity);
      else if (capacity > needed) this.items.length = capacity;
    }
    const items = this.items;
    for (let i = start; i < end; i++) items[count++] = source[i];
    this.count = count;
  }
}

import { type KeyWatch, mayPrecedeObjects } from '../comparers/key-watch.js';
import { OrderWatch } from '../comparers/order-watch.js';
import { BLOCK_SIZE } from '../engine/block-size.js';
import { identity, selectWatched } from '../engine/keys/key-reader.js';
import { inlined } from '../engine/loops/inlining.js';
import { NUMBERS, withNumbers } from '../engine/loops/numbers.js';
import { selectNumbers, selectValues } from '../engine/loops/template.js';
import { largeArray, newArray } from '../engine/new-array.js';
import { type Block, type Cursor, type Run, STOP } from './pipeline.js';

// How the hash operators read.

export { identity };

/** What a selector gives for each element of a block. A selector of keys needs a `watch`. */
export function selectAll<T, R>(block: Block<T>, selector: (item: T) => R, watch?: KeyWatch): R[] {
  const { items, start, end } = block;
  if (selector === identity) return items.slice(start, end) as unknown as R[];
  const selected = newArray<R>(end - start);
  selectWatched(inlined(selectValues, selector, end - start), items, start, 0, end - start, selector, selected, watch);
  return selected;
}

/**
 * What a selector gives for each of the items. With `unboxed`, the values go into a typed array if they are all
 * numbers: a plain one might box each of them.
 *
 * @param compare The order of the values, if they are keys.
 */
export function selectColumn<T>(
  items: readonly T[],
  selector: (item: T) => unknown,
  unboxed: boolean,
  compare?: (a: unknown, b: unknown) => number,
): Float64Array | unknown[] {
  const count = items.length;
  const other = [count > 0 ? selector(items[0]) : undefined];
  let numbers: Float64Array | undefined;
  let done = 0;
  if (unboxed && typeof other[0] === 'number') {
    const column = new Float64Array(count);
    numbers = column;
    column[done++] = other[0];
    withNumbers(() => {
      for (let size = 0, taken = 0; taken === size && done < count; done += taken) {
        size = Math.min(BLOCK_SIZE, count - done);
        taken = inlined(selectNumbers, selector, size)(items, done, 0, size, selector, other);
        column.set(NUMBERS.subarray(0, taken), done);
      }
    });
    if (done === count) return numbers;
  }
  const values = largeArray<unknown>(count);
  for (let i = 0; i < done; i++) values[i] = numbers![i];
  values[done++] = other[0];
  const isWatched = compare !== undefined && selector !== identity && mayPrecedeObjects(other[0]);
  const watch = isWatched ? new OrderWatch(compare) : undefined;
  for (let from = done; from < count; from += BLOCK_SIZE) {
    const end = Math.min(from + BLOCK_SIZE, count);
    selectWatched(inlined(selectValues, selector, end - from), items, 0, from, end, selector, values, watch);
  }
  if (values.length !== count) values.length = count;
  return values;
}

/** Takes in a whole sequence, by the block where it can. */
export interface Consumer<T> {
  takeBlock(block: Block<T>): void;
  takeOne(item: T): void;
}

/** Feeds a consumer until the cursor ends, and then closes that. Returns false if it has to wait first. */
export function drain<T>(cursor: Cursor<T>, run: Run, consumer: Consumer<T>): boolean {
  for (;;) {
    const block = cursor.block(true);
    if (block !== null) {
      consumer.takeBlock(block);
      continue;
    }
    const item = cursor.next();
    if (item === STOP) break;
    consumer.takeOne(item);
  }
  if (run.wait !== null) return false;
  cursor.close();
  return true;
}

/** What `block()` answers when it ran into a wait, which only `next()` can report. That will run into it again. */
export function leaveToNext(run: Run): null {
  run.wait = null;
  return null;
}

/** Keeps the reads of `touch` from being optimised away. */
export const touched = { symbols: 0 };

/**
 * Reads the header of each row. In a callback each would be a cache miss that the next row has to wait for; in a loop
 * that does nothing else, the misses overlap.
 */
export function touch(rows: readonly unknown[], start: number, end: number): void {
  let symbols = 0;
  for (let i = start; i < end; i++) if (typeof rows[i] === 'symbol') symbols++;
  touched.symbols = symbols;
}

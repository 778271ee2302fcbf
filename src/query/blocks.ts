import { BLOCK_SIZE } from '../engine/block-size.js';
import { identity } from '../engine/keys/key-batch.js';
import { inlined } from '../engine/loops/inlining.js';
import { selectNumbers, selectValues } from '../engine/loops/template.js';
import { largeArray, newArray } from '../engine/new-array.js';
import { type Block, type Cursor, type Run, STOP } from './pipeline.js';

// How the hash operators read.

export { identity };

/** What a selector gives for each element of a block. */
export function selectAll<T, R>(block: Block<T>, selector: (item: T) => R): R[] {
  const { items, start, end } = block;
  if (selector === identity) return items.slice(start, end) as unknown as R[];
  const selected = newArray<R>(end - start);
  inlined(selectValues, selector, end - start)(items, start, 0, end - start, selector, selected);
  return selected;
}

/**
 * What a selector gives for each of the items. With `unboxed`, the values go into a typed array if they are all
 * numbers: a plain one might box each of them.
 */
export function selectColumn<T>(
  items: readonly T[],
  selector: (item: T) => unknown,
  unboxed: boolean,
): Float64Array | unknown[] {
  const count = items.length;
  const other = [count > 0 ? selector(items[0]) : undefined];
  let numbers: Float64Array | undefined;
  let done = 0;
  if (unboxed && typeof other[0] === 'number') {
    numbers = new Float64Array(count);
    numbers[done++] = other[0];
    // A loop that is entered again for each block is compiled whole, and can change to a copy on the way.
    for (let end = done; done === end && end < count; ) {
      end = Math.min(done + BLOCK_SIZE, count);
      done = inlined(selectNumbers, selector, end - done)(items, 0, done, end, selector, numbers, other);
    }
    if (done === count) return numbers;
  }
  const values = largeArray<unknown>(count);
  for (let i = 0; i < done; i++) values[i] = numbers![i];
  values[done] = other[0];
  for (let from = done + 1; from < count; from += BLOCK_SIZE) {
    const end = Math.min(from + BLOCK_SIZE, count);
    inlined(selectValues, selector, end - from)(items, 0, from, end, selector, values);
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

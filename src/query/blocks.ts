import { identity } from '../engine/keys/key-batch.js';
import { newArray } from '../engine/new-array.js';
import { type Block, type Cursor, type Run, STOP } from './pipeline.js';

// How the hash operators read.

export { identity };

/** What a selector gives for each element of a block. */
export function selectAll<T, R>(block: Block<T>, selector: (item: T) => R): R[] {
  const { items, start, end } = block;
  if (selector === identity) return items.slice(start, end) as unknown as R[];
  const selected = newArray<R>(end - start);
  for (let i = start; i < end; i++) selected[i - start] = selector(items[i]);
  return selected;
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

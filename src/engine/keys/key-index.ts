import { ABSENT } from '../kernel/protocol.js';
import { borrowBatch, identity, type KeyBatch, type LoopChoice, NO_TEXT, returnBatch } from './key-batch.js';
import { checkKeyCount, NEVER, reentered } from './key-store.js';
import { SingleKeys } from './single-keys.js';

export type { Usage } from './key-store.js';
export { REMOVED } from './refill.js';
export { ABSENT };

/**
 * Turns keys into dense ids, 0, 1, 2 … in order of first appearance, one key or one block at a time.
 * This class has the work on blocks, `SingleKeys` that on single keys, and `KeyStore` the moves between tables.
 */
export class KeyIndex<K, V = never> extends SingleKeys<K, V> {
  /** Fills a batch with the keys of `items[start … end - 1]`, in the form that suits the table. */
  select<T>(
    batch: KeyBatch,
    items: readonly T[],
    start: number,
    end: number,
    selector: (item: T) => K,
    adding: boolean,
    choose?: LoopChoice,
  ): void {
    const form = this.wasm === null || this.count === 0 ? NO_TEXT : this.wasm.form;
    batch.select(items, start, end, selector, form, adding && this.usage.idsOnly !== true, choose);
  }

  /** Sets the ids of a batch. */
  findBatch(batch: KeyBatch): void {
    const { ids, count } = batch;
    if (this.js?.intBatch(batch)) return;
    this.busy++;
    try {
      for (let i = 0; i < count; ) {
        const stop = this.wasm === null ? i : this.wasm.block(batch, i, false);
        if (stop > i) i = stop;
        else ids[i] = this.findNow(batch.keyAt(i++) as K);
      }
    } finally {
      this.busy--;
    }
  }

  /**
   * Adds the keys of a batch and sets their ids. A new key takes the value at its position of `values`.
   * If it throws, some of the keys before the faulty one have been added.
   */
  addBatch(batch: KeyBatch, values?: readonly V[]): void {
    if (this.busy > 0) throw reentered();
    const { ids, count } = batch;
    if (this.sparse) {
      this.findBatch(batch);
      if (ids.subarray(0, count).includes(ABSENT)) this.compact();
    }
    this.busy++;
    try {
      if (this.count >= this.reviewAt) this.review(batch.keyAt(0));
      checkKeyCount(this.count + count);
      for (let i = 0; i < count; ) {
        let stop = i;
        if (this.wasm !== null) stop = this.wasm.block(batch, i, true, this.usage.idsOnly);
        else if (i === 0 && this.js!.intBatch(batch, this.count)) stop = count;
        if (stop > i) {
          this.keep(batch, values, i, stop);
          i = stop;
          continue;
        }
        const next = this.count;
        ids[i] = this.addNow(batch.keyAt(i) as K);
        if (values !== undefined && this.count > next) this.values![next] = values[i];
        i++;
      }
    } finally {
      this.busy--;
    }
  }

  /** The ids of up to `BLOCK_SIZE` keys, which are added, with `values`, if `adding`. */
  idsOf(keys: readonly K[], adding: boolean, values?: readonly V[]): Int32Array {
    const batch = borrowBatch();
    if (keys.length > 0) {
      this.select(batch, keys, 0, keys.length, identity, adding);
      if (adding) this.addBatch(batch, values);
      else this.findBatch(batch);
    }
    returnBatch(batch);
    return batch.ids.slice(0, keys.length);
  }

  /** Stores the keys of a block that the table found to be new. */
  private keep(batch: KeyBatch, values: readonly V[] | undefined, start: number, end: number): void {
    const ids = batch.ids;
    let next = this.count;
    const count = this.wasm === null ? next + end - start : this.wasm.count;
    if (count === next) return;
    // What restores a block holds its repeats too, so it pays only while most keys are new.
    if (batch.snapshot !== null && start === 0 && (count - next) * 2 >= end) {
      this.unstored ??= [];
      this.unstored.push([batch.snapshot(), ids.slice(0, end)]);
      next = count;
    } else {
      this.reserve(count);
      const stored = this.keys;
      for (let i = start; i < end && next < count; i++) {
        if (ids[i] !== next) continue;
        if (values !== undefined) this.values![next] = values[i];
        stored[next++] = batch.keyAt(i) as K;
      }
    }
    if (next === this.count) return;
    this.size += next - this.count;
    this.count = next;
    this.version = (this.version + 1) & NEVER;
  }
}

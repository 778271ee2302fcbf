import { settled } from '../checks/promises.js';
import type { Plan } from '../comparers/plan.js';
import { borrowBatch, type KeyBatch, returnBatch } from '../engine/keys/key-batch.js';
import { ABSENT, KeyIndex, type Usage } from '../engine/keys/key-index.js';
import { KeyReader, ownKeys } from '../engine/keys/key-reader.js';
import { CallSite } from '../engine/loops/inlining.js';
import type { Block } from './pipeline.js';
import { plugIn } from './plug-in.js';

/** A guess at the number of rows may be far off, so no more than this is set aside on its word. */
export const MAX_GUESS = 2 ** 24;

/** An index may spend four bytes on each row that it is told of. One that keeps no rows is told of no more than this. */
export const MAX_WINDOW = 2 ** 20;

export function queryUsage(keys: number, blockWork: number, idsOnly = false): Usage {
  return { lasting: false, keys: Math.min(keys, MAX_GUESS), blockWork, idsOnly };
}

/** Takes the keys of one operator to an index, and refuses those that are promises. */
export class Prober<K> {
  private batch: KeyBatch | null = null;
  private reader: KeyReader<never> | null = null;
  /** Gives the operator loops of its own, apart from others whose key selector has the same text. */
  variant = '';

  /** @param skipsNulls Whether `null` and `undefined` are `ABSENT` without reaching the comparer, as in a join. */
  constructor(
    readonly index: KeyIndex<K>,
    private readonly skipsNulls: boolean,
  ) {}

  idOf<T>(item: T, keySelector: (item: T) => K, adding: boolean): number {
    return this.idOfKey(keySelector(item), item, adding);
  }

  idOfKey(key: K, item: unknown, adding: boolean): number {
    if (typeof key === 'object' || key === undefined) {
      if (this.skipsNulls && (key === null || key === undefined)) return ABSENT;
      if (!Array.isArray(key)) settled('A key selector', key, item);
    }
    return adding ? this.index.add(key) : this.index.find(key);
  }

  /** The id of each element's key, from position 0 on. They are valid until the next call. */
  idsOf<T>(block: Block<T>, keySelector: (item: T) => K, adding: boolean): Int32Array {
    this.batch ??= borrowBatch();
    const batch = this.batch;
    if (plugIn.idsOf(this, block, keySelector, adding, batch.ids)) return batch.ids;
    if (this.reader?.selector !== keySelector) {
      // Keys that are only looked up may take another way through a loop.
      const site = new CallSite(keySelector, this.variant + (adding && this.index.keepsKeys ? '' : ' '));
      this.reader = new KeyReader(keySelector, site, this.index.plan);
    }
    // Keys that are only looked up are held until the end of their block.
    if (!adding) this.reader.watch?.release();
    this.index.select(batch, block.items, block.start, block.end, this.reader as KeyReader<T>, adding);
    if (inspect(batch, block) && this.skipsNulls) this.sendWithoutNulls(batch, adding);
    else this.send(batch, adding);
    // The next key may come alone, or through a compiled loop.
    if (adding && this.reader.watch?.isCleared === false) this.index.watchNewest();
    return batch.ids;
  }

  /** Ends the work on blocks. */
  returnBatch(): void {
    if (this.batch !== null) returnBatch(this.batch);
    this.batch = null;
  }

  private send(batch: KeyBatch, adding: boolean): void {
    if (adding) this.index.addBatch(batch);
    else this.index.findBatch(batch);
  }

  private sendWithoutNulls(batch: KeyBatch, adding: boolean): void {
    const ids = batch.ids;
    const keys = batch.keys.slice(0, batch.count);
    const present = keys.filter((key) => key !== null && key !== undefined) as K[];
    let next = present.length;
    if (next > 0) {
      this.index.select(batch, present, 0, next, ownKeys, adding);
      this.send(batch, adding);
    }
    for (let i = keys.length - 1; i >= 0; i--)
      ids[i] = keys[i] === null || keys[i] === undefined ? ABSENT : ids[--next];
  }
}

/** Throws if a key is a promise, and says whether one is `null` or `undefined`. */
function inspect({ form, fits, keys, count }: KeyBatch, { items, start }: Block<unknown>): boolean {
  if (form !== 'values' || fits) return false;
  let hasNulls = false;
  for (let i = 0; i < count; i++) {
    const key = keys[i];
    if (key === null || key === undefined) hasNulls = true;
    else if (!Array.isArray(key)) settled('A key selector', key, items[start + i], keys);
  }
  return hasNulls;
}

/** A prober with an index of its own. */
export class BlockIndexer<K> extends Prober<K> {
  constructor(plan: Plan, usage: Usage, skipsNulls: boolean) {
    super(new KeyIndex(plan, usage), skipsNulls);
  }

  /** Ends all work on the index. */
  release(): void {
    this.returnBatch();
    this.index.discard();
  }
}

import { BLOCK_SIZE } from '../block-size.js';
import type { WordLayout } from '../encoding/word-layout.js';
import { KEY_WORDS } from '../kernel/protocol.js';
import { reused } from '../new-array.js';

/** Stores the new keys of a block under their ids, if they are ever needed. */
export type Restore = (ids: Int32Array, keys: unknown[]) => void;

export const NO_KEYS: unknown[] = [];

/**
 * A block of keys on its way to a table, and their ids on the way back. A selector may run a query of its own, so
 * keys wait here, on the JS heap, until the block is complete. A `KeyReader` fills it, and a table packs it.
 */
export class KeyBatch {
  count = 0;
  /** Where the keys are: int32s in `words`, arrays of `layout` taken apart in `parts`, or any values in `keys`. */
  form: 'ints' | 'parts' | 'values' = 'values';
  /** Only the first `count` mean anything. Beside `parts`, it is `NO_KEYS` if equal arrays will do. */
  keys: unknown[] = NO_KEYS;
  parts: unknown[] = NO_KEYS;
  layout: WordLayout | null = null;
  /** Whether the index will store the keys that are new. */
  keepsKeys = true;

  /** The table whose packing is in `words` and `text`, and what its `pack` answered. */
  packedBy: object | null = null;
  fits = false;
  readonly words: Int32Array = new Int32Array(BLOCK_SIZE * KEY_WORDS);
  text = '';

  readonly ids: Int32Array = new Int32Array(BLOCK_SIZE);
  /** Set by a table that has just added the whole batch, if this can stand in for the keys. */
  restore: Restore | null = null;
  /** An array for `keys`, for as long as the batch is borrowed. */
  room: unknown[] | null = null;

  keyAt(position: number): unknown {
    if (this.form === 'ints') return this.words[position];
    return this.keys === NO_KEYS ? this.layout!.join(this.parts, position * KEY_WORDS) : this.keys[position];
  }

  /** Turns the keys into 'values'. Only the first `count` are there yet. */
  spellOut(count = this.count): void {
    if (this.form === 'values') return;
    if (this.keys === NO_KEYS) {
      const keys = reused(this.room, this.count);
      for (let i = 0; i < count; i++) keys[i] = this.keyAt(i);
      this.keys = this.room = keys;
    }
    this.form = 'values';
    this.packedBy = null;
  }
}

const spare: KeyBatch[] = [];

export function borrowBatch(): KeyBatch {
  return spare.pop() ?? new KeyBatch();
}

export function returnBatch(batch: KeyBatch): void {
  batch.keys = batch.parts = NO_KEYS;
  batch.text = '';
  batch.restore = batch.layout = batch.packedBy = batch.room = null;
  if (spare.length < 8) spare.push(batch);
}

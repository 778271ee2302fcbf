import { BLOCK_SIZE } from '../block-size.js';
import type { PackedKeys } from '../encoding/packed-keys.js';
import { LONG_TAPE } from '../encoding/tape.js';
import { PAYLOAD_SHIFT } from '../kernel/protocol.js';
import { newArray } from '../new-array.js';

/** For `select`: leave strings as they are. */
export const NO_TEXT = -1;

const NO_KEYS: unknown[] = [];

export function identity<T>(item: T): T {
  return item;
}

/**
 * A block of keys on its way to a table, and their ids on the way back. A selector may run a query of its own, so
 * keys wait here, on the JS heap, until the block is complete.
 *
 * Each pass over a JS array costs about as much as the kernel's whole lookup of an integer. So the loop that calls
 * the selector also puts the two commonest kinds of key in the form in which they cross.
 */
export class KeyBatch {
  count = 0;
  form: 'ints' | 'strings' | 'mixed' = 'mixed';
  /** The keys if they are 'ints'; the tape if they are 'strings', with `text` beside it. */
  readonly words: Int32Array = new Int32Array(BLOCK_SIZE);
  text = '';
  /** The keys, unless they are 'ints'. A fresh array is young, so filling it costs no write barrier. */
  keys: unknown[] = NO_KEYS;
  hasNulls = false;
  /** Set by a kernel table that has just added the whole batch, if it is packable. */
  packed: PackedKeys | null = null;
  readonly ids: Int32Array = new Int32Array(BLOCK_SIZE);

  /** Takes the keys of `items[start … end - 1]`, at least one. Strings get `stringTag`, or `NO_TEXT`. */
  select<T>(items: readonly T[], start: number, end: number, selector: (item: T) => unknown, stringTag: number): void {
    this.count = end - start;
    this.hasNulls = false;
    this.packed = null;
    const key = selector(items[start]);
    if (typeof key === 'number' && (key | 0) === key && (key !== 0 || 1 / key > 0)) {
      this.selectInts(items, start, selector, key);
      return;
    }
    this.keys = newArray<unknown>(this.count);
    if (typeof key === 'string' && stringTag !== NO_TEXT) this.selectStrings(items, start, selector, key, stringTag);
    else this.selectRest(items, start, selector, key, 0);
  }

  keyAt(position: number): unknown {
    return this.form === 'ints' ? this.words[position] : this.keys[position];
  }

  /** Gives up the 'ints' form, for a table that cannot use it. */
  spellOut(count = this.count): void {
    const keys = newArray<unknown>(this.count);
    for (let i = 0; i < count; i++) keys[i] = this.words[i];
    this.keys = keys;
    this.form = 'mixed';
  }

  private selectInts<T>(items: readonly T[], start: number, selector: (item: T) => unknown, first: number): void {
    const { words, count } = this;
    words[0] = first;
    for (let i = 1; i < count; i++) {
      const key = selector(items[start + i]);
      // An index keeps the first spelling of a key, and an Int32Array would lose that of -0.
      if (typeof key !== 'number' || (key | 0) !== key || (key === 0 && 1 / key < 0)) {
        this.spellOut(i);
        this.selectRest(items, start, selector, key, i);
        return;
      }
      words[i] = key;
    }
    this.form = 'ints';
  }

  private selectStrings<T>(
    items: readonly T[],
    start: number,
    selector: (item: T) => unknown,
    first: string,
    tag: number,
  ): void {
    const { words, keys, count } = this;
    let key: unknown = first;
    let text = '';
    let units = 0;
    for (let i = 0; ; key = selector(items[start + i])) {
      if (typeof key !== 'string' || units + key.length > LONG_TAPE) {
        this.selectRest(items, start, selector, key, i);
        return;
      }
      keys[i] = key;
      words[i] = (key.length << PAYLOAD_SHIFT) | tag;
      units += key.length;
      text += key;
      if (++i === count) break;
    }
    this.text = text;
    this.form = 'strings';
  }

  /** Goes on from `position`, whose key is `first`. */
  private selectRest<T>(
    items: readonly T[],
    start: number,
    selector: (item: T) => unknown,
    first: unknown,
    position: number,
  ): void {
    const { keys, count } = this;
    let key = first;
    for (let i = position; ; key = selector(items[start + i])) {
      if (key === null || key === undefined) this.hasNulls = true;
      keys[i] = key;
      if (++i === count) break;
    }
    this.form = 'mixed';
  }
}

const spare: KeyBatch[] = [];

export function borrowBatch(): KeyBatch {
  return spare.pop() ?? new KeyBatch();
}

export function returnBatch(batch: KeyBatch): void {
  batch.keys = NO_KEYS;
  batch.text = '';
  batch.packed = null;
  if (spare.length < 8) spare.push(batch);
}

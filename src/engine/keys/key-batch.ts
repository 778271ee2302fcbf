import { settled } from '../../checks/promises.js';
import { BLOCK_SIZE } from '../block-size.js';
import { LONG_TAPE } from '../encoding/tape.js';
import type { WordLayout } from '../encoding/word-layout.js';
import { UNFIT } from '../encoding/words.js';
import { KEY_WORDS, PAYLOAD_SHIFT } from '../kernel/protocol.js';
import { type Selector, selectInts, selectParts, selectValues } from '../loops/template.js';
import { newArray, reused } from '../new-array.js';

/** The form for a table that wants strings left as they are. */
export const NO_TEXT = -1;

/** What a table wants of its keys: a layout of words, or else the tag for lone strings on a tape, or `NO_TEXT`. */
export type Form = WordLayout | number;

/** Picks the version of a loop to run. Queries pass `inlined`; collections, which have no callbacks, need no copies. */
export type LoopChoice = <F>(loop: F, callback: (item: never) => unknown, rows: number, variant?: string) => F;

/** Stores the new keys of a block under their ids, if they are ever needed. */
export type Restore = (ids: Int32Array, keys: unknown[]) => void;

const NO_KEYS: unknown[] = [];

export function identity<T>(item: T): T {
  return item;
}

/**
 * A block of keys on its way to a table, and their ids on the way back. A selector may run a query of its own, so
 * keys wait here, on the JS heap, until the block is complete.
 */
export class KeyBatch {
  count = 0;
  form: 'ints' | 'strings' | 'words' | 'mixed' = 'mixed';
  /** The keys if they are 'ints' or 'words'; the tape if they are 'strings', with `text` beside it. */
  readonly words: Int32Array = new Int32Array(BLOCK_SIZE * KEY_WORDS);
  text = '';
  /** The keys, unless they are 'ints' or only `parts`. Only the first `count` mean anything. */
  keys: unknown[] = NO_KEYS;
  /** For 'words': their layout, the parts of composite keys, and whether some key did not fit. */
  layout: WordLayout | null = null;
  parts: unknown[] = NO_KEYS;
  hasUnfit = false;
  hasNulls = false;
  /** Set by a kernel table that has just added the whole batch, if it can do without the keys. */
  snapshot: (() => Restore) | null = null;
  readonly ids: Int32Array = new Int32Array(BLOCK_SIZE);
  /** The array of `keys`, for as long as the batch is borrowed. */
  keyRoom: unknown[] | null = null;
  /** Where a loop leaves the key that it stopped at. */
  private readonly other = newArray<unknown>(1);

  /**
   * Takes the keys of `items[start … end - 1]`, at least one.
   *
   * @param keepsKeys Whether the very objects that the selector returns are needed, and not just equal ones.
   */
  select<T>(
    items: readonly T[],
    start: number,
    end: number,
    selector: Selector<T>,
    form: Form,
    keepsKeys = true,
    choose: LoopChoice = identity,
  ): void {
    const count = end - start;
    this.count = count;
    this.hasNulls = this.hasUnfit = false;
    this.snapshot = null;
    if (typeof form === 'number') {
      const done = this.selectInts(items, start, selector, choose);
      if (done === count) return;
      choose(selectValues, selector, count)(items, start, done + 1, count, selector, this.keys);
      if (form !== NO_TEXT && this.writeStrings(form)) return;
      this.form = 'mixed';
      for (let i = done; i < count; i++) this.inspect(this.keys[i], items[start + i]);
      return;
    }
    this.form = 'words';
    this.layout = form;
    this.words.fill(0, 0, count * KEY_WORDS);
    if (form.width === 0) {
      this.keys = this.room();
      choose(selectValues, selector, count, keepsKeys ? '' : ' ')(items, start, 0, count, selector, this.keys);
      if (!form.packValues(this.keys, this.words, count)) this.packKeys(items, start, form);
      return;
    }
    this.parts = reused(this.parts, count * KEY_WORDS);
    const keeps = form.names !== null || (keepsKeys && !returnsLiteral(selector));
    // A fresh array is young like its keys, so filling it costs no write barrier.
    this.keys = keeps ? newArray(count) : NO_KEYS;
    if (form.names === null) {
      this.selectArrays(items, start, selector, choose(selectParts, selector, count, keeps ? '' : ' '));
    } else {
      choose(selectValues, selector, count)(items, start, 0, count, selector, this.keys);
      this.packKeys(items, start, form);
    }
  }

  keyAt(position: number): unknown {
    if (this.form === 'ints') return this.words[position];
    return this.keys === NO_KEYS ? this.layout!.join(this.parts, position * KEY_WORDS) : this.keys[position];
  }

  /** Gives up the form, for a table that cannot use it. Only the first `count` keys are there yet. */
  spellOut(count = this.count): void {
    if (this.form === 'ints' || this.keys === NO_KEYS) {
      const keys = this.room();
      for (let i = 0; i < count; i++) keys[i] = this.keyAt(i);
      this.keys = keys;
    }
    this.form = 'mixed';
  }

  private room(): unknown[] {
    this.keyRoom = reused(this.keyRoom, this.count);
    return this.keyRoom;
  }

  /** Takes keys for as long as they are int32s, and one more. Returns the position of that one. */
  private selectInts<T>(items: readonly T[], start: number, selector: Selector<T>, choose: LoopChoice): number {
    const { count, words, other } = this;
    this.form = 'ints';
    let done = selectInts(items, start, 0, 1, selector, words, other);
    if (done === 1) done = choose(selectInts, selector, count)(items, start, 1, count, selector, words, other);
    if (done === count) return done;
    this.spellOut(done);
    this.keys[done] = other[0];
    other[0] = undefined;
    return done;
  }

  private selectArrays<T>(items: readonly T[], start: number, selector: Selector<T>, loop: typeof selectParts): void {
    const { count, parts, words, other } = this;
    const layout = this.layout!;
    for (let from = 0; from < count; ) {
      const keys = this.keys === NO_KEYS ? null : this.keys;
      const stop = loop(items, start, from, count, selector, layout.width, parts, keys, other);
      if (!layout.packParts(parts, words, from * KEY_WORDS, stop * KEY_WORDS)) this.hasUnfit = true;
      if (stop === count) break;
      const key = other[0];
      other[0] = undefined;
      this.spellOut(stop);
      this.form = 'words';
      this.keys[stop] = key;
      this.inspect(key, items[start + stop]);
      if (!layout.pack(key, parts, words, stop * KEY_WORDS)) this.hasUnfit = true;
      from = stop + 1;
    }
  }

  /** Packs the keys that have no word yet. */
  private packKeys(items: readonly unknown[], start: number, layout: WordLayout): void {
    const { count, keys, parts, words } = this;
    for (let i = 0; i < count; i++) {
      if (words[i * KEY_WORDS] !== UNFIT) continue;
      const key = keys[i];
      if (key === null || key === undefined) this.hasNulls = true;
      if (layout.pack(key, parts, words, i * KEY_WORDS)) continue;
      this.hasUnfit = true;
      this.inspect(key, items[start + i]);
    }
  }

  /** Puts the keys on a tape if they are all strings. */
  private writeStrings(tag: number): boolean {
    const { words, keys, count } = this;
    let text = '';
    let units = 0;
    for (let i = 0; i < count; i++) {
      const key = keys[i];
      if (typeof key !== 'string' || units + key.length > LONG_TAPE) return false;
      words[i] = (key.length << PAYLOAD_SHIFT) | tag;
      units += key.length;
      text += key;
    }
    this.text = text;
    this.form = 'strings';
    return true;
  }

  private inspect(key: unknown, item: unknown): void {
    if (key === null || key === undefined) this.hasNulls = true;
    else if (!Array.isArray(key)) settled('A key selector', key, item, this.keys);
  }
}

/** An arrow function whose whole body is one array literal. Brackets, quotes and slashes within it could hide more. */
const ARRAY_LITERAL = /^(\([\w$\s,{}[\]:]*\)|[\w$]+)\s*=>\s*\[(?!.*[[,]\s*,)(?!\s*,)[^[\]'"`/]*\]$/s;

/** Whether each key is a new array that nobody else has seen. An equal one can then stand for it, and it need not be made. */
function returnsLiteral(selector: Selector<never>): boolean {
  return ARRAY_LITERAL.test(Function.prototype.toString.call(selector));
}

const spare: KeyBatch[] = [];

export function borrowBatch(): KeyBatch {
  return spare.pop() ?? new KeyBatch();
}

export function returnBatch(batch: KeyBatch): void {
  batch.keys = batch.parts = NO_KEYS;
  batch.text = '';
  batch.snapshot = batch.layout = batch.keyRoom = null;
  if (spare.length < 8) spare.push(batch);
}

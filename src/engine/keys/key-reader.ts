import { HashWatch, type KeyWatch, mayPrecedeObjects } from '../../comparers/key-watch.js';
import type { Plan } from '../../comparers/plan.js';
import type { WordLayout } from '../encoding/word-layout.js';
import { KEY_WORDS } from '../kernel/protocol.js';
import type { CallSite } from '../loops/inlining.js';
import { type Selector, selectInts, selectParts, selectValues } from '../loops/template.js';
import { newArray, reused } from '../new-array.js';
import { returnsLiteral } from './array-literal.js';
import { type KeyBatch, NO_KEYS } from './key-batch.js';

/** Where a loop leaves the key that it stopped at. No user code runs before that is taken out. */
const other = /* @__PURE__ */ newArray<unknown>(1);

/** Runs one key selector on blocks of rows. */
export class KeyReader<T> {
  /** Made once the keys may be objects. */
  watch: KeyWatch | null = null;

  /**
   * @param site `null` for the shared loops, which keeps their copies out of a bundle of collections alone.
   * @param plan The comparer of the keys, or `null` if the selector makes none and so needs no watch.
   */
  constructor(
    readonly selector: Selector<T>,
    private readonly site: CallSite | null,
    private readonly plan: Plan | null,
  ) {}

  /**
   * Fills a batch with the keys of `items[start … end - 1]`, at least one. They are taken as int32s, or as the parts
   * of a layout's arrays, up to the first that is no such thing; from then on all are values.
   *
   * @param keepsKeys Whether the very objects that the selector returns are needed, and not just equal ones.
   */
  read(
    batch: KeyBatch,
    items: readonly T[],
    start: number,
    end: number,
    layout: WordLayout | null,
    keepsKeys: boolean,
  ): void {
    const count = end - start;
    const selector = this.selector;
    batch.count = count;
    batch.keepsKeys = keepsKeys;
    batch.layout = layout;
    batch.packedBy = batch.restore = null;
    batch.fits = false;
    batch.keys = NO_KEYS;
    let done = 0;
    if (layout === null || layout.takesArrays) {
      done = layout === null ? this.readInts(batch, items, start) : this.readParts(batch, items, start, layout.width);
      if (done === count) return;
      batch.spellOut(done);
      batch.keys[done++] = other[0];
      other[0] = undefined;
    } else {
      batch.form = 'values';
      // A fresh array is young like the records that go into it, so filling it costs no write barrier.
      if (layout.width > 0) batch.keys = newArray(count);
      else batch.keys = batch.room = reused(batch.room, count);
    }
    const watch = done === 0 || mayPrecedeObjects(batch.keys[done - 1]) ? this.openWatch() : undefined;
    selectWatched(this.loop(selectValues, count), items, start, done, count, selector, batch.keys, watch);
  }

  private readInts(batch: KeyBatch, items: readonly T[], start: number): number {
    const { count, words } = batch;
    batch.form = 'ints';
    // The shared loop tries the first key, so that a selector of anything else uses up no copy of this one.
    if (selectInts(items, start, 0, 1, this.selector, words, other) === 0) return 0;
    return this.loop(selectInts, count)(items, start, 1, count, this.selector, words, other);
  }

  private readParts(batch: KeyBatch, items: readonly T[], start: number, width: number): number {
    const selector = this.selector;
    const count = batch.count;
    const keys = batch.keepsKeys && !returnsLiteral(selector) ? newArray(count) : null;
    batch.form = 'parts';
    batch.keys = keys ?? NO_KEYS;
    batch.parts = reused(batch.parts, count * KEY_WORDS);
    let done = 0;
    for (const seen = keys ?? []; done < count && this.openWatch()?.isCleared === false; done++) {
      if (selectParts(items, start, done, done + 1, selector, width, batch.parts, seen, other) === done) return done;
      this.watch!.follow(seen[done]);
    }
    return this.loop(selectParts, count)(items, start, done, count, selector, width, batch.parts, keys, other);
  }

  private openWatch(): KeyWatch | undefined {
    if (this.plan === null) return undefined;
    this.watch ??= new HashWatch(this.plan);
    return this.watch;
  }

  private loop<F>(template: F, rows: number): F {
    return this.site === null ? template : this.site.loop(template, rows);
  }
}

/**
 * Does the work of `selectValues`, which may have been begun. A watch sees each key before the next is made, until it loses
 * interest: after a few, unless they share an object. It then guards the last of those while `loop` makes the rest.
 */
export function selectWatched<T>(
  loop: typeof selectValues,
  items: readonly T[],
  start: number,
  from: number,
  to: number,
  selector: Selector<T>,
  keys: unknown[],
  watch: KeyWatch | undefined,
): void {
  let done = from;
  const selectRest = (): unknown => loop(items, start, done, to, selector, keys);
  if (watch === undefined) {
    selectRest();
    return;
  }
  while ((done === 0 || watch.follow(keys[done - 1])) && done < to) {
    keys[done] = selector(items[start + done]);
    done++;
  }
  watch.guard(keys[done - 1], selectRest);
}

export function identity<T>(item: T): T {
  return item;
}

/** Reads items that are their own keys. */
export const ownKeys: KeyReader<unknown> = /* @__PURE__ */ new KeyReader(identity, null, null);

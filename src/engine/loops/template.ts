import { settled } from '../../checks/promises.js';
import { NUMBERS } from '../loops/numbers.js';

// The loops that call a user's callbacks for a block of rows.
//
// V8 notes the target of a call for each function, so a loop that all queries share inlines nobody's callback. The
// build therefore stamps out copies of each function of this file (scripts/stamp-loops.ts), and inlining.ts hands them
// to the callbacks that prove hot. An inlined callback costs no call, and an array that it returns only to be taken
// apart is never allocated.
//
// These loops do no more than has to be done beside the call. Every copy costs start-up time and bytes, and V8 hoists
// its checks out of small loops only: two lean passes over a block beat one that does both jobs.

export type Selector<T> = (item: T) => unknown;

/** A `where` or `select` in a chain of them. */
export interface Step {
  readonly callback: (item: unknown, index: number) => unknown;
  readonly filters: boolean;
  readonly next: Step | null;
  index: number;
}

/** Fills `values[from … to - 1]` from the items at the same distance from `start`. */
export function selectValues<T>(
  items: readonly T[],
  start: number,
  from: number,
  to: number,
  selector: Selector<T>,
  values: unknown[],
): void {
  for (let i = from | 0; i < to; i++) values[i] = selector(items[start + i]);
}

/** Fills `NUMBERS` for as long as the values are numbers. Returns where it stopped, and leaves that value in `other[0]`. */
export function selectNumbers<T>(
  items: readonly T[],
  start: number,
  from: number,
  to: number,
  selector: Selector<T>,
  other: unknown[],
): number {
  for (let i = from | 0; i < to; i++) {
    const value = selector(items[start + i]);
    if (typeof value !== 'number') {
      other[0] = value;
      return i;
    }
    NUMBERS[i] = value;
  }
  return to;
}

/** The same with `ints` and int32s. -0 is none: an index keeps the first spelling of a key. */
export function selectInts<T>(
  items: readonly T[],
  start: number,
  from: number,
  to: number,
  selector: Selector<T>,
  ints: Int32Array,
  other: unknown[],
): number {
  for (let i = from | 0; i < to; i++) {
    const value = selector(items[start + i]);
    if (typeof value !== 'number' || !Object.is(value | 0, value)) {
      other[0] = value;
      return i;
    }
    ints[i] = value;
  }
  return to;
}

/**
 * The same for plain arrays of `width` parts, up to three, which go to `parts` at three places a row. The arrays
 * themselves are kept only if there are `keys` to put them in.
 */
export function selectParts<T>(
  items: readonly T[],
  start: number,
  from: number,
  to: number,
  selector: Selector<T>,
  width: number,
  parts: unknown[],
  keys: unknown[] | null,
  other: unknown[],
): number {
  for (let i = from | 0; i < to; i++) {
    const key = selector(items[start + i]) as unknown[] & { hashCode?: unknown };
    if (!Array.isArray(key) || key.length !== width || key.hashCode !== undefined) {
      other[0] = key;
      return i;
    }
    parts[i * 3] = key[0];
    if (width > 1) parts[i * 3 + 1] = key[1];
    if (width > 2) parts[i * 3 + 2] = key[2];
    if (keys !== null) keys[i] = key;
  }
  return to;
}

/**
 * Appends the items that pass a predicate to `output` at `count`, which it returns. It has no branch on the verdict:
 * one that is mispredicted would keep the cache misses on the next rows from overlapping.
 */
export function keepWhere(
  items: readonly unknown[],
  start: number,
  end: number,
  { callback, index }: Step,
  output: unknown[],
  count: number,
): number {
  let kept = count | 0;
  for (let i = start | 0; i < end && i < items.length; i++) {
    const item = items[i];
    const verdict = callback(item, index + i - start);
    output[kept] = item;
    kept += typeof verdict === 'boolean' ? +verdict : +!!settled('A predicate', verdict, item);
  }
  return kept;
}

/**
 * Takes each item through a chain of steps, and appends those that pass to `output` at `count`, which it returns. It stops
 * once that is `limit`, and so it advances the index of the first step itself.
 */
export function runSteps(
  items: readonly unknown[],
  start: number,
  end: number,
  first: Step,
  output: unknown[],
  count: number,
  limit: number,
): number {
  const { callback, filters, next, index } = first;
  let i = start | 0;
  // A callback may shorten the source array.
  rows: for (; i < end && i < items.length && count !== limit; i++) {
    let item = items[i];
    const result = callback(item, index + i - start);
    if (!filters) item = result;
    else if (!settled('A predicate', result, item)) continue;
    // The first step has a call of its own, so that the commonest chains have one for each step.
    for (let step = next; step !== null; step = step.next) {
      const later = step.callback;
      const result = later(item, step.index++);
      if (!step.filters) item = result;
      else if (!settled('A predicate', result, item)) continue rows;
    }
    output[count++] = item;
  }
  first.index = index + i - start;
  return count;
}

/** Appends to `output` at `at` the results of the pairs `from … to - 1`: the item at each of `rows`, and its match. */
export function combinePairs<O, I, R>(
  items: readonly O[],
  rows: Int32Array,
  matches: readonly I[],
  from: number,
  to: number,
  result: (outer: O, inner: I) => R,
  output: R[],
  at: number,
): void {
  for (let i = from | 0; i < to; i++) output[at + i - from] = result(items[rows[i]], matches[i]);
}

/** Appends what a selector gives for each item to `output` at `count`, which it returns. */
export function mapEach(
  items: readonly unknown[],
  start: number,
  end: number,
  { callback, index }: Step,
  output: unknown[],
  count: number,
): number {
  let at = count | 0;
  for (let i = start | 0; i < end && i < items.length; i++) output[at++] = callback(items[i], index + i - start);
  return at;
}

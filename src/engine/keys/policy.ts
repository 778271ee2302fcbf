import type { Plan } from '../../comparers/plan.js';

// When `'auto'` takes the kernel. The `get/` and `text/` cells and the smallest joins of the benchmark back each figure.

/** From this many keys sent in blocks, the kernel repays the lease and the crossing. */
export const BLOCK_WORK = 512;

// A `Map` reads the hash that the runtime has cached in a string, while the kernel needs a copy of the text.

/** Up to this length the copy costs little. */
export const SHORT_TEXT = 16;
/** Up to this length it pays in a large table, whose cache misses the kernel overlaps. */
export const LONG_TEXT = 64;
export const LARGE_TABLE = 2 ** 14;

/** More keys than any table has. */
export const NEVER = 2 ** 30 - 1;

/** The size from which a table of keys like `sample` moves into the kernel. */
export function kernelSize(plan: Plan, sample: unknown, inBlocks: boolean): number {
  if (typeof sample === 'string' && plan.kind !== 'ignoreCase') {
    // One at a time, a `Map` is the faster for as many keys as it is given.
    return sample.length > LONG_TEXT ? NEVER : !inBlocks ? 2 ** 23 : sample.length > SHORT_TEXT ? LARGE_TABLE : 0;
  }
  if (inBlocks) return 0;
  // A lookup of an int32 in TypeScript is inlined into its caller, while one in the kernel is a call.
  if (typeof sample === 'number') return (sample | 0) === sample ? NEVER : 2 ** 15;
  // Composite keys are faster in the kernel at any size, but instances are few.
  return typeof sample === 'string' ? 2 ** 11 : 2 ** 9;
}

/** The mean length of some of the first `count` values. What is no string has none. */
export function meanLength(values: ArrayLike<unknown>, count: number): number {
  let units = 0;
  for (let i = 0; i < 16; i++) {
    const value = values[Math.floor((count * i) / 16)];
    if (typeof value === 'string') units += value.length;
  }
  return units / 16;
}

/**
 * Whether keys like `sample` had better be packed into words, if they fit. A text is packed unit by unit, while a tape
 * copies a whole block of them at once: in blocks that wins from about seven units on.
 */
export function suitsWords(sample: unknown, singly: boolean): boolean {
  return singly || typeof sample !== 'string' || sample.length < 7;
}

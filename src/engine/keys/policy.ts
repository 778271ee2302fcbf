import type { Plan } from '../../comparers/plan.js';

// When `'auto'` takes the kernel. The `get/` cells and the smallest joins of the benchmark back each figure.

/** From this many keys sent in blocks, the kernel repays the lease and the crossing. */
export const BLOCK_WORK = 512;

/** The size from which a table whose keys come one at a time, and are like `sample`, moves into the kernel. */
export function kernelSize(plan: Plan, sample: unknown): number {
  // A `Map` reads the hash that the runtime has cached in a string, while the kernel needs a copy of the text.
  // Only when cache misses dominate are the two level, and the kernel is then the faster in bulk.
  if (typeof sample === 'string' && plan.kind !== 'ignoreCase') return 2 ** 16;
  // A lookup of a number in TypeScript is inlined into its caller, while one in the kernel is a call. A large
  // table gains more from taking half the memory, and from the speed of its blocks.
  if (typeof sample === 'number') return 2 ** 15;
  // Composite keys are faster in the kernel at any size, but instances are few.
  return typeof sample === 'string' ? 2 ** 11 : 2 ** 9;
}

/**
 * Whether keys like `sample` had better be packed into words, if they fit. A text is packed unit by unit, while a tape
 * copies a whole block of them at once: in blocks that wins from about seven units on.
 */
export function suitsWords(sample: unknown, singly: boolean): boolean {
  return singly || typeof sample !== 'string' || sample.length < 7;
}

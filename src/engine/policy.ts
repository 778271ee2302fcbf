import type { Plan } from '../comparers/plan.js';

// When `'auto'` takes the kernel. The `get/` and `small/` cells of the benchmark back each figure.

/** From this many keys sent in blocks, the kernel repays the lease and the crossing. */
export const BLOCK_WORK = 512;

/** The size from which a table whose keys come one at a time, and are like `sample`, is faster in the kernel. */
export function kernelSize(plan: Plan, sample: unknown): number {
  // A `Map` reads the hash that the runtime has cached in a string, while the kernel needs a copy of the text.
  if (typeof sample === 'string' && plan.kind !== 'ignoreCase') return 2 ** 16;
  // An int32 lookup in TypeScript is inlined into its caller, while one in the kernel is a call.
  if (typeof sample === 'number' && (sample | 0) === sample) return 2 ** 15;
  return 2 ** 11;
}

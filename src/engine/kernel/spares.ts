import type { Kernel } from './kernel.js';
import { USED } from './protocol.js';

// The large instances that are idle. Fresh memory is dear to touch, so large work finds them here until the garbage
// collector does. Small work must not put that off, and so does not even look at them.

/** Work that could fill an instance at this many bytes a row may take it. */
const ROW_BYTES = 256;
/** An instance is let go when this many leases in a row have passed it over. */
const MAX_PASSES = 256;
/** Likewise when this many in a row have taken it, and used less than a quarter. */
const MAX_WASTED = 16;

export interface Spare {
  /** Making or reading a `WeakRef` keeps its target alive until the job ends. So that is a box, which can be emptied. */
  readonly box: WeakRef<Kernel[]>;
  /** The least work that may take it. */
  readonly rows: number;
  passes: number;
}

/** Keeps an instance that has served work on `rows` rows, for more such work. Spares lie in order of `rows`. */
export function addSpare(spares: Spare[], kernel: Kernel, rows: number): void {
  const { size, words } = kernel;
  kernel.wasted = words[USED >> 2] < size / 4 ? kernel.wasted + 1 : 0;
  words[USED >> 2] = 0;
  if (kernel.wasted >= MAX_WASTED) return;
  spares.push({ box: new WeakRef([kernel]), rows: Math.min(rows || Infinity, size / ROW_BYTES), passes: 0 });
  spares.sort((a, b) => a.rows - b.rows);
}

/** The instance that suits work on `rows` rows best, if it may take one. */
export function takeSpare(spares: Spare[], rows: number): Kernel | undefined {
  for (let i = spares.length - 1; i >= 0; i--) {
    const fits = rows >= spares[i].rows;
    if (!fits && ++spares[i].passes < MAX_PASSES) continue;
    const kernel = removeSpare(spares, i);
    if (fits && kernel !== undefined) return kernel;
  }
  return undefined;
}

export function removeSpare(spares: Spare[], position: number): Kernel | undefined {
  return spares.splice(position, 1)[0]?.box.deref()?.pop();
}

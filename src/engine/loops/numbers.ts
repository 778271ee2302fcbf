import { BLOCK_SIZE } from '../block-size.js';

// The numbers that a selector gave for a block, and the group of each. They are constants of a module so that V8 knows
// their address and length, which halves the cost of a loop over them.

export const NUMBERS: Float64Array = /* @__PURE__ */ new Float64Array(BLOCK_SIZE);
/** To be filled and read with no user code between. */
export const GROUPS: Int32Array = /* @__PURE__ */ new Int32Array(BLOCK_SIZE);

let inUse = false;

/** Lends `NUMBERS` to some work. Its selector may run a query of its own, which then puts back what it found. */
export function withNumbers(work: () => void): void {
  const saved = inUse ? NUMBERS.slice() : null;
  inUse = true;
  try {
    work();
  } finally {
    if (saved === null) inUse = false;
    else NUMBERS.set(saved);
  }
}

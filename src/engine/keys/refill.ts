import type { Plan } from '../../comparers/plan.js';
import { BLOCK_SIZE } from '../block-size.js';
import type { KernelTable } from './id-table.js';
import { JsTable } from './js-table.js';
import { borrowBatch, identity, returnBatch } from './key-batch.js';
import { TapeTable } from './tape-table.js';

// Making a table again from a list of keys, so that each key has its position as its id.

/** Stands in the list for a key that was removed. */
export const REMOVED: unique symbol = /* @__PURE__ */ Symbol('removed');

/** Fills an empty kernel table, and says whether it took all the keys. */
export function refillKernel(wasm: KernelTable, keys: readonly unknown[], count: number): boolean {
  if (count === 0) return true;
  const batch = borrowBatch();
  let id = 0;
  try {
    while (id < count) {
      if (keys[id] === REMOVED) {
        if (!(wasm instanceof TapeTable)) break;
        wasm.skip();
        id++;
        continue;
      }
      let end = id + 1;
      while (end < count && end < id + BLOCK_SIZE && keys[end] !== REMOVED) end++;
      batch.select(keys, id, end, identity, wasm.form);
      const served = wasm.block(batch, 0, true);
      // Ids fall behind if a key was changed after it was added, and now equals another.
      if (served === 0 || batch.ids.subarray(0, served).some((given, i) => given !== id + i)) break;
      id += served;
    }
  } finally {
    returnBatch(batch);
  }
  return id === count;
}

export function refillJs(plan: Plan, keys: readonly unknown[], count: number): JsTable {
  const js = new JsTable(plan, keys, count);
  for (let id = 0; id < count; id++) if (keys[id] !== REMOVED) js.add(keys[id], id);
  return js;
}

import type { Ordering, SortLevel } from '../../engine/sort/level.js';
import type { ChunkedColumn } from '../storage/column.js';
import { type BigIntArray, halvesOf, type NumberArray, NumberChunk } from '../storage/number-chunk.js';

/** What a sort takes for one column. */
export function levelsOf(column: ChunkedColumn, ordering: Ordering): SortLevel[] {
  if (ordering.kind !== 'default') return [{ keys: column.read('values'), ordering }];
  return (numberParts(column) ?? [column.read('ranks')]).map((keys) => ({ keys, ordering }));
}

/**
 * Typed arrays that sort as a column of numbers does: whether a row has a value, then the value, in halves if it has
 * 64 bits. `null` for any other column.
 */
function numberParts(column: ChunkedColumn): NumberArray[] | null {
  const { length, segments } = column;
  const [first] = segments;
  if (segments.length === 1 && first instanceof NumberChunk && first.valid === null && !first.isLong) {
    return [first.items as NumberArray];
  }
  if (length === 0 || !segments.every((segment) => segment.length === 0 || segment.slice(0, 1) instanceof NumberChunk))
    return null;

  const highs = new Float64Array(length);
  let lows: Uint32Array | undefined;
  let present: Uint8Array | undefined;
  column.forEachBlock(0, length, (chunk, start) => {
    const { items, width, valid, isLong } = chunk as NumberChunk;
    if (isLong) {
      const halves = halvesOf(items as BigIntArray);
      lows ??= new Uint32Array(length);
      for (let row = 0; row < items.length; row++) {
        highs[start + row] = width === 'uint64' ? halves[row * 2 + 1] >>> 0 : halves[row * 2 + 1];
        lows[start + row] = halves[row * 2];
      }
    } else highs.set(items as NumberArray, start);
    if (valid === null) return;
    present ??= new Uint8Array(length).fill(1);
    for (let row = 0; row < items.length; row++) {
      if (valid.bitAt(row) === 1) continue;
      // Nulls must tie, whatever lies under them.
      present[start + row] = highs[start + row] = 0;
      if (lows !== undefined) lows[start + row] = 0;
    }
  });
  return [present, highs, lows].filter((part) => part !== undefined);
}

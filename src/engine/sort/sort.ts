import { engineChoice } from '../configuration.js';
import { sortInKernel } from './kernel-sort.js';
import { newPositions, numbered, type Positions, type RowOrder, rowOrder, type SortLevel } from './level.js';
import { mergeSort } from './merge-sort.js';
import { narrow } from './narrow.js';
import { sortNumbers } from './number-sort.js';
import { type NumberKey, type RadixKey, toRadixKeys } from './radix-keys.js';

/** Below these sizes, setting up a radix sort costs more than it saves. */
const MIN_KERNEL_ROWS = 64;
const MIN_NUMBER_SORT_ROWS = 512;
/** Below this size, a sample costs more than it saves. */
const MIN_NARROWED_ROWS = 64;

/** The positions of `count` rows in sorted order. Ties keep their order. */
export function sortRows(levels: readonly SortLevel[], count: number): Positions {
  const choice = engineChoice();
  const useKernel = choice === 'wasm' ? count > 1 : choice === 'auto' && count >= MIN_KERNEL_ROWS;
  return (
    (useKernel ? radixSort(levels, count, true) : null) ??
    (count >= MIN_NUMBER_SORT_ROWS ? radixSort(levels, count, false) : null) ??
    comparisonSort(levels, count)
  );
}

/** The places `start … end - 1` of what `sortRows` gives, for `start < end <= count`, with less work if they are few. */
export function sortSlice(levels: readonly SortLevel[], count: number, start: number, end: number): Positions {
  if (end - start === count) return sortRows(levels, count);
  const candidates = count >= MIN_NARROWED_ROWS ? narrow(rowOrder(levels), count, start, end) : null;
  if (candidates === null) return sortRows(levels, count).slice(start, end);
  const { rows, before } = candidates;
  const narrowed = levels.map(({ keys, ordering }) => ({ keys: rows.map((row) => keys[row]), ordering }));
  const positions = sortRows(narrowed, rows.length).slice(start - before, end - before);
  for (let i = 0; i < positions.length; i++) positions[i] = rows[positions[i]];
  return positions;
}

function comparisonSort(levels: readonly SortLevel[], count: number): Positions {
  const positions = numbered(newPositions(count));
  mergeSort(positions, 0, count, rowOrder(levels));
  return positions;
}

/** Sorts by radix on as many leading levels as allow it, and settles their ties by comparison. */
function radixSort(levels: readonly SortLevel[], count: number, inKernel: boolean): Positions | null {
  const radixKeys: RadixKey[] = [];
  let served = 0;
  for (; served < levels.length; served++) {
    const keys = toRadixKeys(levels[served], inKernel);
    if (keys === null) break;
    radixKeys.push(...keys);
  }
  if (served === 0) return null;
  const positions = inKernel ? sortInKernel(radixKeys, count) : sortNumbers(radixKeys as NumberKey[], count);
  if (positions !== null && served < levels.length) {
    sortTies(positions, rowOrder(levels.slice(0, served)), rowOrder(levels.slice(served)));
  }
  return positions;
}

function sortTies(positions: Positions, sortedBy: RowOrder, thenBy: RowOrder): void {
  for (let start = 0, end = 1; end <= positions.length; end++) {
    if (end < positions.length && sortedBy(positions[start], positions[end]) === 0) continue;
    mergeSort(positions, start, end, thenBy);
    start = end;
  }
}

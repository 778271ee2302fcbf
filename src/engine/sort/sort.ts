import { engineChoice } from '../configuration.js';
import { sortInKernel } from './kernel-sort.js';
import { flatOrderingOf, newPositions, numbered, type Positions, rowOrder, type SortLevel } from './level.js';
import { mergeSort } from './merge-sort.js';
import { narrow } from './narrow.js';
import { sortNumbers } from './number-sort.js';
import { type NumberKey, type RadixKey, toRadixKeys } from './radix-keys.js';
import { prefixKey } from './text-prefix.js';

/** Below these sizes, setting up a radix sort costs more than it saves. */
const MIN_KERNEL_ROWS = 64;
const MIN_NUMBER_SORT_ROWS = 512;
/** Below this size, a sample costs more than it saves. */
const MIN_NARROWED_ROWS = 64;

/** The positions of `count` rows in sorted order. Ties keep their order. */
export function sortRows(levels: readonly SortLevel[], count: number): Positions {
  let positions = sortByRadix(levels, count);
  if (positions === null) {
    positions = numbered(newPositions(count));
    mergeSort(positions, 0, count, rowOrder(levels));
  }
  return positions;
}

/** The same, or `null` if the rows are too few for a radix sort, or the keys of the first level do not suit one. */
export function sortByRadix(levels: readonly SortLevel[], count: number): Positions | null {
  const choice = engineChoice();
  const useKernel = choice === 'wasm' ? count > 1 : choice === 'auto' && count >= MIN_KERNEL_ROWS;
  const keysByLevel = useKernel || count >= MIN_NUMBER_SORT_ROWS ? leadingRadixKeys(levels) : [];
  const served = keysByLevel.length;
  if (served === 0) return null;
  const positions = useKernel ? sortInKernel(keysByLevel.flat(), count) : null;
  if (positions !== null) return sortTies(positions, levels.slice(0, served), levels.slice(served));
  return count >= MIN_NUMBER_SORT_ROWS ? radixSort(levels, keysByLevel, count) : null;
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

/** The radix keys of as many leading levels as have some. */
function leadingRadixKeys(levels: readonly SortLevel[]): RadixKey[][] {
  const keysByLevel: RadixKey[][] = [];
  for (const level of levels) {
    const keys = toRadixKeys(level);
    if (keys === null) break;
    keysByLevel.push(keys);
  }
  return keysByLevel;
}

/** The TypeScript engine sorts by radix up to the first level of text, of which it takes just a prefix. */
function radixSort(levels: readonly SortLevel[], keysByLevel: readonly RadixKey[][], count: number): Positions {
  const numberKeys: NumberKey[] = [];
  let served = 0;
  for (const keys of keysByLevel) {
    numberKeys.push(...keys.map((key) => ('strings' in key ? prefixKey(key) : key)));
    if (keys.some((key) => 'strings' in key)) break;
    served++;
  }
  const ordering = flatOrderingOf('orderBy', undefined, false);
  const sortedBy = numberKeys.map(({ numbers }) => ({ keys: numbers, ordering }));
  return sortTies(sortNumbers(numberKeys, count), sortedBy, levels.slice(served));
}

/** Sorts each run of rows that tie on the levels `sortedBy` by the levels `thenBy`. */
function sortTies(positions: Positions, sortedBy: readonly SortLevel[], thenBy: readonly SortLevel[]): Positions {
  if (thenBy.length === 0) return positions;
  const compareSorted = rowOrder(sortedBy);
  const compareRest = rowOrder(thenBy);
  for (let start = 0, end = 1; end <= positions.length; end++) {
    if (end < positions.length && compareSorted(positions[start], positions[end]) === 0) continue;
    mergeSort(positions, start, end, compareRest);
    start = end;
  }
  return positions;
}

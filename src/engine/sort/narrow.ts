import type { RowOrder } from './level.js';
import { mergeSort } from './merge-sort.js';

/** Some rows, in source order, that are neighbours in the sorted order; `before` rows sort ahead of them. */
export interface Candidates {
  readonly rows: readonly number[];
  readonly before: number;
}

const GOLDEN_RATIO = 0.6180339887498949;

/**
 * Finds a few rows among which are those of the places `start … end - 1`, with one or two comparisons a row.
 * Two rows of a sorted sample bracket the places. Returns `null` if that would save little, or if the bracket
 * missed, which its margin makes rare; the worst case is thus a full sort, never a quadratic one.
 */
export function narrow(compare: RowOrder, count: number, start: number, end: number): Candidates | null {
  const size = Math.ceil(count ** 0.6);
  const low = Math.floor(sampleRank(start / count, size, -1));
  const high = Math.ceil(sampleRank(end / count, size, 1));
  if (Math.min(high, size) - Math.max(low, 0) > size / 2) return null;

  // One row from each stretch, at an offset that no period in the data can follow.
  const sample = Array.from({ length: size }, (_, i) => Math.floor(((i + ((i * GOLDEN_RATIO) % 1)) * count) / size));
  mergeSort(sample, 0, size, compare);
  const floor = low >= 0 ? sample[low] : -1;
  const ceiling = high < size ? sample[high] : -1;

  const rows: number[] = [];
  let before = 0;
  for (let row = 0; row < count; row++) {
    if (ceiling >= 0 && (compare(row, ceiling) || row - ceiling) > 0) continue;
    if (floor >= 0 && (compare(row, floor) || row - floor) < 0) before++;
    else rows.push(row);
  }
  return before <= start && before + rows.length >= end ? { rows, before } : null;
}

/** Where a quantile falls in the sample, moved by three standard deviations and a little to one side. */
function sampleRank(quantile: number, size: number, side: number): number {
  return quantile * size + side * (3 * Math.sqrt(size * quantile * (1 - quantile)) + 2);
}

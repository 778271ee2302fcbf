import { newPositions, type Positions, type RowOrder } from './level.js';

const SHORT_RUN = 16;

/**
 * Sorts `positions[start … end - 1]`, keeping ties in order. Whatever the comparer answers, it ends and loses no
 * row. It is faster than the built-in sort, which cannot inline a comparer.
 */
export function mergeSort(positions: Positions, start: number, end: number, compare: RowOrder): void {
  if (end - start <= SHORT_RUN) insertionSort(positions, start, end, compare);
  else sortHalves(positions, start, end, compare, newPositions((end - start) >> 1));
}

function sortHalves(positions: Positions, start: number, end: number, compare: RowOrder, spare: Positions): void {
  if (end - start <= SHORT_RUN) {
    insertionSort(positions, start, end, compare);
    return;
  }
  const size = (end - start) >> 1;
  let right = start + size;
  sortHalves(positions, start, right, compare, spare);
  sortHalves(positions, right, end, compare, spare);
  if (!(compare(positions[right], positions[right - 1]) < 0)) return;

  for (let i = 0; i < size; i++) spare[i] = positions[start + i];
  let left = 0;
  let target = start;
  while (left < size && right < end) {
    positions[target++] = compare(positions[right], spare[left]) < 0 ? positions[right++] : spare[left++];
  }
  while (left < size) positions[target++] = spare[left++];
}

/** Finds each place by halving, since a comparison costs more than a move. */
function insertionSort(positions: Positions, start: number, end: number, compare: RowOrder): void {
  let inOrder = true;
  for (let i = start + 1; i < end; i++) {
    const row = positions[i];
    let high = i;
    if (inOrder) {
      if (!(compare(row, positions[--high]) < 0)) continue;
      inOrder = false;
    }
    let low = start;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compare(row, positions[middle]) < 0) high = middle;
      else low = middle + 1;
    }
    for (let j = i; j > low; j--) positions[j] = positions[j - 1];
    positions[low] = row;
  }
}

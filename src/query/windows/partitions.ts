import { ABSENT } from '../../engine/keys/key-index.js';
import { type RowsById, sortById } from '../../engine/sort/counting-sort.js';
import { rowOrder, type SortLevel } from '../../engine/sort/level.js';
import { mergeSort } from '../../engine/sort/merge-sort.js';
import { sortByRadix } from '../../engine/sort/sort.js';

/**
 * Rows by partition, and in order within each. Ties stay in source order. A radix sort takes all rows at once, but keys
 * that have to be compared meet only those of their own partition: another's may be of another kind.
 *
 * @param ids The partition of each row, or `ABSENT` to leave it out.
 */
export function partition(ids: Int32Array, count: number, level: SortLevel | null): RowsById {
  if (level === null || isInOrder(ids, count, level)) return sortById(ids, count);
  const sorted = sortByRadix([level], ids.length);
  const partitions = sortById(ids, count, sorted);
  if (sorted === null) {
    const { order, starts } = partitions;
    const compare = rowOrder([level]);
    for (let id = 0; id < count; id++) mergeSort(order, starts[id], starts[id + 1], compare);
  }
  return partitions;
}

/** Logs and price lists mostly come in order of time already. */
function isInOrder(ids: Int32Array, count: number, { keys, ordering }: SortLevel): boolean {
  if (!(keys instanceof Float64Array)) return keys.length < 2;
  const sign = ordering.descending ? -1 : 1;
  const latest = new Float64Array(count).fill(-Infinity);
  for (let row = 0; row < ids.length; row++) {
    if (ids[row] === ABSENT) continue;
    if (!(latest[ids[row]] <= sign * keys[row])) return false;
    latest[ids[row]] = sign * keys[row];
  }
  return true;
}

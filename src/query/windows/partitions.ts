import { ABSENT } from '../../engine/keys/key-index.js';
import { countGroups } from '../../engine/sort/counting-sort.js';
import type { SortLevel } from '../../engine/sort/level.js';
import { sortRows } from '../../engine/sort/sort.js';

/** Rows by partition, and in order within each: those of a partition are `order[starts[id] … starts[id + 1] - 1]`. */
export interface Partitions {
  readonly order: Int32Array;
  readonly starts: ArrayLike<number>;
  readonly count: number;
}

/**
 * One sort of all rows, and then a counting sort by partition, which keeps their order. Ties stay in source order.
 *
 * @param ids The partition of each row, or `ABSENT` to leave it out.
 */
export function partition(ids: Int32Array, count: number, level: SortLevel | null): Partitions {
  const starts = countGroups(ids, ids.length, count);
  const order = new Int32Array(starts[count + 1]);
  const sorted = level === null || isInOrder(ids, count, level) ? null : sortRows([level], ids.length);
  for (let place = 0; place < ids.length; place++) {
    const row = sorted === null ? place : sorted[place];
    if (ids[row] !== ABSENT) order[starts[ids[row] + 1]++] = row;
  }
  return { order, starts, count };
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

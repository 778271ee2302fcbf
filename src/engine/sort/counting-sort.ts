import { ABSENT } from '../kernel/protocol.js';

/** Ids of rows, or places among them. Short lists are plain arrays, which cost far less to make. */
export type Ids = Int32Array | number[];

export function newIds(length: number): Ids {
  return length <= 64 ? new Array<number>(length).fill(0) : new Int32Array(length);
}

/**
 * The first half of a counting sort of rows by their ids, without those that are `ABSENT`. Putting each row at
 * `starts[id + 1]++` then leaves the start of each group at its id, and the end of the last one after that.
 * Whoever moves more than positions does that half itself: a loop that has seen every kind of array is slow on each.
 */
export function countGroups(ids: Ids, rows: number, groups: number): Ids {
  const starts = newIds(groups + 2);
  for (let row = 0; row < rows; row++) starts[ids[row] + 2]++;
  starts[1] = 0;
  for (let id = 2; id < starts.length; id++) starts[id] += starts[id - 1];
  return starts;
}

/** Rows by id: those of the id `i` are `order[starts[i] … starts[i + 1] - 1]`. */
export interface RowsById {
  readonly order: Int32Array;
  readonly starts: Ids;
  readonly count: number;
}

export function sortById(ids: Int32Array, count: number): RowsById {
  const starts = countGroups(ids, ids.length, count);
  const order = new Int32Array(starts[count + 1]);
  for (let row = 0; row < ids.length; row++) if (ids[row] !== ABSENT) order[starts[ids[row] + 1]++] = row;
  return { order, starts, count };
}

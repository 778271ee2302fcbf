import { ABSENT } from '../keys/key-index.js';
import { largeArray } from '../new-array.js';
import { countGroups, type Ids, type RowsById } from '../sort/counting-sort.js';
import { numbered, rowOrder, type SortLevel } from '../sort/level.js';
import { mergeSort } from '../sort/merge-sort.js';
import { sortByRadix } from '../sort/sort.js';

export type Column = Float64Array | unknown[];

/**
 * Gives each row a slot, so that those of a partition lie side by side. A column is moved to its slots in one pass. After
 * that, all jumps stay within a partition, and so mostly within the cache.
 */
export class Partitions implements RowsById {
  readonly starts: Ids;
  /** The slot of each row, and the row of each slot. */
  private readonly slots: Int32Array;
  readonly rows: Int32Array;
  /** The slots by partition, and after `sort` in order within each. */
  readonly order: Int32Array;

  /** @param ids The partition of each row, or `ABSENT` to leave it out. They become the slots. */
  constructor(
    ids: Int32Array,
    readonly count: number,
  ) {
    const starts = countGroups(ids, ids.length, count);
    const rows = new Int32Array(starts[count + 1]);
    for (let row = 0; row < ids.length; row++) {
      if (ids[row] === ABSENT) continue;
      ids[row] = starts[ids[row] + 1]++;
      rows[ids[row]] = row;
    }
    this.rows = rows;
    this.starts = starts;
    this.slots = ids;
    this.order = numbered(new Int32Array(rows.length));
  }

  /** A new column with the value of each row in its slot. */
  place(values: Column): Column {
    const { slots, order } = this;
    // The same loop twice, so that each sees one kind of array.
    if (ArrayBuffer.isView(values)) {
      const placed = new Float64Array(order.length);
      for (let row = 0; row < slots.length; row++) if (slots[row] !== ABSENT) placed[slots[row]] = values[row];
      return placed;
    }
    const placed = largeArray<unknown>(order.length);
    for (let row = 0; row < slots.length; row++) if (slots[row] !== ABSENT) placed[slots[row]] = values[row];
    return placed;
  }

  /** The way back, into a column of the same kind. In a loop of its own, the cache misses overlap. */
  restore(placed: Column, values: Column): void {
    const { slots } = this;
    if (values instanceof Float64Array)
      for (let row = 0; row < slots.length; row++) values[row] = placed[slots[row]] as number;
    else for (let row = 0; row < slots.length; row++) values[row] = placed[slots[row]];
  }

  /** Takes keys by slot. Ties stay in source order. Keys meet only those of their own partition: another's may be of another kind. */
  sort(levels: readonly SortLevel[]): void {
    const { order, starts } = this;
    const compare = rowOrder(levels);
    for (let id = 0; id < this.count && levels.length > 0; id++) {
      const start = starts[id];
      const end = starts[id + 1];
      // Logs and price lists mostly come in order of time already.
      let next = start + 1;
      while (next < end && compare(next, next - 1) >= 0) next++;
      if (next >= end) continue;
      const own = levels.map(({ keys, ordering }) => ({
        keys: keys instanceof Float64Array ? keys.subarray(start, end) : (keys as unknown[]).slice(start, end),
        ordering,
      }));
      const sorted = sortByRadix(own, end - start);
      if (sorted === null) mergeSort(order, start, end, compare);
      else for (let i = 0; i < sorted.length; i++) order[start + i] = start + sorted[i];
    }
  }
}

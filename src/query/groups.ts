import type { Plan } from '../comparers/plan.js';
import { ABSENT, type KeyIndex, type Usage } from '../engine/keys/key-index.js';
import { inlined } from '../engine/loops/inlining.js';
import { selectValues } from '../engine/loops/template.js';
import { largeArray, newArray, withRoom } from '../engine/new-array.js';
import { BlockIndexer, MAX_GUESS } from './block-indexer.js';
import { type Consumer, identity } from './blocks.js';
import type { Block, Query } from './pipeline.js';
import { ArraySource } from './sources.js';

/** Row ids. Short lists are plain arrays, which cost far less to make. */
type Ids = Int32Array | number[];

function newIds(length: number): Ids {
  return length <= 64 ? new Array<number>(length).fill(0) : new Int32Array(length);
}

/**
 * The first half of a counting sort of rows by their ids, without those that are `ABSENT`. Putting each row at
 * `starts[id + 1]++` then leaves the start of each group at its id, and the end of the last one after that.
 */
export function countGroups(ids: Ids, rows: number, groups: number): Ids {
  const starts = newIds(groups + 2);
  for (let row = 0; row < rows; row++) starts[ids[row] + 2]++;
  starts[1] = 0;
  for (let id = 2; id < starts.length; id++) starts[id] += starts[id - 1];
  return starts;
}

/**
 * Rows gathered under their keys: an index and a counting sort. After `seal`, the rows of the key with some id
 * are `grouped[start(id) … start(id + 1) - 1]`, in source order.
 */
export class Groups<T, K, E = T> implements Consumer<T> {
  readonly indexer: BlockIndexer<K>;
  readonly index: KeyIndex<K>;
  /** In source order. Only the first `rowCount` mean anything until `trim`. */
  rows: E[];
  rowCount = 0;
  grouped: E[];
  /** `null` if every row has a key of its own: a row's position is then its id, and nothing needs sorting. */
  starts: Ids | null = null;
  private rowIds: Ids | null = null;

  /** @param skipsNulls Whether a row with a `null` or `undefined` key stays out of every group, as in a join. */
  constructor(
    plan: Plan,
    usage: Usage,
    expectedRows: number,
    private readonly keySelector: (item: T) => K,
    private readonly elementSelector: (item: T) => E,
    skipsNulls: boolean,
  ) {
    this.indexer = new BlockIndexer(plan, usage, skipsNulls);
    this.index = this.indexer.index;
    this.rows = this.grouped = newArray<E>(Math.min(expectedRows, MAX_GUESS));
  }

  takeOne(item: T): void {
    const elementSelector = this.elementSelector;
    const id = this.indexer.idOf(item, this.keySelector, true);
    const row = this.rowCount;
    this.roomFor(row + 1)[row] = elementSelector(item);
    if (this.rowIds !== null || id !== row) this.idsFor(row + 1)[row] = id;
    this.rowCount = row + 1;
  }

  takeBlock(block: Block<T>): void {
    const { rowCount, elementSelector } = this;
    const { items, start } = block;
    const count = block.end - start;
    const ids = this.indexer.idsOf(block, this.keySelector, true);
    const end = rowCount + count;
    const rows = this.roomFor(end);
    if (elementSelector === identity) {
      for (let i = 0; i < count; i++) rows[rowCount + i] = items[start + i] as unknown as E;
    } else {
      inlined(selectValues, elementSelector, count)(items, start - rowCount, rowCount, end, elementSelector, rows);
    }
    if (this.index.count < end) {
      const rowIds = this.idsFor(end);
      if (count === ids.length) (rowIds as Int32Array).set(ids, rowCount);
      else for (let i = 0; i < count; i++) rowIds[rowCount + i] = ids[i];
    }
    this.rowCount = end;
  }

  /** The id of the key of a row, or `ABSENT` if that was skipped. */
  idOfRow(row: number): number {
    return this.rowIds === null ? row : this.rowIds[row];
  }

  /** `idOfRow` for all rows. */
  ids(): Int32Array {
    const { rowIds, rowCount } = this;
    if (rowIds instanceof Int32Array) return rowIds.subarray(0, rowCount);
    return new Int32Array(rowCount).map((_, row) => this.idOfRow(row));
  }

  start(id: number): number {
    return this.starts === null ? id : this.starts[id];
  }

  /** The rows of a key. */
  group(id: number): Query<E> {
    return id === ABSENT ? new ArraySource([]) : new ArraySource(this.grouped, this.start(id), this.start(id + 1));
  }

  /** The rows in source order, once they are complete. */
  trim(): E[] {
    if (this.rows.length !== this.rowCount) this.rows.length = this.rowCount;
    return this.rows;
  }

  seal(): void {
    const { rowIds, rowCount } = this;
    const rows = this.trim();
    this.grouped = rows;
    if (rowIds === null) return;
    const keyCount = this.index.count;
    const starts = countGroups(rowIds, rowCount, keyCount);
    const total = starts[keyCount + 1];
    const grouped = largeArray<E>(total);
    for (let row = 0; row < rowCount; row++) {
      const id = rowIds[row];
      if (id !== ABSENT) grouped[starts[id + 1]++] = rows[row];
    }
    this.grouped = grouped;
    this.starts = total === keyCount ? null : starts;
  }

  private roomFor(rows: number): E[] {
    if (rows > this.rows.length) this.rows = withRoom(this.rows, rows, rows * 2 + 16);
    return this.rows;
  }

  /** The ids of the rows, with room for `rows` of them. */
  private idsFor(rows: number): Ids {
    const old = this.rowIds;
    if (old !== null && rows <= old.length) return old;
    const ids = newIds(this.rows.length);
    for (let row = 0; row < this.rowCount; row++) ids[row] = old === null ? row : old[row];
    this.rowIds = ids;
    return ids;
  }
}

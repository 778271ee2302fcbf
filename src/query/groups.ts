import type { Plan } from '../comparers/plan.js';
import { ABSENT, type KeyIndex, type Usage } from '../engine/keys/key-index.js';
import { newArray } from '../engine/new-array.js';
import { BlockIndexer, MAX_GUESS } from './block-indexer.js';
import { type Consumer, identity } from './blocks.js';
import type { Block, Query } from './pipeline.js';
import { ArraySource } from './sources.js';

/**
 * Rows gathered under their keys: an index and a counting sort. After `seal`, the rows of the key with some id
 * are `grouped[start(id) … start(id + 1) - 1]`, in source order.
 */
export class Groups<T, K, E = T> implements Consumer<T> {
  readonly indexer: BlockIndexer<K>;
  readonly index: KeyIndex<K>;
  /** In source order. Only the first `rowCount` mean anything until `seal`. */
  readonly rows: E[];
  rowCount = 0;
  grouped: E[];
  /** `null` if every row has a key of its own: a row's position is then its id, and nothing needs sorting. */
  starts: Int32Array | null = null;
  private rowIds: Int32Array | null = null;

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
    const { keySelector, elementSelector } = this;
    const key = keySelector(item);
    const id = this.indexer.skipsNulls && (key === null || key === undefined) ? ABSENT : this.index.add(key);
    const row = this.rowCount;
    this.rows[row] = elementSelector(item);
    if (this.rowIds !== null || id !== row) this.idsFor(row + 1)[row] = id;
    this.rowCount = row + 1;
  }

  takeBlock(block: Block<T>): void {
    const { index, rows, rowCount, elementSelector } = this;
    const { items, start } = block;
    const count = block.end - start;
    const ids = this.indexer.idsOf(block, this.keySelector, true);
    if (elementSelector === identity)
      for (let i = 0; i < count; i++) rows[rowCount + i] = items[start + i] as unknown as E;
    else for (let i = 0; i < count; i++) rows[rowCount + i] = elementSelector(items[start + i]);
    if (index.count < rowCount + count) {
      const rowIds = this.idsFor(rowCount + count);
      if (count === ids.length) rowIds.set(ids, rowCount);
      else for (let i = 0; i < count; i++) rowIds[rowCount + i] = ids[i];
    }
    this.rowCount = rowCount + count;
  }

  /** The id of the key of a row, or `ABSENT` if that was skipped. */
  idOfRow(row: number): number {
    return this.rowIds === null ? row : this.rowIds[row];
  }

  start(id: number): number {
    return this.starts === null ? id : this.starts[id];
  }

  /** The rows of a key. */
  group(id: number): Query<E> {
    return id === ABSENT ? new ArraySource([]) : new ArraySource(this.grouped, this.start(id), this.start(id + 1));
  }

  seal(): void {
    const { rows, rowIds, rowCount } = this;
    if (rows.length !== rowCount) rows.length = rowCount;
    if (rowIds === null) return;
    const keyCount = this.index.count;
    // Counts go two places up, so that using them as write positions leaves each group's start at its id.
    const starts = new Int32Array(keyCount + 2);
    for (let row = 0; row < rowCount; row++) starts[rowIds[row] + 2]++;
    starts[1] = 0;
    for (let id = 2; id < starts.length; id++) starts[id] += starts[id - 1];
    const total = starts[keyCount + 1];
    const grouped = total <= 2 ** 25 ? newArray<E>(total) : rows.slice(0, total);
    for (let row = 0; row < rowCount; row++) {
      const id = rowIds[row];
      if (id !== ABSENT) grouped[starts[id + 1]++] = rows[row];
    }
    this.grouped = grouped;
    this.starts = total === keyCount ? null : starts;
  }

  /** The ids of the rows, with room for `rows` of them. */
  private idsFor(rows: number): Int32Array {
    const old = this.rowIds;
    if (old !== null && rows <= old.length) return old;
    const ids = new Int32Array(rows <= this.rows.length && old === null ? Math.max(this.rows.length, 16) : rows * 2);
    if (old !== null) ids.set(old);
    else for (let row = 0; row < this.rowCount; row++) ids[row] = row;
    this.rowIds = ids;
    return ids;
  }
}

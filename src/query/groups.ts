import type { Plan } from '../comparers/plan.js';
import { ABSENT, type KeyIndex, type Usage } from '../engine/keys/key-index.js';
import { CallSite } from '../engine/loops/inlining.js';
import { selectValues } from '../engine/loops/template.js';
import { largeArray, newArray, withRoom } from '../engine/new-array.js';
import { countGroups, type Ids, newIds } from '../engine/sort/counting-sort.js';
import { BlockIndexer, MAX_GUESS } from './block-indexer.js';
import { type Consumer, identity } from './blocks.js';
import type { Block, Cursor, Query } from './pipeline.js';
import { ArrayCursor, ArraySource } from './sources.js';

const NO_ROWS: never[] = [];

/**
 * Rows gathered under their keys: an index and a counting sort. After `seal`, the rows of the key with some id
 * are `grouped[start(id) … start(id + 1) - 1]`, in source order.
 */
export class GroupCollector<T, K, E = T> implements Consumer<T> {
  readonly indexer: BlockIndexer<K>;
  readonly index: KeyIndex<K>;
  /** In source order. Only the first `rowCount` mean anything until `trim`. */
  rows: E[] = NO_ROWS;
  rowCount = 0;
  grouped: E[] = NO_ROWS;
  /** `null` if every row has a key of its own: a row's position is then its id, and nothing needs sorting. */
  starts: Ids | null = null;
  private rowIds: Ids | null = null;
  /** Whether `rows` is the source itself. */
  private borrowed = false;
  private elementSite: CallSite | null = null;

  /**
   * @param elementSelector `null` to keep the keys alone.
   * @param skipsNulls Whether a row with a `null` or `undefined` key stays out of every group, as in a join.
   */
  constructor(
    plan: Plan,
    usage: Usage,
    private readonly expectedRows: number,
    private readonly keySelector: (item: T) => K,
    private readonly elementSelector: ((item: T) => E) | null,
    skipsNulls: boolean,
  ) {
    this.indexer = new BlockIndexer(plan, usage, skipsNulls);
    this.index = this.indexer.index;
  }

  /** Reads the rows where they lie if the cursor is over a whole array: one copy, in groups, is enough. */
  borrowFrom(cursor: Cursor<T>): void {
    const array = this.elementSelector === identity && cursor instanceof ArrayCursor ? cursor.wholeArray() : null;
    this.borrowed = array !== null;
    if (array !== null) this.rows = array as E[];
  }

  takeOne(item: T): void {
    const elementSelector = this.elementSelector;
    const id = this.indexer.idOf(item, this.keySelector, true);
    if (elementSelector === null) return;
    const row = this.rowCount;
    if (!this.borrowed) this.roomFor(row + 1)[row] = elementSelector(item);
    if (this.rowIds !== null || id !== row) this.idsFor(row + 1)[row] = id;
    this.rowCount = row + 1;
  }

  takeBlock(block: Block<T>): void {
    const { rowCount, elementSelector } = this;
    const { items, start } = block;
    const count = block.end - start;
    const ids = this.indexer.idsOf(block, this.keySelector, true);
    if (elementSelector === null) return;
    const end = rowCount + count;
    if (elementSelector !== identity) {
      this.elementSite ??= new CallSite(elementSelector);
      const loop = this.elementSite.loop(selectValues, count);
      loop(items, start - rowCount, rowCount, end, elementSelector, this.roomFor(end));
    } else if (!this.borrowed) {
      const rows = this.roomFor(end);
      for (let i = 0; i < count; i++) rows[rowCount + i] = items[start + i] as unknown as E;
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
    if (this.borrowed) this.rows = this.rows.slice(0, this.rowCount);
    else if (this.rows.length !== this.rowCount) this.rows.length = this.rowCount;
    this.borrowed = false;
    return this.rows;
  }

  seal(): void {
    const { rows, rowIds, rowCount } = this;
    if (rowIds === null) {
      this.grouped = this.trim();
      return;
    }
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
    if (!this.borrowed) return;
    this.rows = NO_ROWS;
    this.rowIds = null;
  }

  private roomFor(rows: number): E[] {
    if (this.rows === NO_ROWS) this.rows = newArray(Math.max(rows, Math.min(this.expectedRows, MAX_GUESS)));
    else if (rows > this.rows.length) this.rows = withRoom(this.rows, rows, rows + (rows >> 1) + 16);
    return this.rows;
  }

  /** The ids of the rows, with room for `rows` of them. */
  private idsFor(rows: number): Ids {
    const old = this.rowIds;
    if (old !== null && rows <= old.length) return old;
    const ids = newIds(Math.max(rows, this.rows.length));
    for (let row = 0; row < this.rowCount; row++) ids[row] = old === null ? row : old[row];
    this.rowIds = ids;
    return ids;
  }
}

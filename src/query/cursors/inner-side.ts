import { settled } from '../../checks/promises.js';
import { defaultPlan } from '../../comparers/equality.js';
import { HashWatch } from '../../comparers/key-watch.js';
import { ABSENT, type KeyIndex } from '../../engine/keys/key-index.js';
import { newArray } from '../../engine/new-array.js';
import { Prober } from '../block-indexer.js';
import { selectAll } from '../blocks.js';
import { Block } from '../pipeline.js';

/** Rows by id: those of an id are `grouped[starts[id] … starts[id + 1] - 1]`, or without `starts` just `grouped[id]`. */
export interface RowsById<I> {
  readonly grouped: readonly I[];
  readonly starts: ArrayLike<number> | null;
}

/** What a join looks its outer keys up in. `rows` is to be read after each lookup, and before any callback. */
export interface InnerSide<I, K> {
  readonly rows: RowsById<I>;
  readonly prober: Pick<Prober<K>, 'idOf' | 'idsOf' | 'returnBatch'>;
}

/** A key index and the rows under its ids, or any other map. Either may change between lookups. */
export type ExistingTable<I, K> =
  { readonly index: KeyIndex<K>; readonly rows: RowsById<I> } | { readonly map: MapLike<K, I> };

export function openTable<I, K>(table: ExistingTable<I, K>): InnerSide<I, K> {
  return 'map' in table ? new MapSide(table.map) : { rows: table.rows, prober: new Prober(table.index, true) };
}

/** What a join needs of a table of any other kind. */
export interface MapLike<K, V> {
  get(key: K): V | undefined;
  has(key: K): boolean;
  /** @internal The value of each key, or `absent`, for a table that is faster or more exact that way. */
  _$valuesOr?(keys: readonly K[], absent: unknown): unknown[];
  /**
   * @internal For a table with several values a key: those of some keys. Each of the `ids` that is a position in `keys`
   * becomes an id of the result, or `ABSENT`.
   */
  _$rowsFor?(keys: readonly K[], ids: Int32Array): RowsById<V>;
}

const MISSING: unique symbol = /* @__PURE__ */ Symbol('missing');

/** Has no ids of its own, so it numbers the values that it has just found. */
class MapSide<I, K> implements InnerSide<I, K> {
  rows: RowsById<I> = { grouped: newArray<I>(1), starts: null };
  readonly prober = this;
  private ids: Int32Array | null = null;

  constructor(private readonly table: MapLike<K, I>) {}

  idOf<T>(item: T, keySelector: (item: T) => K): number {
    if (this.table._$rowsFor !== undefined) return this.idsOf(new Block([item], 0, 1), keySelector)[0];
    const key = settled('A key selector', keySelector(item), item);
    if (key === null || key === undefined) return ABSENT;
    const value = this.table._$valuesOr === undefined ? this.lookUp(key) : this.table._$valuesOr([key], MISSING)[0];
    (this.rows.grouped as unknown[])[0] = value;
    return value === MISSING ? ABSENT : 0;
  }

  idsOf<T>(block: Block<T>, keySelector: (item: T) => K): Int32Array {
    // A `Map` goes by reference, so no change to a key matters to it.
    const keys = selectAll(block, keySelector, this.table instanceof Map ? undefined : new HashWatch(defaultPlan));
    if (this.ids === null || this.ids.length < keys.length) this.ids = new Int32Array(keys.length);
    const { ids, table } = this;
    let count = 0;
    for (let i = 0; i < keys.length; i++) {
      const key = settled('A key selector', keys[i], block.items[block.start + i], keys);
      ids[i] = key === null || key === undefined ? ABSENT : count;
      if (ids[i] !== ABSENT) keys[count++] = key;
    }
    keys.length = count;
    if (table._$rowsFor !== undefined) {
      this.rows = table._$rowsFor(keys, ids.subarray(0, block.end - block.start));
      return ids;
    }
    let values: unknown[] = keys;
    if (table._$valuesOr !== undefined) values = table._$valuesOr(keys, MISSING);
    else for (let i = 0; i < count; i++) values[i] = this.lookUp(keys[i]);
    for (let i = 0; i < block.end - block.start; i++)
      if (ids[i] !== ABSENT && values[ids[i]] === MISSING) ids[i] = ABSENT;
    this.rows = { grouped: values as I[], starts: null };
    return ids;
  }

  returnBatch(): void {}

  private lookUp(key: K): unknown {
    const value = this.table.get(key);
    return value !== undefined || this.table.has(key) ? value : MISSING;
  }
}

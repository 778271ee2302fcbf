import type { ChunkedColumn } from '../column.js';
import { KeyTable, type Parts } from '../key-table.js';
import { NumberChunk } from '../number-chunk.js';
import { BLOCK_ROWS } from '../protocol.js';
import type { Space } from '../space.js';
import { BuildRows, type Rows } from './matches.js';
import { Probe } from './probe.js';

/** Makes the rows of a join from the side that filled a table, and one that is looked up in it. */
export type Pairing = (build: BuildRows, probe: Probe) => Rows;

/** A large column may have few distinct keys, so a table starts no larger than this. */
const MAX_EXPECTED_KEYS = 2 ** 21;
/** A table of no more keys stays in the cache. */
const CACHED_KEYS = 2 ** 16;

/** One side of a join, hashed. As in the row operators, it matches no null key, but does match nulls inside a tuple. */
export class JoinTable {
  private readonly table: KeyTable;
  private readonly build: BuildRows;
  private readonly isDefault: boolean;

  constructor(
    readonly space: Space,
    { columns, plans, isTuple }: Parts,
  ) {
    const { length } = columns[0];
    this.table = new KeyTable(space, plans, isTuple, Math.min(length, MAX_EXPECTED_KEYS), length);
    this.isDefault = plans[0].kind === 'default';
    const ids = this.idsOf(columns, true, false).all();
    this.build = new BuildRows(ids, this.table.count, this.table.count === length);
  }

  join({ columns }: Parts, pair: Pairing): Rows {
    const [first] = columns;
    const isInts =
      columns.length === 1 &&
      first.segments.every((segment) => segment instanceof NumberChunk && segment.width === 'int32');
    const isCheap =
      isInts && this.space.instance !== null && this.build.limit <= CACHED_KEYS && first.length > BLOCK_ROWS;
    return pair(this.build, this.idsOf(columns, false, isCheap && this.isDefault));
  }

  private idsOf(columns: readonly ChunkedColumn[], adding: boolean, isCheap: boolean): Probe {
    const find = (start: number, ids: Int32Array): void =>
      this.table.write(columns, start, start + ids.length, adding, ids);
    return new Probe(columns[0].length, this.space.instance, find, isCheap);
  }
}

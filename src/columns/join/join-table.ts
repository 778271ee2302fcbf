import type { Plan } from '../../comparers/plan.js';
import type { ChunkedColumn } from '../../engine/columns/column.js';
import { KeyTable } from '../../engine/columns/key-table.js';
import { BLOCK_ROWS } from '../../engine/columns/protocol.js';
import type { Space } from '../../engine/columns/space.js';
import { type Key, type Parts, partsOf } from '../read.js';
import { BuildRows } from './matches.js';
import { inCommonUnit } from './units.js';

/** The ids of the side that filled a table, and of one that was looked up in it: `ABSENT` for a key that it lacks. */
export type Match = [build: BuildRows, probed: Int32Array];

interface Sides {
  readonly build: Parts;
  readonly probe: Parts;
  /** Names how `build` was made from its key, which may depend on the other side. */
  readonly reading: string;
}

/** A large column may have few distinct keys, so a table starts no larger than this. */
const MAX_EXPECTED_KEYS = 2 ** 21;

/** Puts two keys of as many columns into forms that meet. */
export function sidesOf(buildKey: Key, probeKey: Key, plan: Plan): Sides {
  const isList = buildKey.isList || probeKey.isList;
  const build = partsOf(buildKey, plan, isList);
  const probe = partsOf(probeKey, plan, isList);
  const pairs = build.columns.map((column, i) => {
    return build.plans[i].kind === 'default' ? inCommonUnit(column, probe.columns[i]) : [column, probe.columns[i]];
  });
  return {
    build: { ...build, columns: pairs.map((pair) => pair[0]) },
    probe: { ...probe, columns: pairs.map((pair) => pair[1]) },
    reading: [build.isTuple, ...pairs.map((pair, i) => pair[0] === build.columns[i])].join(),
  };
}

/** One side of a join, hashed. As in the row operators, it matches no null key, but does match nulls inside a tuple. */
export class JoinTable {
  private readonly table: KeyTable;
  private readonly build: BuildRows;

  constructor(
    readonly space: Space,
    { columns, plans, isTuple }: Parts,
  ) {
    const { length } = columns[0];
    this.table = new KeyTable(space, plans, isTuple, Math.min(length, MAX_EXPECTED_KEYS), length);
    const ids = this.idsOf(columns, true);
    this.build = new BuildRows(ids, this.table.count, this.table.count === length);
  }

  match(probe: Parts): Match {
    return [this.build, this.idsOf(probe.columns, false)];
  }

  private idsOf(columns: readonly ChunkedColumn[], adding: boolean): Int32Array {
    const ids = new Int32Array(columns[0].length);
    for (let start = 0; start < ids.length; start += BLOCK_ROWS) {
      const block = ids.subarray(start, start + BLOCK_ROWS);
      this.table.write(columns, start, start + block.length, adding, block);
    }
    return ids;
  }
}

import { CapacityError } from '../../../checks/errors.js';
import { ABSENT } from '../../../engine/kernel/protocol.js';
import { numbered } from '../../../engine/sort/level.js';
import { KeyTable, keyBlocks, type Parts } from '../../keys/key-table.js';
import { Registers } from '../../machine/machine.js';
import { BLOCK_ROWS } from '../../machine/protocol.js';
import type { Space } from '../../machine/space.js';
import { NumberChunk } from '../../storage/number-chunk.js';
import { BuildRows } from './build-rows.js';
import { Matcher, type MatchKind } from './matcher.js';

export type Rows = [probeRows: Int32Array, buildRows: Int32Array];

/** A large column may have few distinct keys, so a table starts no larger than this. */
export const MAX_EXPECTED_KEYS = 2 ** 21;
/** A table of no more keys stays in the cache. */
const CACHED_KEYS = 2 ** 16;
/** Two gibibytes of positions. A larger allocation may seem to succeed, and end the process when it is filled. */
const MAX_RESULT_ROWS = 2 ** 28;

/** Gives the register of the ids of a block, which holds until the next call. */
type BlockIds = (start: number, count: number) => number;

/** Whole columns, hashed for `joinIndices`. As the row operators, it matches no null key, but does match nulls in a tuple. */
export class JoinTable {
  private readonly table: KeyTable;
  private readonly build: BuildRows;
  private readonly isDefault: boolean;
  private readonly registers: Registers;
  /** Two for a matcher, and one for ids. */
  private readonly fixed: number[];

  constructor(
    readonly space: Space,
    parts: Parts,
  ) {
    const { columns, plans, isTuple } = parts;
    const { length } = columns[0];
    const registers = new Registers(space.machine, length);
    this.registers = registers;
    this.fixed = [registers.take(), registers.take(), registers.take()];
    this.table = new KeyTable(space, plans, isTuple, Math.min(length, MAX_EXPECTED_KEYS), length);
    this.isDefault = plans[0].kind === 'default';
    const ids = this.all(this.finder(parts, true), length);
    this.build = new BuildRows(ids, this.table.count, this.table.count === length);
  }

  /** `'right'` gives every row of this side in its order, and as the first of the two. */
  join(probe: Parts, kind: MatchKind | 'right'): Rows {
    const { columns } = probe;
    const { length, segments } = columns[0];
    const { build } = this;
    const find = this.finder(probe, false);
    // Ids pair as well one way as the other.
    if (kind === 'right')
      return this.pair(new BuildRows(this.all(find, length), build.limit), build.ids.slice(), 'left');
    // Finding such keys twice costs less than fresh memory to keep their ids in.
    const isCheap =
      this.isDefault &&
      this.space.instance !== null &&
      build.limit <= CACHED_KEYS &&
      length > BLOCK_ROWS &&
      columns.length === 1 &&
      segments.every((segment) => segment instanceof NumberChunk && segment.width === 'int32');
    return isCheap && kind !== 'left'
      ? this.pair(build, find, kind, length)
      : this.pair(build, this.all(find, length), kind);
  }

  /** Counts the results before it writes any. It may use up an array of ids. */
  private pair(build: BuildRows, probed: Int32Array | BlockIds, kind: MatchKind, length = probed.length): Rows {
    const { machine } = this.space;
    const [probeRows, buildRows, ids] = this.fixed;
    const matcher = new Matcher(machine, build, kind, probeRows, buildRows);
    const forEachBlock = (visit: () => void): void => {
      for (let start = 0; start < length; start += BLOCK_ROWS) {
        const count = Math.min(BLOCK_ROWS, length - start);
        if (typeof probed === 'function') matcher.start(probed(start, count), count, start);
        else {
          machine.words.set(count === length ? probed : probed.subarray(start, start + count), ids >>> 2);
          matcher.start(ids, count, start);
        }
        visit();
      }
    };

    let size = 0;
    forEachBlock(() => {
      size += matcher.size();
    });
    const leftovers = matcher.leftovers();
    if (matcher.isSingle && size === length && leftovers.length === 0) {
      return [
        numbered(allocate(size)),
        build.toFirstRows(typeof probed === 'function' ? this.all(probed, length) : probed),
      ];
    }
    const result: Rows = [allocate(size + leftovers.length), allocate(size + leftovers.length)];
    let at = 0;
    forEachBlock(() => {
      for (let count = matcher.next(); count > 0; at += count, count = matcher.next()) {
        machine.copyInts(probeRows, count, result[0], at);
        machine.copyInts(buildRows, count, result[1], at);
      }
    });
    result[0].fill(ABSENT, size);
    result[1].set(leftovers, size);
    return result;
  }

  private finder({ columns }: Parts, adding: boolean): BlockIds {
    const { registers } = this;
    const blockAt = keyBlocks(columns);
    registers.rows = columns[0].length;
    return (start, count) => {
      registers.used = this.fixed.length;
      return this.table.write(registers, blockAt(start, count), adding);
    };
  }

  private all(find: BlockIds, length: number): Int32Array {
    const ids = new Int32Array(length);
    for (let start = 0; start < length; start += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, length - start);
      this.space.machine.copyInts(find(start, count), count, ids, start);
    }
    return ids;
  }
}

function allocate(size: number): Int32Array {
  const problem = `joinIndices: the result has ${size} rows`;
  if (size > MAX_RESULT_ROWS) {
    throw new CapacityError(`${problem}, more than the limit of ${MAX_RESULT_ROWS}. Do both sides repeat a key?`);
  }
  try {
    return new Int32Array(size);
  } catch (cause) {
    throw new CapacityError(`${problem}, and there is no memory for them`, { cause });
  }
}

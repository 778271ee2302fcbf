import { isNullish } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import { BLOCK_SIZE } from '../../engine/block-size.js';
import { ABSENT } from '../../engine/kernel/protocol.js';
import type { Registers } from '../machine/machine.js';
import type { Space } from '../machine/space.js';
import type { Vector } from '../machine/vector.js';
import type { Chunk } from '../storage/chunk.js';
import type { ValueIndex } from './plain-index.js';

/** How a table will be used. The numbers are guesses, and affect only speed. */
export interface TableUse {
  readonly plan: Plan;
  /** If not, a key that is `null` or `undefined` gets `ABSENT`, and the comparer never sees it. */
  readonly nullsMatch: boolean;
  /** How many distinct keys to make room for. */
  readonly keys: number;
  /** How many rows will be added. */
  readonly rows: number;
}

/** Gives dense ids to the keys of chunks, in order of first appearance. */
export interface ChunkTable {
  /** The ids given out. */
  readonly count: number;
  /** Writes the ids of the first rows of a block, at least one, at the address `ids`, and says how many. */
  write(registers: Registers, chunk: Chunk, adding: boolean, ids: number): number;
  /** The same for all rows of a vector that has no codes. Returns false if they have to come as values. */
  writeNumbers?(vector: Vector, adding: boolean, ids: number): boolean;
}

/** The table for any comparer and either engine: it decodes the rows for a key index. */
export class DecodingTable implements ChunkTable {
  private readonly index: ValueIndex;

  constructor(
    space: Space,
    private readonly use: TableUse,
  ) {
    this.index = space.keyIndex(use.plan, use.keys);
  }

  get count(): number {
    return this.index.count;
  }

  write({ machine }: Registers, chunk: Chunk, adding: boolean, address: number): number {
    const ids = this.idsOf(chunk, adding);
    const { words } = machine;
    for (let row = 0; row < ids.length; row++) words[(address >>> 2) + row] = ids[row];
    return ids.length;
  }

  idsOf(chunk: Chunk, adding: boolean): ArrayLike<number> {
    if (chunk.length > BLOCK_SIZE) {
      const all = new Int32Array(chunk.length);
      for (let start = 0; start < all.length; start += BLOCK_SIZE) {
        all.set(this.idsOf(chunk.slice(start, Math.min(start + BLOCK_SIZE, all.length)), adding), start);
      }
      return all;
    }
    const keys = chunk.read(this.use.plan.kind === 'default' ? 'keys' : 'values');
    if (this.use.nullsMatch || !keys.some(isNullish)) return this.index.idsOf(keys, adding);
    const present = keys.filter((key) => !isNullish(key));
    const found = this.index.idsOf(present, adding);
    const ids = new Int32Array(keys.length);
    for (let i = 0, next = 0; i < keys.length; i++) ids[i] = isNullish(keys[i]) ? ABSENT : found[next++];
    return ids;
  }
}

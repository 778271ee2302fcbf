import { isNullish } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import { BLOCK_SIZE } from '../block-size.js';
import { ABSENT } from '../kernel/protocol.js';
import type { KeyIndex } from '../keys/key-index.js';
import type { Chunk } from './chunk.js';
import type { Space } from './space.js';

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
  /** Writes the ids of the first rows of a block, at least one, from `ids[at]` on, and says how many. */
  write(chunk: Chunk, adding: boolean, ids: Int32Array, at: number): number;
}

/** The table for any comparer and either engine: it decodes the rows for a key index. */
export class DecodingTable implements ChunkTable {
  private readonly index: KeyIndex<unknown>;

  constructor(
    space: Space,
    private readonly use: TableUse,
  ) {
    this.index = space.keyIndex(use.plan, use.keys);
  }

  get count(): number {
    return this.index.count;
  }

  write(chunk: Chunk, adding: boolean, ids: Int32Array, at: number): number {
    const block = chunk.length > BLOCK_SIZE ? chunk.slice(0, BLOCK_SIZE) : chunk;
    const keys = block.read(this.use.plan.kind === 'default' ? 'keys' : 'values');
    if (this.use.nullsMatch || !keys.some(isNullish)) ids.set(this.index.idsOf(keys, adding), at);
    else {
      const present = keys.filter((key) => !isNullish(key));
      const found = this.index.idsOf(present, adding);
      for (let i = 0, next = 0; i < keys.length; i++) ids[at + i] = isNullish(keys[i]) ? ABSENT : found[next++];
    }
    return keys.length;
  }
}

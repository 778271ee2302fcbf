import type { Outlook } from '../../keys/buckets.js';
import type { Numbering } from '../../keys/vector-index.js';
import { tightlyBounded } from '../../machine/convert.js';
import type { Machine } from '../../machine/machine.js';
import { ABSENT } from '../../machine/protocol.js';
import { intVector, type Vector } from '../../machine/vector.js';

// For the column functions, which give out the group of each row, and take it back.

/** Shows the ids that another gives. */
export class WatchedNumbering implements Numbering {
  constructor(
    private readonly keys: Numbering,
    private readonly watch: (ids: Vector) => void,
  ) {}

  get count(): number {
    return this.keys.count;
  }

  get fresh(): number {
    return this.keys.fresh;
  }

  add(vectors: readonly Vector[], live: number, outlook: Outlook): number {
    const ids = this.keys.add(vectors, live, outlook);
    this.watch(intVector(vectors[0].count, ids));
    return ids;
  }
}

/** The key of each row is its group already, or `ABSENT`. They are checked, since the steps check no bounds. */
export class GivenNumbering implements Numbering {
  readonly fresh = 0;

  constructor(
    private readonly machine: Machine,
    readonly count: number,
    private readonly refuse: (id: number) => Error,
  ) {}

  add([vector]: readonly Vector[]): number {
    const { data, low, high } = tightlyBounded(this.machine, vector);
    if (low < ABSENT || high >= this.count) throw this.refuse(low < ABSENT ? low : high);
    return data;
  }
}

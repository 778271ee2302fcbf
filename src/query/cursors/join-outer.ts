import { ABSENT } from '../../engine/keys/key-index.js';
import { newArray } from '../../engine/new-array.js';
import { Block, type Query, type Room, type Run, STOP, type Stop } from '../pipeline.js';
import { JoinStage, type Sides } from './join-stage.js';

// The joins that yield at most once for each outer row.

/** Yields a result for each outer row and all its matches. */
export class GroupJoinCursor<O, I, K, R> extends JoinStage<O, I, K, R> {
  constructor(
    sides: Sides<O, I, K>,
    run: Run,
    private readonly result: (row: O, matches: Query<I>) => R,
  ) {
    super(sides, run, true);
  }

  next(): R | Stop {
    const row = this.nextOuter();
    return row === STOP ? STOP : this.result(row, this.groups!.group(this.probe(row)));
  }

  protected makeBlock(_ahead: boolean, _room: unknown, single: boolean): Block<R> | null {
    const block = this.outerBlock(single);
    if (block === null) return null;
    const ids = this.probeBlock(block);
    const results = newArray<R>(block.end - block.start);
    for (let i = 0; i < results.length; i++)
      results[i] = this.result(block.items[block.start + i], this.groups!.group(ids[i]));
    return new Block(results, 0, results.length);
  }
}

/** Yields the outer rows that have a match, or those that have none. */
export class FilterJoinCursor<O, I, K> extends JoinStage<O, I, K, O> {
  constructor(
    sides: Sides<O, I, K>,
    run: Run,
    readonly keepsMatches: boolean,
  ) {
    super(sides, run, false);
  }

  next(): O | Stop {
    for (;;) {
      const row = this.nextOuter();
      if (row === STOP || (this.probe(row) !== ABSENT) === this.keepsMatches) return row;
    }
  }

  protected makeBlock(_ahead: boolean, room: Room<O> | undefined): Block<O> | null {
    for (let block = this.outerBlock(); block !== null; block = this.outerBlock()) {
      const { items, start } = block;
      const rows = block.end - start;
      const ids = this.probeBlock(block);
      const output = this.openBlock(rows, room);
      const kept = output.items;
      const flip = Number(this.keepsMatches);
      let count = output.start;
      // Without a branch, which a mix of hits and misses would mispredict.
      for (let i = 0; i < rows; i++) {
        kept[count] = items[start + i];
        count += (ids[i] >>> 31) ^ flip;
      }
      output.end = count;
      this.rowsIn += rows;
      this.rowsOut += count - output.start;
      if (count > output.start) return output;
    }
    return null;
  }

  protected override get keepsRows(): boolean {
    return false;
  }
}

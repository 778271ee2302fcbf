import { BLOCK_SIZE } from '../../engine/block-size.js';
import { ABSENT } from '../../engine/key-index.js';
import { Block, type Run, STOP, type Stop } from '../pipeline.js';
import { type JoinSides, JoinStage } from './join-stage.js';

/** Which rows without a match are kept. */
export type Unmatched = 'none' | 'outer' | 'both';

/** Yields a result for each pair of matching rows. */
export class JoinCursor<O, I, K, R> extends JoinStage<O, I, K, R> {
  /** The outer row in hand, and its matches that are still to come. */
  private row: O | undefined = undefined;
  private match = 0;
  private matchEnd = 0;
  /** A block of outer rows that is not used up, since its results did not fit in one block. */
  private probed: Block<O> | null = null;
  private probedIds: number[] | null = null;
  private probedCount = 0;
  /** For a full join: which keys have matched, and the next inner row to look at once the outer side has ended. */
  private matched: Uint8Array | null = null;
  private leftover = -1;
  private rowsIn = 0;
  private rowsOut = 0;

  constructor(
    sides: JoinSides<O, I, K>,
    run: Run,
    private readonly unmatched: Unmatched,
    private readonly result: (outer: O | undefined, inner: I | undefined) => R,
  ) {
    super(sides, run);
  }

  next(): R | Stop {
    const result = this.result;
    while (this.match === this.matchEnd) {
      if (this.leftover >= 0) return this.nextLeftover();
      let id: number;
      if (this.probed !== null) {
        id = this.nextProbed(this.probed);
      } else {
        const row = this.nextOuter();
        if (row === STOP) {
          if (this.unmatched !== 'both' || this.run.wait !== null) return STOP;
          this.leftover = 0;
          continue;
        }
        if (this.unmatched === 'none' && this.inner!.index.count === 0) return STOP;
        this.row = row;
        id = this.probe(row);
      }
      if (id !== ABSENT) this.startMatches(id);
      else if (this.unmatched !== 'none') return result(this.row, undefined);
    }
    return result(this.row, this.inner!.grouped[this.match++]);
  }

  override block(): Block<R> | null {
    while (this.leftover < 0) {
      if (this.probed === null && this.match === this.matchEnd) {
        const block = this.outerBlock();
        if (block === null) return null;
        const ids = this.probeBlock(block);
        this.rowsIn += ids.length;
        if (this.inner!.starts === null) {
          const results = this.joinUnique(block, ids);
          if (results.end > 0) return results;
          continue;
        }
        this.probed = block;
        this.probedIds = ids;
        this.probedCount = 0;
      }
      const results = this.joinRepeated();
      if (results.end > 0) return results;
    }
    return null;
  }

  override expected(): number {
    const rows = this.source.expected() + (this.probed === null ? 0 : this.probedIds!.length - this.probedCount);
    return this.rowsIn === 0 ? rows : Math.ceil((rows * this.rowsOut) / this.rowsIn);
  }

  /** With at most one inner row a key, the results of a block fit in a block. */
  private joinUnique(block: Block<O>, ids: readonly number[]): Block<R> {
    const { items, start } = block;
    const result = this.result;
    const inner = this.inner!.grouped;
    const keepsOuter = this.unmatched !== 'none';
    const results = new Array<R>(ids.length);
    let count = 0;
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      if (id !== ABSENT) results[count++] = result(items[start + i], inner[id]);
      else if (keepsOuter) results[count++] = result(items[start + i], undefined);
    }
    if (this.unmatched === 'both') for (const id of ids) if (id !== ABSENT) this.mark(id);
    this.rowsOut += count;
    return new Block(results, 0, count);
  }

  private joinRepeated(): Block<R> {
    const result = this.result;
    const inner = this.inner!.grouped;
    const results: R[] = this.probed !== null && this.probedIds!.length > 64 ? new Array<R>(BLOCK_SIZE) : [];
    let count = 0;
    while (count < BLOCK_SIZE) {
      const { row, match } = this;
      if (match < this.matchEnd) {
        const end = Math.min(this.matchEnd, match + BLOCK_SIZE - count);
        for (let i = match; i < end; i++) results[count++] = result(row, inner[i]);
        this.match = end;
      } else if (this.probed === null) {
        break;
      } else {
        const id = this.nextProbed(this.probed);
        if (id !== ABSENT) this.startMatches(id);
        else if (this.unmatched !== 'none') results[count++] = result(this.row, undefined);
      }
    }
    this.rowsOut += count;
    return new Block(results, 0, count);
  }

  /** Takes the next row of the probed block in hand, and returns its id. */
  private nextProbed(block: Block<O>): number {
    const position = this.probedCount++;
    this.row = block.items[block.start + position];
    if (this.probedCount === this.probedIds!.length) this.probed = null;
    return this.probedIds![position];
  }

  private startMatches(id: number): void {
    this.match = this.inner!.start(id);
    this.matchEnd = this.inner!.start(id + 1);
    if (this.unmatched === 'both') this.mark(id);
  }

  private mark(id: number): void {
    this.matched ??= new Uint8Array(this.inner!.index.count);
    this.matched[id] = 1;
  }

  private nextLeftover(): R | Stop {
    if (!this.gather()) return STOP;
    const { inner, result } = this;
    while (this.leftover < inner!.rowCount) {
      const row = this.leftover++;
      const id = inner!.idOfRow(row);
      if (id === ABSENT || this.matched?.[id] !== 1) return result(undefined, inner!.rows[row]);
    }
    return STOP;
  }
}

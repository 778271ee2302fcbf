import { BLOCK_SIZE } from '../../engine/block-size.js';
import { ABSENT } from '../../engine/keys/key-index.js';
import { newArray } from '../../engine/new-array.js';
import { type Block, openBlock, type Room, type Run, STOP, type Stop } from '../pipeline.js';
import { type JoinSides, JoinStage } from './join-stage.js';

/** Which rows without a match are kept. */
export type Unmatched = 'none' | 'outer' | 'both';

/** About as many inner rows as stay in the processor's nearer caches. */
const CACHED_ROWS = 4096;

/** Yields a result for each pair of matching rows. */
export class JoinCursor<O, I, K, R> extends JoinStage<O, I, K, R> {
  /** The outer row in hand, and its matches that are still to come. */
  private row: O | undefined = undefined;
  private match = 0;
  private matchEnd = 0;
  /** A block of outer rows that is not used up, since its results did not fit in one block. */
  private probed: Block<O> | null = null;
  private probedIds: Int32Array | null = null;
  private probedCount = 0;
  /** For a full join: which keys have matched, and the next inner row to look at once the outer side has ended. */
  private matched: Uint8Array | null = null;
  private leftover = -1;
  private rowsIn = 0;
  private rowsOut = 0;
  /** Keeps the reads of `firstMatches` from being optimised away. */
  protected touched = 0;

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
      if (this.matchesNothing()) return STOP;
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
        if (this.matchesNothing()) return STOP;
        this.row = row;
        id = this.probe(row);
      }
      if (id !== ABSENT) this.startMatches(id);
      else if (this.unmatched !== 'none') return result(this.row, undefined);
    }
    return result(this.row, this.inner!.grouped[this.match++]);
  }

  override block(_ahead: boolean, room?: Room<R>): Block<R> | null {
    while (this.leftover < 0) {
      let results: Block<R> | null = null;
      if (this.probed === null && this.match === this.matchEnd) {
        const block = this.outerBlock();
        if (block === null || this.matchesNothing()) return null;
        const ids = this.probeBlock(block);
        const rows = block.end - block.start;
        this.rowsIn += rows;
        if (this.inner!.starts === null) {
          results = this.joinUnique(block, ids, room);
        } else {
          if (this.inner!.rowCount > CACHED_ROWS) this.firstMatches(ids, rows);
          this.probed = block;
          this.probedIds = ids;
          this.probedCount = 0;
        }
      }
      results ??= this.joinRepeated(room);
      this.rowsOut += results.end - results.start;
      if (results.end > results.start) return results;
    }
    return null;
  }

  override expected(): number {
    const rows = super.expected() + (this.probed === null ? 0 : this.probed.end - this.probed.start - this.probedCount);
    if (this.rowsIn === 0) return rows;
    // The first rows may be the ones with very many matches.
    return Math.min(Math.ceil((rows * this.rowsOut) / this.rowsIn), Math.max(rows, this.rowsOut * 4));
  }

  /**
   * Fetches the first match of each row, and then the header of that object. In the result selector each would be a
   * cache miss that the next row has to wait for; in loops that do nothing else, the misses overlap.
   */
  private firstMatches(ids: Int32Array, rows: number): I[] {
    const { grouped, starts } = this.inner!;
    const matches = newArray<I>(rows);
    for (let i = 0; i < rows; i++) {
      const id = ids[i];
      if (id !== ABSENT) matches[i] = grouped[starts === null ? id : starts[id]];
    }
    let symbols = 0;
    for (let i = 0; i < rows; i++) if (typeof matches[i] === 'symbol') symbols++;
    this.touched = symbols;
    return matches;
  }

  /** With at most one inner row a key, the results of a block fit in a block. */
  private joinUnique(block: Block<O>, ids: Int32Array, room: Room<R> | undefined): Block<R> {
    const { items, start } = block;
    const rows = block.end - start;
    const result = this.result;
    const fetched = this.inner!.rowCount > CACHED_ROWS;
    const inner = fetched ? this.firstMatches(ids, rows) : this.inner!.grouped;
    const keepsOuter = this.unmatched !== 'none';
    const output = openBlock(rows, room);
    const results = output.items;
    let count = output.start;
    for (let i = 0; i < rows; i++) {
      const id = ids[i];
      if (id !== ABSENT) results[count++] = result(items[start + i], inner[fetched ? i : id]);
      else if (keepsOuter) results[count++] = result(items[start + i], undefined);
    }
    if (this.unmatched === 'both') for (let i = 0; i < rows; i++) if (ids[i] !== ABSENT) this.mark(ids[i]);
    output.end = count;
    return output;
  }

  private joinRepeated(room: Room<R> | undefined): Block<R> {
    const result = this.result;
    const inner = this.inner!.grouped;
    const size = Math.min(BLOCK_SIZE, (this.rowsIn + 1) * 4);
    const output = openBlock(size, room);
    const results = output.items;
    const limit = output.start + size;
    let count = output.start;
    while (count < limit) {
      const { row, match } = this;
      if (match < this.matchEnd) {
        const end = Math.min(this.matchEnd, match + limit - count);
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
    output.end = count;
    return output;
  }

  /** Takes the next row of the probed block in hand, and returns its id. */
  private nextProbed(block: Block<O>): number {
    const position = this.probedCount++;
    this.row = block.items[block.start + position];
    if (block.start + this.probedCount === block.end) this.probed = null;
    return this.probedIds![position];
  }

  private matchesNothing(): boolean {
    return this.inner !== null && this.inner.index.count === 0 && this.unmatched === 'none';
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

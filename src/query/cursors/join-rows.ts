import { checkLength, MAX_ELEMENTS } from '../../checks/capacity.js';
import { BLOCK_SIZE } from '../../engine/block-size.js';
import { borrowBatch, type KeyBatch, returnBatch } from '../../engine/keys/key-batch.js';
import { ABSENT } from '../../engine/keys/key-index.js';
import { CallSite } from '../../engine/loops/inlining.js';
import { combinePairs } from '../../engine/loops/template.js';
import { reused } from '../../engine/new-array.js';
import { Prober } from '../block-indexer.js';
import { touch } from '../blocks.js';
import { Block, type Room, type Run, STOP, type Stop } from '../pipeline.js';
import { JoinStage, pair, type Sides } from './join-stage.js';

/** Says which rows without a match are kept: none, the outer ones, or all. */
export type PairKind = 'inner' | 'left' | 'full';

/** About as many inner rows as stay in the processor's nearer caches. */
const CACHED_ROWS = 4096;

/** Yields a result for each pair of matching rows. */
export class JoinCursor<O, I, K, R> extends JoinStage<O, I, K, R> {
  /** The outer row in hand, and its matches that are still to come. */
  row: O | undefined = undefined;
  match = 0;
  matchEnd = 0;
  /** A block of outer rows that is not used up, since its results did not fit in one block. */
  probed: Block<O> | null = null;
  private probedIds: Int32Array | null = null;
  private probedCount = 0;
  /** Its `ids` hold the position of the outer row of each pair of a block. */
  pairs: KeyBatch | null = null;
  matches: (I | undefined)[] | null = null;
  /** Those of the pairs that are still without a result. They come before all else. */
  listed: Block<O> | null = null;
  /** For a full join: which keys have matched, and the next inner row to look at once the outer side has ended. */
  private matched: Uint8Array | null = null;
  private leftover = -1;
  private site: CallSite | null = null;

  constructor(
    sides: Sides<O, I, K>,
    run: Run,
    readonly kind: PairKind,
    readonly result: (outer: O | undefined, inner: I | undefined) => R,
  ) {
    super(sides, run, result !== pair);
  }

  next(): R | Stop {
    const result = this.result;
    if (this.listed !== null) {
      const { items, start } = this.takePairs(this.listed, true);
      return result(items[this.pairs!.ids[start]], this.matches![start]);
    }
    while (this.match === this.matchEnd) {
      if (this.matchesNothing()) return STOP;
      if (this.leftover >= 0) return this.nextLeftover();
      let id: number;
      if (this.probed !== null && this.probed.start + this.probedCount < this.probed.end) {
        this.row = this.probed.items[this.probed.start + this.probedCount];
        id = this.probedIds![this.probedCount++];
      } else {
        this.probed = null;
        const row = this.nextOuter();
        if (row === STOP) {
          if (this.kind !== 'full' || this.run.wait !== null) return STOP;
          this.leftover = 0;
          continue;
        }
        if (this.matchesNothing()) return STOP;
        this.row = row;
        id = this.probe(row);
      }
      if (id !== ABSENT) this.startMatches(id);
      else if (this.kind !== 'inner') return result(this.row, undefined);
    }
    return result(this.row, this.inner!.rows.grouped[this.match++]);
  }

  protected makeBlock(_ahead: boolean, room: Room<R> | undefined, single: boolean): Block<R> | null {
    const listed = this.listPairs();
    if (listed === null) return null;
    const { items, start, end } = this.takePairs(listed, single);
    const count = end - start;
    const { result } = this;
    const output = this.openBlock(count, room);
    this.site ??= new CallSite(result);
    this.site.loop(combinePairs, count)(
      items,
      this.pairs!.ids,
      this.matches!,
      start,
      end,
      result,
      output.items,
      output.start,
    );
    output.end = output.start + count;
    return output;
  }

  /**
   * Fills `pairs` and `matches`, so that the loop which calls `result` has no branch and no miss to wait for. Returns the
   * array of the outer rows, with the range of the pairs.
   */
  listPairs(): Block<O> | null {
    if (this.listed !== null) return this.takePairs(this.listed, false);
    while (this.leftover < 0) {
      if (this.probed === null) {
        // The matches of a row that `next()` took in hand are left to it.
        if (this.match < this.matchEnd) return null;
        const block = this.outerBlock();
        if (block === null || this.matchesNothing()) return null;
        this.probedIds = this.probeBlock(block);
        this.probed = block;
        this.probedCount = 0;
      }
      const { probed } = this;
      this.pairs ??= borrowBatch();
      const rows = this.pairs.ids;
      const { grouped, starts } = this.inner!.rows;
      const size = starts === null ? probed.end - probed.start : Math.min(BLOCK_SIZE, (this.rowsIn + 1) * 4);
      const matches = reused(this.matches, size);
      this.matches = matches;
      const count = starts === null ? this.pairUnique(probed, rows, matches) : this.pairRepeated(probed, rows, matches);
      if (count === 0) continue;
      if (grouped.length > CACHED_ROWS) touch(matches, 0, count);
      this.rowsOut += count;
      return new Block(probed.items, 0, count);
    }
    return null;
  }

  private takePairs(pairs: Block<O>, single: boolean): Block<O> {
    const { items, start, end } = pairs;
    this.listed = single && start + 1 < end ? new Block(items, start + 1, end) : null;
    return this.listed === null ? pairs : new Block(items, start, start + 1);
  }

  override expected(): number {
    return super.expected() + (this.listed === null ? 0 : this.listed.end - this.listed.start);
  }

  /** For as long as the pairs promise to be too many, it probes further outer rows, and keeps them as one long block. */
  override checkFits(held: number): void {
    const { probed, inner, source } = this;
    const starts = inner?.rows.starts;
    if (!probed || !starts || !(inner.prober instanceof Prober) || probed.end - probed.start > BLOCK_SIZE) return;
    // Reading on would overwrite the rows of listed pairs, or a single row that its maker may fill again.
    if (this.listed !== null || probed.end - probed.start === 1) return;
    const rows: O[] = [];
    const ids: number[] = [];
    let pairs = 0;
    for (let block: Block<O> | null = probed; block !== null; ) {
      const found = block === probed ? this.probedIds! : this.probeBlock(block);
      for (let i = 0; i < block.end - block.start; i++) {
        const id = found[i];
        if (ids.push(id) > this.probedCount && id !== ABSENT) pairs += starts[id + 1] - starts[id];
        rows.push(block.items[block.start + i]);
      }
      checkLength(held + pairs);
      block = held + pairs * (1 + source.expected() / rows.length) > MAX_ELEMENTS ? source.block(true) : null;
    }
    this.probed = new Block(rows, 0, rows.length);
    this.probedIds = Int32Array.from(ids);
  }

  protected override probeBlock(block: Block<O>): Int32Array {
    const ids = super.probeBlock(block);
    this.rowsIn += block.end - block.start;
    if (this.kind === 'full') for (let i = 0; i < block.end - block.start; i++) this.mark(ids[i]);
    return ids;
  }

  override close(): void {
    if (this.pairs !== null) returnBatch(this.pairs);
    this.pairs = null;
    super.close();
  }

  protected override outerRowsLeft(): number {
    const probed = this.probed;
    return super.outerRowsLeft() + (probed === null ? 0 : probed.end - probed.start - this.probedCount);
  }

  /** With at most one inner row a key, the pairs of a block fit in a block. */
  private pairUnique({ start, end }: Block<O>, rows: Int32Array, matches: unknown[]): number {
    const ids = this.probedIds!;
    const grouped = this.inner!.rows.grouped;
    const keepsOuter = this.kind !== 'inner';
    let count = 0;
    for (let row = start | 0; row < end; row++) {
      const id = ids[row - start];
      if (id === ABSENT && !keepsOuter) continue;
      rows[count] = row;
      matches[count++] = id === ABSENT ? undefined : grouped[id];
    }
    this.probed = null;
    return count;
  }

  /** Pairs until `matches` is full, which may be in the middle of a row's. */
  private pairRepeated({ items, start, end }: Block<O>, rows: Int32Array, matches: unknown[]): number {
    const ids = this.probedIds!;
    const { grouped, starts } = this.inner!.rows;
    const keepsOuter = this.kind !== 'inner';
    let { match, matchEnd, probedCount } = this;
    let count = 0;
    while (count < matches.length) {
      if (match < matchEnd) {
        rows[count] = start + probedCount - 1;
        matches[count++] = grouped[match++];
      } else if (start + probedCount === end) {
        break;
      } else {
        const id = ids[probedCount++];
        if (id !== ABSENT) {
          match = starts![id];
          matchEnd = starts![id + 1];
        } else if (keepsOuter) {
          rows[count] = start + probedCount - 1;
          matches[count++] = undefined;
        }
      }
    }
    if (match === matchEnd && start + probedCount === end) this.probed = null;
    this.row = items[start + probedCount - 1];
    this.match = match;
    this.matchEnd = matchEnd;
    this.probedCount = probedCount;
    return count;
  }

  private matchesNothing(): boolean {
    return this.kind === 'inner' && this.inner !== null && this.groups?.index.count === 0;
  }

  private startMatches(id: number): void {
    const starts = this.inner!.rows.starts;
    this.match = starts === null ? id : starts[id];
    this.matchEnd = starts === null ? id + 1 : starts[id + 1];
    if (this.kind === 'full') this.mark(id);
  }

  private mark(id: number): void {
    this.matched ??= new Uint8Array(this.groups!.index.count);
    if (id !== ABSENT) this.matched[id] = 1;
  }

  private nextLeftover(): R | Stop {
    if (!this.fillBlock()) return STOP;
    const { groups, result } = this;
    while (this.leftover < groups!.rowCount) {
      const row = this.leftover++;
      const id = groups!.idOfRow(row);
      if (id === ABSENT || this.matched?.[id] !== 1) return result(undefined, groups!.rows[row]);
    }
    return STOP;
  }
}

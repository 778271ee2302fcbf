import { checkSynchronous } from '../../checks/promises.js';
import { toPlan } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import { MAX_WINDOW, queryUsage } from '../block-indexer.js';
import { drain, identity, leaveToNext } from '../blocks.js';
import { GroupCollector } from '../groups.js';
import { Block, type Cursor, closeBoth, type Query, type Run, STOP, type Stop } from '../pipeline.js';
import { type ExistingTable, type InnerSide, openTable } from './inner-side.js';
import { Maker } from './maker.js';
import { RefillTrial } from './refill-trial.js';

/** The two sides of a join: one is streamed, and the other is gathered by key. */
export interface JoinSides<O, I, K> {
  readonly outer: Query<O>;
  readonly inner: Query<I>;
  readonly outerKey: (row: O) => K;
  readonly innerKey: (row: I) => K;
  readonly plan: Plan;
}

/** The sides of a join to a table that exists. */
interface TableSides<O, I, K> {
  readonly outer: Query<O>;
  readonly outerKey: (row: O) => K;
  readonly table: ExistingTable<I, K>;
}

export type Sides<O, I, K> = JoinSides<O, I, K> | TableSides<O, I, K>;

export function joinSides<O, I, K>(
  operation: string,
  outer: Query<O>,
  inner: Query<I>,
  outerKey: (row: O) => K,
  innerKey: (row: I) => K,
  comparer: unknown,
): JoinSides<O, I, K> {
  checkSynchronous(operation, 'outerKeySelector', outerKey);
  checkSynchronous(operation, 'innerKeySelector', innerKey);
  return { outer, inner, outerKey, innerKey, plan: toPlan(operation, comparer) };
}

/** The result of a join that has no result selector. */
export function pair(outer: unknown, inner: unknown): unknown {
  return [outer, inner];
}

/** What every join does: it gathers the inner side once there is a first outer row, and looks up outer keys. */
export abstract class JoinStage<O, I, K, R> extends Maker<O, R> {
  trial: RefillTrial | null;
  /** Set once the inner side is complete. */
  inner: InnerSide<I, K> | null = null;
  /** The inner side, unless that is a table which exists. */
  protected groups: GroupCollector<I, K> | null = null;
  private innerCursor: Cursor<I> | null = null;
  /** Outer rows that were read before the inner side, or that are left of a block. */
  held: Block<O> | null = null;
  private outerEnded = false;
  private askedForBlocks = false;
  /** How many outer rows were read in blocks, and how many results they gave. */
  protected rowsIn = 0;
  protected rowsOut = 0;

  /** @param hasSelector Whether the results come from a callback of the user's. */
  constructor(
    readonly sides: Sides<O, I, K>,
    run: Run,
    hasSelector: boolean,
  ) {
    super(sides.outer.open(run), run);
    this.trial = hasSelector ? new RefillTrial() : null;
    if ('table' in sides) this.inner = openTable(sides.table);
  }

  /** The next outer row. Unless it is `STOP`, `inner` is ready. */
  protected nextOuter(): O | Stop {
    if (this.held === null && this.inner !== null) return this.source.next();
    if (this.held === null && !this.holdFirstRow()) return STOP;
    if (!this.fillBlock()) return STOP;
    const held = this.held!;
    if (held.start + 1 === held.end) this.held = null;
    return held.items[held.start++];
  }

  /** The next block of outer rows, or a `single` one. Unless it is `null`, `inner` is ready. */
  protected outerBlock(single = false): Block<O> | null {
    this.askedForBlocks = true;
    if (this.held === null) {
      // If the inner side turns out to be empty, an inner join must not have worked on more than one outer row.
      if (this.inner === null && this.openInner().expected() === 0) this.holdFirstRow();
      else if (!this.outerEnded) this.held = this.source.block(true);
    }
    const block = this.held;
    if (block === null || !this.fillBlock()) return leaveToNext(this.run);
    const { items, start, end } = block;
    this.held = single && start + 1 < end ? new Block(items, start + 1, end) : null;
    return this.held === null ? block : new Block(items, start, start + 1);
  }

  /** Returns false if it has to wait. */
  protected fillBlock(): boolean {
    if (this.inner !== null) return true;
    const cursor = this.openInner();
    if (this.groups === null) {
      const { plan, innerKey } = this.sides as JoinSides<O, I, K>;
      // A filter's first block tells far more about the size of the side than a guess beforehand.
      const first = cursor.block(true);
      const rows = cursor.expected() + (first === null ? 0 : first.end - first.start);
      const probes = this.askedForBlocks || this.run.wantsBlocks ? this.expected() : 0;
      // Keys that will be looked up one at a time want the table that is best at that.
      const work = probes > 1 ? rows + probes : 0;
      // Where no rows are kept, memory has to follow the keys, which may be few.
      const usage = this.keepsRows
        ? queryUsage(rows, work, true)
        : queryUsage(Math.min(rows, 2 ** 16), Math.min(work, MAX_WINDOW), true);
      this.groups = new GroupCollector<I, K>(plan, usage, rows, innerKey, this.keepsRows ? identity : null, true);
      if (first !== null) this.groups.takeBlock(first);
    }
    if (!drain(cursor, this.run, this.groups)) return false;
    this.arrange(this.groups);
    this.inner = { rows: this.groups, prober: this.groups.indexer };
    return true;
  }

  /** Readies the complete inner side for lookups. */
  protected arrange(groups: GroupCollector<I, K>): void {
    groups.seal();
  }

  private openInner(): Cursor<I> {
    this.innerCursor ??= (this.sides as JoinSides<O, I, K>).inner.open(this.run);
    return this.innerCursor;
  }

  private holdFirstRow(): boolean {
    const row = this.outerEnded ? STOP : this.source.next();
    if (row === STOP) this.outerEnded = this.run.wait === null;
    else this.held = new Block([row], 0, 1);
    return row !== STOP;
  }

  protected probe(row: O): number {
    return this.inner!.prober.idOf(row, this.sides.outerKey, false);
  }

  protected probeBlock(block: Block<O>): Int32Array {
    return this.inner!.prober.idsOf(block, this.sides.outerKey, false);
  }

  override expected(): number {
    const rows = this.outerRowsLeft();
    if (this.rowsIn === 0) return rows;
    // The first rows may be the ones with very many matches.
    return Math.min(Math.ceil((rows * this.rowsOut) / this.rowsIn), Math.max(rows, this.rowsOut * 4));
  }

  protected outerRowsLeft(): number {
    return this.source.expected() + (this.held === null ? 0 : this.held.end - this.held.start);
  }

  /** Whether the inner rows are needed, and not just their keys. */
  protected get keepsRows(): boolean {
    return true;
  }

  override close(): void {
    this.inner?.prober.returnBatch();
    this.groups?.indexer.release();
    closeBoth(this.innerCursor, this.source);
  }
}

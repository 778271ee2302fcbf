import { checkFunction } from '../../arguments.js';
import { toPlan } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import { ABSENT } from '../../engine/key-index.js';
import { drain, identity, selectAll } from '../blocks.js';
import { Groups, idsSkippingNulls, queryUsage } from '../groups.js';
import { type Block, type Cursor, closeBoth, type Query, type Run, STOP, Stage, type Stop } from '../pipeline.js';

/** The two sides of a join: one is streamed, and the other is gathered by key. */
export interface JoinSides<O, I, K> {
  readonly outer: Query<O>;
  readonly inner: Query<I>;
  readonly outerKey: (row: O) => K;
  readonly innerKey: (row: I) => K;
  readonly plan: Plan;
}

export function joinSides<O, I, K>(
  operation: string,
  outer: Query<O>,
  inner: Query<I>,
  outerKey: (row: O) => K,
  innerKey: (row: I) => K,
  comparer: unknown,
): JoinSides<O, I, K> {
  checkFunction(operation, 'outerKeySelector', outerKey);
  checkFunction(operation, 'innerKeySelector', innerKey);
  return { outer, inner, outerKey, innerKey, plan: toPlan(operation, comparer) };
}

/** What every join does: it gathers the inner side once there is a first outer row, and looks up outer keys. */
export abstract class JoinStage<O, I, K, R> extends Stage<O, R> {
  /** Set once the inner side is complete. */
  protected inner: Groups<I, K> | null = null;
  private gathering: Groups<I, K> | null = null;
  private innerCursor: Cursor<I> | null = null;
  /** The first outer row, while the inner side is awaited. */
  private held: O | Stop = STOP;
  private askedForBlocks = false;

  constructor(
    private readonly sides: JoinSides<O, I, K>,
    run: Run,
  ) {
    super(sides.outer.open(run), run);
  }

  /** The next outer row. Unless it is `STOP`, `inner` is ready. */
  protected nextOuter(): O | Stop {
    if (this.inner !== null) return this.source.next();
    if (this.held === STOP) this.held = this.source.next();
    return this.held !== STOP && this.gather() ? this.held : STOP;
  }

  /** The next block of outer rows. The first row always comes alone, since gathering may have to wait. */
  protected outerBlock(): Block<O> | null {
    this.askedForBlocks = true;
    return this.inner === null ? null : this.source.block(true);
  }

  /** Returns false if it has to wait. */
  protected gather(): boolean {
    if (this.inner !== null) return true;
    this.innerCursor ??= this.sides.inner.open(this.run);
    if (this.gathering === null) {
      const rows = this.innerCursor.expected();
      const probes = this.askedForBlocks ? this.source.expected() : 0;
      // Keys that will be looked up one at a time want the table that is best at that.
      const usage = queryUsage(rows, probes > 0 ? rows + probes : 0);
      this.gathering = new Groups(this.sides.plan, usage, rows, this.sides.innerKey, identity, true);
    }
    if (!drain(this.innerCursor, this.run, this.gathering)) return false;
    this.gathering.seal();
    this.inner = this.gathering;
    return true;
  }

  protected probe(row: O): number {
    const outerKey = this.sides.outerKey;
    const key = outerKey(row);
    return key === null || key === undefined ? ABSENT : this.inner!.index.find(key);
  }

  protected probeBlock(block: Block<O>): number[] {
    return idsSkippingNulls(this.inner!.index, selectAll(block, this.sides.outerKey), false);
  }

  override expected(): number {
    return this.source.expected();
  }

  override close(): void {
    this.gathering?.index.release();
    closeBoth(this.innerCursor, this.source);
  }
}

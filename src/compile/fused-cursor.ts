import { BLOCK_SIZE } from '../engine/block-size.js';
import { Summarizer } from '../query/aggregates/summary.js';
import { Whole } from '../query/aggregates/whole.js';
import { identity } from '../query/blocks.js';
import type { JoinCursor } from '../query/cursors/join-rows.js';
import { StepsCursor } from '../query/cursors/steps.js';
import { type Block, type Cursor, type Room, type Run, STOP, type Stop } from '../query/pipeline.js';
import { LoopSite } from './cache.js';
import { Front } from './front.js';
import { canCompile } from './generate.js';
import { limits } from './limits.js';
import type { BlockLoop } from './loop-source.js';
import { linksOf, type Part, part, sinkOf, Wrapper } from './plan.js';

const BLOCK = part('block');
const ELEMENT = part('element');
const ended = (): Stop => STOP;

export function fuse<T>(cursor: Cursor<T>, run: Run, consumer?: object): Cursor<T> {
  if (consumer !== undefined && !(consumer instanceof Whole || consumer instanceof Summarizer)) return cursor;
  const rows = cursor.expected();
  if ((rows > 0 && rows < limits.runRows) || !canCompile()) return cursor;
  return new FusedCursor(cursor instanceof FusedCursor ? cursor.source : cursor, run, consumer ?? null, rows);
}

/** Stands on top of a chain of cursors, and does their work in one compiled loop for as long as there is one. */
class FusedCursor<T> extends Wrapper<T> {
  /** A field, so that the compiled loop is called with nothing between. */
  next: () => T | Stop = this.nextFromSource;
  /** What that loop works on. */
  values: readonly unknown[] = [];
  /** How many elements in a row were asked for one at a time. */
  private singles = 0;
  /** Whether the last request for a block was answered. A stream is asked for one before each element. */
  private hasBlocks: boolean;
  private site: LoopSite<unknown> | null = null;
  private blocks = 0;
  private rowsIn = 0;
  private rowsOut = 0;

  constructor(
    source: Cursor<T>,
    run: Run,
    private readonly consumer: object | null,
    expected: number,
  ) {
    super(source, run);
    this.hasBlocks = expected >= limits.runRows;
  }

  override block(ahead: boolean, room?: Room<T>): Block<T> | null {
    while (this.next !== ended) {
      const { splits } = this.run;
      const loop = this.hasBlocks ? this.blockLoop(ahead, room) : null;
      const block = loop === null ? this.source.block(ahead, room) : this.runBlock(loop, ahead, room);
      this.hasBlocks = block !== null;
      if (this.run.splits !== splits) this.dropPlan();
      if (block === null) break;
      this.singles = 0;
      if (block.end > block.start) return block;
    }
    return null;
  }

  override expected(): number {
    if (this.rowsIn === 0) return this.source.expected();
    return Math.ceil(((this.site!.parts[0].state as Cursor<unknown>).expected() * this.rowsOut) / this.rowsIn);
  }

  /** What the loop makes of the next block of its head, which may be nothing. */
  private runBlock(loop: BlockLoop, ahead: boolean, room?: Room<T>): Block<T> | null {
    const { parts, values } = this.site!;
    const head = parts[0].state as JoinCursor<unknown, unknown, unknown, unknown>;
    // A join reads ahead of the stages that follow it.
    const input = parts[0].kind === 'pairs' ? head.listPairs() : head.block(ahead || parts.some(({ probe }) => probe));
    if (input === null) return null;
    const { items, start, end } = input;
    const output = this.openBlock(parts.at(-1) === BLOCK ? end - start : 1, room);
    const count = loop(values, items, start, end, output.items, output.start, head.pairs?.ids, head.matches!);
    if (count < 0) this.next = ended;
    else output.end = count;
    this.rowsIn += end - start;
    this.rowsOut += output.end - output.start;
    for (const { probe } of parts) if (probe?.table instanceof Front) probe.table.rows += end - start;
    return output;
  }

  private blockLoop(ahead: boolean, room?: Room<T>): BlockLoop | null {
    // A plan changes as tables are built and grow, most of all at the start. An old one is only slower.
    const blocks = this.blocks++;
    if ((blocks & (blocks - 1)) === 0 || blocks % 32 === 0) {
      const sink = sinkOf(this.consumer);
      // Steps answer `block(false)` only for a consumer without callbacks.
      const isReadLater = sink === null && room === undefined && (ahead || !(this.source instanceof StepsCursor));
      this.plan([...linksOf(this.source, true, isReadLater), ...(sink ?? [BLOCK])], 2);
    }
    return (this.site?.take(BLOCK_SIZE) as BlockLoop) ?? null;
  }

  /** A cursor now holds the rest of a block, which a loop that does its work would pass over. */
  private dropPlan(): void {
    if (this.next !== ended) this.next = this.nextFromSource;
    this.site = null;
    this.hasBlocks = false;
    this.blocks = this.rowsIn = this.rowsOut = 0;
  }

  private nextFromSource(): T | Stop {
    if (++this.singles > limits.runRows) {
      this.singles = this.blocks = 0;
      this.plan([...linksOf(this.source, false), ELEMENT], 1);
      const loop = this.site?.take(BLOCK_SIZE) as (() => T | Stop) | null | undefined;
      if (loop) {
        this.values = this.site!.values;
        this.next = loop;
        return this.next();
      }
    }
    return this.source.next();
  }

  /**
   * @param least The work below which the cursors do as well: in blocks, a lone callback has a loop of its own anyway,
   * and the shorter a loop, the more of its cache misses overlap.
   */
  private plan(parts: Part[], least: number): void {
    if (this.site?.serves(parts)) return;
    const work = parts.reduce(
      (sum, { callback, probe }) => sum + Number(callback !== null && callback !== identity) + (probe ? 2 : 0),
      0,
    );
    this.site = work < least ? null : new LoopSite(parts);
    this.rowsIn = this.rowsOut = 0;
  }
}

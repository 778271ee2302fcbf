import type { Plan } from '../../comparers/plan.js';
import { BLOCK_SIZE } from '../../engine/block-size.js';
import { queryUsage } from '../block-indexer.js';
import { type Consumer, drain, identity, leaveToNext } from '../blocks.js';
import { GroupCollector } from '../groups.js';
import { type Block, type Cursor, Query, type Room, type Run, STOP, type Stop } from '../pipeline.js';
import { plugIn } from '../plug-in.js';
import { Maker } from './maker.js';
import { RefillTrial } from './refill-trial.js';

/** Takes in a whole sequence by key, and then has some results: mostly one for each key. */
export interface Collector<T, R> extends Consumer<T> {
  /** How many, after the last element. */
  readonly size: number;
  /** Called before the first element. */
  borrowFrom?(cursor: Cursor<T>): void;
  /** Called once after the last element. Returns what makes the results, counting from 0. */
  finish(): (position: number) => R;
  /** Ends the work on its indexes. */
  release(): void;
}

/** A collector that keeps its rows. */
export class GroupedRows<T, K, E, R> extends GroupCollector<T, K, E> implements Collector<T, R> {
  constructor(
    plan: Plan,
    expected: number,
    keySelector: (item: T) => K,
    elementSelector: (item: T) => E,
    private readonly results: (groups: GroupCollector<T, K, E>) => (position: number) => R,
    private readonly hasResultPerRow = false,
  ) {
    super(plan, queryUsage(0, expected, hasResultPerRow), expected, keySelector, elementSelector, false);
  }

  get size(): number {
    return this.hasResultPerRow ? this.rowCount : this.index.count;
  }

  finish(): (position: number) => R {
    return this.results(this);
  }

  release(): void {
    this.indexer.release();
  }
}

type Results = 'own' | 'selected' | 'counted';

/** A query that gives its whole source to a collector. */
export class Collected<T, R> extends Query<R> {
  /**
   * @param start Gets a guess at the number of elements.
   * @param results Whether they are the collector's own, come from the user's selector, or are only counted.
   */
  constructor(
    readonly source: Query<T>,
    private readonly start: (expected: number) => Collector<T, R>,
    private readonly results: Results = 'own',
  ) {
    super();
  }

  open(run: Run): Cursor<R> {
    return new CollectorCursor(this.source.open(run), run, this.start, this.results);
  }

  /** As many elements, for counting: as in .NET, no result is made. */
  withoutResults(): Query<unknown> {
    return new Collected(this.source, this.start, 'counted');
  }
}

class CollectorCursor<T, R> extends Maker<T, R> {
  trial: RefillTrial | null;
  private collector: Collector<T, R> | null = null;
  private input = this.source;
  private result: ((position: number) => R) | null = null;
  private position = 0;
  private count = 0;

  constructor(
    source: Cursor<T>,
    run: Run,
    private readonly start: (expected: number) => Collector<T, R>,
    private readonly results: Results,
  ) {
    super(source, run);
    this.trial = results === 'selected' ? new RefillTrial() : null;
  }

  next(): R | Stop {
    const result = this.result ?? this.load();
    return result !== null && this.position < this.count ? result(this.position++) : STOP;
  }

  protected makeBlock(_ahead: boolean, room: Room<R> | undefined, single: boolean): Block<R> | null {
    const result = this.result ?? this.load();
    const position = this.position;
    const count = Math.min(single ? 1 : BLOCK_SIZE, this.count - position);
    if (result === null || count === 0) return leaveToNext(this.run);
    const output = this.openBlock(count, room);
    const { items, start } = output;
    for (let i = 0; i < count; i++) items[start + i] = result(position + i);
    output.end = start + count;
    this.position = position + count;
    return output;
  }

  override expected(): number {
    return this.result === null ? Math.min(this.source.expected(), BLOCK_SIZE) : this.count - this.position;
  }

  override close(): void {
    this.collector?.release();
    super.close();
  }

  /** Returns `null` if it has to wait. */
  private load(): ((position: number) => R) | null {
    if (this.collector === null) {
      this.collector = this.start(this.source.expected());
      this.collector.borrowFrom?.(this.source);
      this.input = plugIn.fuse(this.source, this.run, this.collector);
    }
    const collector = this.collector;
    if (!drain(this.input, this.run, collector)) return null;
    collector.release();
    this.count = collector.size;
    this.result = this.results !== 'counted' ? collector.finish() : (identity as (position: number) => R);
    return this.result;
  }
}

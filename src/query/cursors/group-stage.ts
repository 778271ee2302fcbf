import { BLOCK_SIZE } from '../../engine/block-size.js';
import { newArray } from '../../engine/new-array.js';
import type { BlockIndexer } from '../block-indexer.js';
import { type Consumer, drain, identity, leaveToNext } from '../blocks.js';
import { Block, type Cursor, Query, type Run, STOP, Stage, type Stop } from '../pipeline.js';

/** Takes in a whole sequence by key, and then has a result for each key. */
export interface Summary<T, K, R> {
  readonly indexer: BlockIndexer<K>;
  readonly consumer: Consumer<T>;
  /** Called once after the last element. Returns what makes the results, one for each key, counting from 0. */
  finish(): (position: number) => R;
}

/** @param start Gets a guess at the number of elements. */
export function summarize<T, K, R>(source: Query<T>, start: (expected: number) => Summary<T, K, R>): Query<R> {
  return new Summarized(source, start);
}

export class Summarized<T, K, R> extends Query<R> {
  constructor(
    private readonly source: Query<T>,
    private readonly start: (expected: number) => Summary<T, K, R>,
  ) {
    super();
  }

  open(run: Run): Cursor<R> {
    return new SummaryCursor(this.source.open(run), run, this.start);
  }

  /** As many elements, for counting: as in .NET, no result is made. */
  withoutResults(): Query<number> {
    return new Summarized(this.source, (expected) => {
      const { indexer, consumer } = this.start(expected);
      return { indexer, consumer, finish: () => identity };
    });
  }
}

class SummaryCursor<T, K, R> extends Stage<T, R> {
  private summary: Summary<T, K, R> | null = null;
  private result: ((position: number) => R) | null = null;
  private position = 0;
  private count = 0;

  constructor(
    source: Cursor<T>,
    run: Run,
    private readonly start: (expected: number) => Summary<T, K, R>,
  ) {
    super(source, run);
  }

  next(): R | Stop {
    const result = this.result ?? this.load();
    return result !== null && this.position < this.count ? result(this.position++) : STOP;
  }

  override block(): Block<R> | null {
    const result = this.result ?? this.load();
    const position = this.position;
    const count = Math.min(BLOCK_SIZE, this.count - position);
    if (result === null || count === 0) return leaveToNext(this.run);
    const results = newArray<R>(count);
    for (let i = 0; i < count; i++) results[i] = result(position + i);
    this.position = position + count;
    return new Block(results, 0, count, true);
  }

  override expected(): number {
    return this.result === null ? Math.min(this.source.expected(), BLOCK_SIZE) : this.count - this.position;
  }

  override close(): void {
    this.summary?.indexer.release();
    super.close();
  }

  /** Returns `null` if it has to wait. */
  private load(): ((position: number) => R) | null {
    this.summary ??= this.start(this.source.expected());
    const { indexer, consumer } = this.summary;
    if (!drain(this.source, this.run, consumer)) return null;
    indexer.release();
    this.count = indexer.index.count;
    this.result = this.summary.finish();
    return this.result;
  }
}

import { BLOCK_SIZE } from '../../engine/block-size.js';
import type { KeyIndex } from '../../engine/key-index.js';
import { type Consumer, drain, identity } from '../blocks.js';
import { Block, type Cursor, Query, type Run, STOP, Stage, type Stop } from '../pipeline.js';

/** Takes in a whole sequence by key, and then has a result for each key. */
export interface Summary<T, K, R> {
  readonly index: KeyIndex<K>;
  readonly consumer: Consumer<T>;
  /** Called once after the last element. Returns what makes the results, from 0 to `index.count - 1`. */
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
      const { index, consumer } = this.start(expected);
      return { index, consumer, finish: () => identity };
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
    if (this.result === null) {
      this.summary ??= this.start(this.source.expected());
      if (!drain(this.source, this.run, this.summary.consumer)) return STOP;
      this.summary.index.release();
      this.count = this.summary.index.count;
      this.result = this.summary.finish();
    }
    return this.position < this.count ? this.result(this.position++) : STOP;
  }

  override block(): Block<R> | null {
    const { result, position } = this;
    const count = Math.min(BLOCK_SIZE, this.count - position);
    if (result === null || count === 0) return null;
    const results = new Array<R>(count);
    for (let i = 0; i < count; i++) results[i] = result(position + i);
    this.position = position + count;
    return new Block(results, 0, count);
  }

  override expected(): number {
    return this.result === null ? Math.min(this.source.expected(), BLOCK_SIZE) : this.count - this.position;
  }

  override close(): void {
    this.summary?.index.release();
    super.close();
  }
}

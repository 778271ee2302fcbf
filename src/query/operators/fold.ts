import { type Cursor, Query, type Run, STOP, Stage, type Stop } from '../pipeline.js';

/** A terminal that drains its source and calls no user code, and so may take it in blocks. */
export abstract class Fold<T, R> extends Stage<T, R> {
  /** Set when no further element can change the result. */
  protected settled = false;

  protected abstract add(item: T): void;

  /** The same as `add` on each element. Every fold has a loop of its own, which keeps that loop monomorphic. */
  protected abstract addBlock(items: readonly T[], start: number, end: number): void;

  protected abstract result(): R;

  next(): R | Stop {
    const source = this.source;
    while (!this.settled) {
      const block = source.block(false);
      if (block !== null) {
        this.addBlock(block.items, block.start, block.end);
        continue;
      }
      const item = source.next();
      if (item === STOP) return this.run.wait === null ? this.result() : STOP;
      this.add(item);
    }
    return this.result();
  }
}

type FoldClass<T, R> = new (source: Cursor<T>, run: Run) => Cursor<R>;

export class Folded<T, R> extends Query<R> {
  constructor(
    private readonly source: Query<T>,
    private readonly fold: FoldClass<T, R>,
  ) {
    super();
  }

  open(run: Run): Cursor<R> {
    return new this.fold(this.source.open(run), run);
  }
}

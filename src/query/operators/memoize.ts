import { checkLength } from '../../checks/capacity.js';
import { InvalidOperationError } from '../../checks/errors.js';
import { BLOCK_SIZE } from '../../engine/block-size.js';
import { QueryIterator } from '../cursors/iterate.js';
import { Family, type Mode, type Sequence } from '../family.js';
import { Block, Cursor, Query, type Run, STOP, type Stop } from '../pipeline.js';

export abstract class MemoizeOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Runs the query once for all enumerations, as far as any of them has asked, and keeps the elements. An error is kept
   * too, and thrown to each at the same place. Leaving an enumeration early leaves the source open for the next.
   *
   * @example
   * ```ts
   * const numbers = from(new Set([1, 2, 3]).values()).memoize();
   * numbers.first(); // => 1
   * numbers.toArray(); // => [1, 2, 3]
   * numbers.sum(); // => 6
   * ```
   */
  memoize(): Sequence<M, T> {
    return this.derive(new SyncMemo(this.query));
  }
}

/** The one query that has state: what its source has given so far. */
export abstract class Memo<T> extends Query<T> {
  readonly items: T[] = [];
  /** Once the source has ended: what stands in the place of a further element. It throws if the source did. */
  end: (() => Stop) | null = null;

  /** Reads one more result of the source, or sets the wait for it. */
  abstract readMore(run: Run): void;

  open(run: Run): Cursor<T> {
    return new MemoCursor(this, run);
  }

  protected readonly keep = (result: IteratorResult<T>): void => {
    if (result.done) this.end = () => STOP;
    else checkLength(this.items.push(result.value));
  };

  protected readonly fail = (error: unknown): void => {
    this.end = () => {
      throw error;
    };
  };
}

class SyncMemo<T> extends Memo<T> {
  private iterator: Iterator<T> | null = null;
  private reading = false;

  constructor(private readonly source: Query<T>) {
    super();
  }

  readMore(): void {
    if (this.reading) throw new InvalidOperationError('memoize: the source asks for the element that it is making');
    this.reading = true;
    try {
      this.iterator ??= new QueryIterator(this.source);
      this.keep(this.iterator.next());
    } catch (error) {
      this.fail(error);
    }
    this.reading = false;
  }
}

class MemoCursor<T> extends Cursor<T> {
  private position = 0;

  constructor(
    private readonly memo: Memo<T>,
    private readonly run: Run,
  ) {
    super();
  }

  next(): T | Stop {
    const memo = this.memo;
    if (this.expected() === 0 && memo.end === null) memo.readMore(this.run);
    if (this.expected() > 0) return memo.items[this.position++];
    return memo.end === null ? STOP : memo.end();
  }

  override block(): Block<T> | null {
    const start = this.position;
    this.position += Math.min(BLOCK_SIZE, this.expected());
    return this.position > start ? new Block(this.memo.items, start, this.position) : null;
  }

  override expected(): number {
    return this.memo.items.length - this.position;
  }

  close(): void {}
}

import { checkInteger, outOfRange } from '../../checks/arguments.js';
import { checkLength } from '../../checks/capacity.js';
import { withBlocks } from '../cursors/cursors.js';
import { Family, type Mode, type Sequence } from '../family.js';
import { type Cursor, Deferred, type Run, STOP, Stage, type Stop } from '../pipeline.js';

export abstract class ChunkOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Splits the sequence into arrays of `size` elements; the last may be shorter.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).chunk(2).toArray(); // => [[1, 2], [3]]
   * ```
   */
  chunk(size: number): Sequence<M, T[]> {
    checkInteger('chunk', 'size', size);
    if (size < 1) throw outOfRange('chunk', 'size', 'at least 1', size);
    const source = this.query;
    return this.derive(new Deferred((run) => withBlocks(new ChunkCursor(source.open(run), run, size), run, [source])));
  }
}

class ChunkCursor<T> extends Stage<T, T[]> {
  /** The chunk being filled; `null` once the source has ended. */
  private filling: T[] | null = [];

  constructor(
    source: Cursor<T>,
    run: Run,
    private readonly size: number,
  ) {
    super(source, run);
  }

  next(): T[] | Stop {
    const items = this.filling;
    if (items === null) return STOP;
    while (items.length < this.size) {
      const item = this.source.next();
      if (item === STOP) {
        if (this.run.wait !== null) return STOP;
        this.filling = null;
        return items.length > 0 ? items : STOP;
      }
      checkLength(items.push(item));
    }
    this.filling = [];
    return items;
  }
}

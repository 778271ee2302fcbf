import { checkSynchronous, settled } from '../../checks/promises.js';
import { Relay, withBlocks } from '../cursors/cursors.js';
import { withoutRadix } from '../cursors/steps.js';
import { Family, type Mode, type Sequence } from '../family.js';
import { type Cursor, Deferred, type Query, type Run, STOP, Stage, type Stop } from '../pipeline.js';
import type { Predicate } from './select.js';

export abstract class WhileOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Leaves out elements until one fails the predicate, and yields the rest.
   *
   * @example
   * ```ts
   * from([1, 5, 2]).skipWhile((n) => n < 3).toArray(); // => [5, 2]
   * ```
   */
  skipWhile(predicate: (item: T, index: number) => M['verdict']): Sequence<M, T> {
    checkSynchronous('skipWhile', 'predicate', predicate);
    const source = this.query;
    return this.derive(new Deferred((run) => new SkipWhileCursor(source, run, withoutRadix(predicate))));
  }

  /**
   * Yields elements until one fails the predicate. A type guard narrows the element type.
   *
   * @example
   * ```ts
   * from([1, 5, 2]).takeWhile((n) => n < 3).toArray(); // => [1]
   * ```
   */
  takeWhile<S extends T>(predicate: (item: T, index: number) => item is S): Sequence<M, S>;
  /** Yields elements until one fails the predicate. */
  takeWhile(predicate: (item: T, index: number) => M['verdict']): Sequence<M, T>;
  takeWhile(predicate: Predicate<T>): unknown {
    checkSynchronous('takeWhile', 'predicate', predicate);
    const source = this.query;
    return this.derive(
      new Deferred((run) =>
        withBlocks(new TakeWhileCursor(source.open(run), run, withoutRadix(predicate)), run, [source]),
      ),
    );
  }
}

class SkipWhileCursor<T> extends Relay<T> {
  private index = 0;

  constructor(
    source: Query<T>,
    run: Run,
    private readonly skips: Predicate<T>,
  ) {
    super(source, run, false);
  }

  override next(): T | Stop {
    const skips = this.skips;
    for (;;) {
      const item = this.source.next();
      if (this.passing || item === STOP) return item;
      if (!settled('skipWhile: predicate', skips(item, this.index++), item)) {
        this.passing = true;
        return item;
      }
    }
  }
}

class TakeWhileCursor<T> extends Stage<T, T> {
  private index = 0;

  constructor(
    source: Cursor<T>,
    run: Run,
    private readonly takes: Predicate<T>,
  ) {
    super(source, run);
  }

  next(): T | Stop {
    const takes = this.takes;
    const item = this.source.next();
    if (item === STOP || settled('takeWhile: predicate', takes(item, this.index++), item)) return item;
    this.source.close();
    return STOP;
  }
}

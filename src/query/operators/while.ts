import { checkFunction } from '../../arguments.js';
import { Relay, withBlocks } from '../cursors/cursors.js';
import { isInMemory } from '../cursors/fused.js';
import { type Cursor, Deferred, type Query, type Run, STOP, Stage, type Stop } from '../pipeline.js';
import type { Predicate } from './select.js';

export function skipWhile<T>(source: Query<T>, predicate: Predicate<T>): Query<T> {
  checkFunction('skipWhile', 'predicate', predicate);
  return new Deferred((run) => new SkipWhileCursor(source, run, predicate));
}

export function takeWhile<T>(source: Query<T>, predicate: Predicate<T>): Query<T> {
  checkFunction('takeWhile', 'predicate', predicate);
  return new Deferred((run) =>
    withBlocks(new TakeWhileCursor(source.open(run), run, predicate), run, isInMemory(source)),
  );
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
      if (!skips(item, this.index++)) {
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
    if (item === STOP || takes(item, this.index++)) return item;
    this.source.close();
    return STOP;
  }
}

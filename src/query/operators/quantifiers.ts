import { checkFunction } from '../../arguments.js';
import { toEqualityComparer } from '../../comparers/equality.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { filterStep } from '../cursors/steps.js';
import { type Cursor, Deferred, type Query, type Run, STOP, type Stop } from '../pipeline.js';
import { ArraySource } from '../sources.js';
import { terminal } from '../terminal.js';
import { PairCursor } from './combine.js';
import { locate } from './element.js';
import { inAnyOrder } from './rearrange.js';
import { matching, type Predicate } from './select.js';

/** Answers `whenFound` if the source has an element, and the opposite if it has none. */
function exists<T>(source: Query<T>, whenFound: boolean): Query<boolean> {
  return terminal(source, (cursor, run) => () => {
    if (cursor.next() !== STOP) return whenFound;
    return run.wait === null ? !whenFound : STOP;
  });
}

export function any<T>(source: Query<T>, predicate: Predicate<T> | undefined): Query<boolean> {
  const matches = matching('any', source, predicate);
  const count = matches.knownCount();
  return count < 0 ? exists(locate(matches, 0), true) : new ArraySource([count > 0]);
}

export function all<T>(source: Query<T>, predicate: Predicate<T>): Query<boolean> {
  checkFunction('all', 'predicate', predicate);
  const failures = filterStep(source, (item, index) => !predicate(item, index));
  return exists(failures, false);
}

export function contains<T>(source: Query<T>, value: T, comparer: EqualityComparer<T> | undefined): Query<boolean> {
  const equality = toEqualityComparer('contains', comparer);
  const matches = filterStep(comparer === undefined ? inAnyOrder(source) : source, (item) =>
    equality.equals(item, value),
  );
  return exists(matches, true);
}

export function sequenceEqual<T>(
  first: Query<T>,
  second: Query<T>,
  comparer: EqualityComparer<T> | undefined,
): Query<boolean> {
  const equality = toEqualityComparer('sequenceEqual', comparer);
  const firstCount = first.knownCount();
  const secondCount = second.knownCount();
  if (firstCount >= 0 && secondCount >= 0 && firstCount !== secondCount) return new ArraySource([false]);
  return new Deferred((run) => new SequenceEqualCursor(first.open(run), second.open(run), run, equality));
}

class SequenceEqualCursor<T> extends PairCursor<T, T, boolean> {
  private awaitsSecond = false;

  constructor(
    first: Cursor<T>,
    second: Cursor<T>,
    run: Run,
    private readonly equality: EqualityComparer<T>,
  ) {
    super(first, second, run);
  }

  next(): boolean | Stop {
    for (;;) {
      if (!this.awaitsSecond) this.held = this.first.next();
      if (this.run.wait !== null) return STOP;
      const a = this.held;
      const b = this.second.next();
      this.awaitsSecond = this.run.wait !== null;
      if (this.awaitsSecond) return STOP;
      if (a === STOP || b === STOP) return a === b;
      if (!this.equality.equals(a, b)) return false;
    }
  }
}

import { toCompareFunction } from '../../comparers/order.js';
import type { ComparerLike } from '../../comparers/types.js';
import { ArrayBuilder } from '../buffer.js';
import { withBlocks } from '../cursors/cursors.js';
import { isInMemory } from '../cursors/fused.js';
import { mapStep } from '../cursors/steps.js';
import { Cursor, closeBoth, Deferred, type Query, type Run, STOP, type Stop } from '../pipeline.js';
import { spreadInto } from './select.js';

// Operators that read two sequences side by side, without hashing.

/** A cursor with two sources, which it reads one element at a time. */
export abstract class PairCursor<A, B, T> extends Cursor<T> {
  /** An element of the first source that waits for its partner. */
  protected held: A | Stop = STOP;

  constructor(
    protected readonly first: Cursor<A>,
    protected readonly second: Cursor<B>,
    protected readonly run: Run,
  ) {
    super();
  }

  close(): void {
    closeBoth(this.second, this.first);
  }
}

function combined<A, B, T>(
  first: Query<A>,
  second: Query<B>,
  create: (first: Cursor<A>, second: Cursor<B>, run: Run) => Cursor<T>,
): Query<T> {
  return new Deferred((run) =>
    withBlocks(create(first.open(run), second.open(run), run), run, isInMemory(first) && isInMemory(second)),
  );
}

/** After `second` comes a third sequence, a result selector, or both; `adopt` checks the third sequence. */
export function zip<A, B>(
  first: Query<A>,
  second: Query<B>,
  thirdOrResult: unknown,
  result: unknown,
  adopt: (third: unknown) => Query<unknown>,
): Query<unknown> {
  const pairs = zipTwo(first, second);
  if (result === undefined && (thirdOrResult === undefined || typeof thirdOrResult === 'function')) {
    return spreadInto('zip', pairs, thirdOrResult);
  }
  const third = adopt(thirdOrResult);
  const nested = new Deferred((run) => {
    const cursor = new ZipCursor(pairs.open(run), third.open(run), run);
    return withBlocks(cursor, run, [first, second, third].every(isInMemory));
  });
  const triples = mapStep(nested, ([[a, b], c]) => [a, b, c]);
  return spreadInto('zip', triples, result);
}

function zipTwo<A, B>(first: Query<A>, second: Query<B>): Query<[A, B]> {
  return combined(first, second, (a, b, run) => new ZipCursor(a, b, run));
}

class ZipCursor<A, B> extends PairCursor<A, B, [A, B]> {
  next(): [A, B] | Stop {
    const a = this.held === STOP ? this.first.next() : this.held;
    const b = a === STOP ? STOP : this.second.next();
    if (a !== STOP && b !== STOP) {
      this.held = STOP;
      return [a, b];
    }
    this.held = a;
    if (this.run.wait === null) this.close();
    return STOP;
  }
}

export function crossJoin<A, B>(outer: Query<A>, inner: Query<B>, result: unknown): Query<unknown> {
  const pairs = combined(outer, inner, (a, b, run) => new CrossJoinCursor(a, b, run));
  return spreadInto('crossJoin', pairs, result);
}

class CrossJoinCursor<A, B> extends PairCursor<A, B, [A, B]> {
  private readonly builder = new ArrayBuilder<B>();
  private inner: B[] | Stop = STOP;
  private position = 0;

  next(): [A, B] | Stop {
    if (this.held === STOP) this.held = this.first.next();
    const outer = this.held;
    if (outer === STOP) return STOP;
    if (this.inner === STOP) this.inner = this.builder.fill(this.second, this.run);
    const inner = this.inner;
    if (inner === STOP || inner.length === 0) return STOP;
    const pair: [A, B] = [outer, inner[this.position++]];
    if (this.position === inner.length) {
      this.position = 0;
      this.held = STOP;
    }
    return pair;
  }
}

export function mergeSorted<T>(first: Query<T>, second: Query<T>, comparer: ComparerLike<T> | undefined): Query<T> {
  const compare = toCompareFunction('mergeSorted', comparer);
  return combined(first, second, (a, b, run) => new MergeCursor(a, b, run, compare));
}

class MergeCursor<T> extends PairCursor<T, T, T> {
  private heldSecond: T | Stop = STOP;
  private firstEnded = false;
  private secondEnded = false;

  constructor(
    first: Cursor<T>,
    second: Cursor<T>,
    run: Run,
    private readonly compare: (a: T, b: T) => number,
  ) {
    super(first, second, run);
  }

  next(): T | Stop {
    if (this.held === STOP && !this.firstEnded) {
      this.held = this.first.next();
      if (this.run.wait !== null) return STOP;
      this.firstEnded = this.held === STOP;
    }
    if (this.heldSecond === STOP && !this.secondEnded) {
      this.heldSecond = this.second.next();
      if (this.run.wait !== null) return STOP;
      this.secondEnded = this.heldSecond === STOP;
    }
    const { held: a, heldSecond: b, compare } = this;
    if (a === STOP || (b !== STOP && compare(a, b) > 0)) {
      this.heldSecond = STOP;
      return b;
    }
    this.held = STOP;
    return a;
  }
}

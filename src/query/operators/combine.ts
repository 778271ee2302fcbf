import { describe } from '../../checks/describe.js';
import { InvalidOperationError } from '../../checks/errors.js';
import { toCompareFunction } from '../../comparers/order.js';
import type { ComparerLike } from '../../comparers/types.js';
import { ArrayBuilder } from '../buffer.js';
import { withBlocks } from '../cursors/cursors.js';
import { mapStep } from '../cursors/steps.js';
import { Family, type Mode, type Sequence, type Source, type Unawaited } from '../family.js';
import { Cursor, closeBoth, Deferred, type Query, type Run, STOP, type Stop } from '../pipeline.js';
import { spreadInto } from './select.js';

// Operators that read two sequences side by side, without hashing.

export abstract class CombineOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Pairs the elements of two sequences by position, until the shorter one ends.
   *
   * @example
   * ```ts
   * from([1, 2]).zip('abc').toArray(); // => [[1, 'a'], [2, 'b']]
   * from([1, 2]).zip([10, 20], (a, b) => a + b).toArray(); // => [11, 22]
   * from([1]).zip('a', [true]).toArray(); // => [[1, 'a', true]]
   * ```
   */
  zip<U>(second: Source<M, U>): Sequence<M, [T, U]>;
  /** Combines the elements of two sequences by position. */
  zip<U, R>(second: Source<M, U>, result: (first: T, second: U) => Unawaited<M, R>): Sequence<M, R>;
  /** Makes triples of three sequences. */
  zip<U, V>(second: Source<M, U>, third: Source<M, V>): Sequence<M, [T, U, V]>;
  /** Combines the elements of three sequences by position. */
  zip<U, V, R>(
    second: Source<M, U>,
    third: Source<M, V>,
    result: (first: T, second: U, third: V) => Unawaited<M, R>,
  ): Sequence<M, R>;
  zip(second: unknown, thirdOrResult?: unknown, result?: unknown): unknown {
    const sources = [this.query, this.adopt(second, 'zip', 'second')];
    const pairs = combined(sources[0], sources[1], (a, b, run) => new ZipCursor(a, b, run));
    if (result === undefined && (thirdOrResult === undefined || typeof thirdOrResult === 'function')) {
      this.checkCallback('zip', 'result', thirdOrResult);
      return this.derive(spreadInto(pairs, thirdOrResult));
    }
    const third = this.adopt(thirdOrResult, 'zip', 'third');
    this.checkCallback('zip', 'result', result);
    const nested = new Deferred((run) => {
      const cursor = new ZipCursor(pairs.open(run), third.open(run), run);
      return withBlocks(cursor, run, [...sources, third]);
    });
    const triples = mapStep(nested, ([[a, b], c]) => [a, b, c]);
    return this.derive(spreadInto(triples, result));
  }

  /**
   * Merges two sorted sequences into one, without buffering. On a tie this sequence goes first. Throws
   * `InvalidOperationError` at an element that is out of order.
   *
   * @example
   * ```ts
   * from([1, 4]).mergeSorted([2, 3, 5]).toArray(); // => [1, 2, 3, 4, 5]
   * ```
   */
  mergeSorted(second: Source<M, T>, comparer?: ComparerLike<T>): Sequence<M, T> {
    const other = this.adopt<T>(second, 'mergeSorted', 'second');
    const compare = toCompareFunction('mergeSorted', comparer);
    return this.derive(combined(this.query, other, (a, b, run) => new MergeCursor(a, b, run, compare)));
  }

  /**
   * Pairs each element with every inner element. `inner` is read once.
   *
   * @example
   * ```ts
   * from([1, 2]).crossJoin('ab').toArray(); // => [[1, 'a'], [1, 'b'], [2, 'a'], [2, 'b']]
   * ```
   */
  crossJoin<I>(inner: Source<M, I>): Sequence<M, [outer: T, inner: I]>;
  /** The same, with a `result` in the place of each pair. */
  crossJoin<I, R>(inner: Source<M, I>, result: (outer: T, inner: I) => Unawaited<M, R>): Sequence<M, R>;
  crossJoin(inner: unknown, result?: unknown): unknown {
    const other = this.adopt(inner, 'crossJoin', 'inner');
    this.checkCallback('crossJoin', 'result', result);
    const pairs = combined(this.query, other, (a, b, run) => new CrossJoinCursor(a, b, run));
    pairs.knownCount = () => {
      const [outerRows, innerRows] = [this.query.knownCount(), other.knownCount()];
      return outerRows < 0 || innerRows < 0 ? -1 : outerRows * innerRows;
    };
    return this.derive(spreadInto(pairs, result));
  }
}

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
  return new Deferred((run) => withBlocks(create(first.open(run), second.open(run), run), run, [first, second]));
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

class MergeCursor<T> extends PairCursor<T, T, T> {
  private heldSecond: T | Stop = STOP;
  private firstEnded = false;
  private secondEnded = false;
  private last: T | Stop = STOP;
  private lastWasSecond = false;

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
    const isSecond = a === STOP || (b !== STOP && compare(a, b) > 0);
    const item = isSecond ? b : a;
    if (isSecond) this.heldSecond = STOP;
    else this.held = STOP;
    // Where the sides take turns, the merge itself has compared the two.
    if (isSecond === this.lastWasSecond) this.checkOrder(this.last, item);
    this.last = item;
    this.lastWasSecond = isSecond;
    return item;
  }

  private checkOrder(before: T | Stop, after: T | Stop): void {
    const compare = this.compare;
    // Some comparers never answer 0, so it asks both ways.
    if (before !== STOP && after !== STOP && compare(before, after) > 0 && compare(after, before) < 0) {
      throw new InvalidOperationError(
        `mergeSorted: ${describe(after)} comes after ${describe(before)}. ` +
          'Pass the comparer that both sequences are sorted by, or write concat(second).order()',
      );
    }
  }
}

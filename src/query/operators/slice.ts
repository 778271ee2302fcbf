import { checkInteger } from '../../checks/arguments.js';
import { checkLength } from '../../checks/capacity.js';
import { IndexCursor, Loader, Relay, withBlocks } from '../cursors/cursors.js';
import { splitProjection } from '../cursors/fused.js';
import { mapStep } from '../cursors/steps.js';
import { Family, type Mode, type Sequence } from '../family.js';
import { type Cursor, Deferred, Query, type Run, STOP, Stage, type Stop } from '../pipeline.js';
import { ArraySource } from '../sources.js';
import { Concat } from './concat.js';
import { EMPTY } from './generate.js';
import { OrderedQuery } from './order.js';
import type { Selector } from './select.js';

export abstract class SliceOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Leaves out the first `count` elements; a negative count leaves out none.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).skip(2).toArray(); // => [3]
   * ```
   */
  skip(count: number): Sequence<M, T> {
    return this.derive(slice(this.query, toCount('skip', count), Infinity));
  }

  /**
   * Leaves out the last `count` elements.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).skipLast(2).toArray(); // => [1]
   * ```
   */
  skipLast(count: number): Sequence<M, T> {
    return this.derive(between(this.query, 0, -toCount('skipLast', count) || Infinity));
  }

  /**
   * The first `count` elements; a negative count takes none.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).take(2).toArray(); // => [1, 2]
   * ```
   */
  take(count: number): Sequence<M, T>;
  /**
   * The elements from `start` up to, but not including, `end`. A negative position counts from the end, as in
   * `Array.prototype.slice`, and `Infinity` is the end itself.
   *
   * @example
   * ```ts
   * from([1, 2, 3, 4]).take(1, -1).toArray(); // => [2, 3]
   * from([1, 2, 3, 4]).take(-2, Infinity).toArray(); // => [3, 4]
   * ```
   */
  take(start: number, end: number): Sequence<M, T>;
  take(countOrStart: number, end?: number): unknown {
    if (end === undefined) return this.derive(slice(this.query, 0, toCount('take', countOrStart)));
    checkPosition('take', 'start', countOrStart);
    checkPosition('take', 'end', end);
    return this.derive(between(this.query, countOrStart, end));
  }

  /**
   * The last `count` elements.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).takeLast(2).toArray(); // => [2, 3]
   * ```
   */
  takeLast(count: number): Sequence<M, T> {
    return this.derive(between(this.query, -toCount('takeLast', count) || Infinity, Infinity));
  }
}

export function checkPosition(operation: string, argument: string, value: number): void {
  if (value !== Infinity && value !== -Infinity) checkInteger(operation, argument, value);
}

/** As in .NET, a negative count means none. */
function toCount(operation: string, count: number): number {
  checkPosition(operation, 'count', count);
  return Math.max(0, count);
}

/** The elements from `start` up to `end`, where a negative position counts from the end, as in `Array.slice`. */
export function between<T>(source: Query<T>, start: number, end: number): Query<T> {
  if (start >= 0 && end >= 0) return slice(source, start, end);
  if (start === Infinity || end === -Infinity || (end < 0 && start < 0 && start >= end)) return EMPTY;
  return new SliceFromEnd(source, start, end);
}

/** The elements from `start` up to `end`, both zero or more. */
export function slice<T>(source: Query<T>, start: number, end: number): Query<T> {
  if (start >= end) return EMPTY;
  if (start === 0 && end === Infinity) return source;
  if (!(source instanceof ArraySource || source instanceof Slice)) return new Slice(source, start, end);
  const first = source.start + start;
  const limit = Math.min(source.start + end, source.end);
  if (first >= limit) return EMPTY;
  return source instanceof Slice ? new Slice(source.source, first, limit) : new ArraySource(source.items, first, limit);
}

/** A slice of a sort is resolved only on opening, so an `OrderedQuery` that an operator meets is always whole. */
export class Slice<T> extends Query<T> {
  constructor(
    readonly source: Query<T>,
    readonly start: number,
    readonly end: number,
  ) {
    super();
  }

  open(run: Run): Cursor<T> {
    const { source, start, end } = this;
    if (source instanceof OrderedQuery) return source.slice(start, end).open(run);
    const projection = splitProjection(source);
    if (projection !== null && skipsCheaply(projection.input)) {
      const { input, project } = projection;
      const projected = mapStep(slice(input, start, end), (item, index) => project(item, start + index));
      return new Relay(projected, run, true);
    }
    if (source.indexed) return withBlocks(new IndexCursor(source, start, end), run, [source], this.knownCount());
    const rest = start === 0 ? source.open(run) : new SkipCursor(source, run, start);
    if (end === Infinity) return rest;
    return withBlocks(new TakeCursor(rest, run, end - start), run, [source]);
  }

  override knownCount(): number {
    const count = this.source.knownCount();
    return count < 0 ? -1 : Math.max(0, Math.min(count, this.end) - this.start);
  }

  override get indexed(): boolean {
    return this.source.indexed;
  }

  override at(index: number): T {
    return this.source.at(this.start + index);
  }
}

/** Whether a slice goes in front of the selectors that read this query, so that skipped elements cost no call. */
function skipsCheaply(input: Query<unknown>): boolean {
  return input.indexed || input instanceof OrderedQuery || input instanceof Slice || input instanceof Concat;
}

/** A slice with a bound that counts from the end, and so moves with the length. */
class SliceFromEnd<T> extends Query<T> {
  constructor(
    private readonly source: Query<T>,
    private readonly start: number,
    private readonly end: number,
  ) {
    super();
  }

  open(run: Run): Cursor<T> {
    const { source, start, end } = this;
    const count = source.knownCount();
    if (count >= 0) return new Relay(slice(source, resolve(start, count), resolve(end, count)), run, true);
    if (start < 0) return new TailCursor(source.open(run), run, start, end, (item) => item);
    const rest = slice(source, start, Infinity).open(run);
    return withBlocks(new SkipLastCursor(rest, run, -end), run, [source]);
  }

  override knownCount(): number {
    const count = this.source.knownCount();
    return count < 0 ? -1 : Math.max(0, resolve(this.end, count) - resolve(this.start, count));
  }

  override get indexed(): boolean {
    return this.source.indexed;
  }

  override at(index: number): T {
    return this.source.at(resolve(this.start, this.source.knownCount()) + index);
  }
}

function resolve(position: number, count: number): number {
  return position < 0 ? Math.max(0, count + position) : Math.min(position, count);
}

class SkipCursor<T> extends Relay<T> {
  constructor(
    source: Query<T>,
    run: Run,
    private remaining: number,
  ) {
    super(source, run, false);
  }

  override next(): T | Stop {
    for (; this.remaining > 0; this.remaining--) {
      if (this.source.next() === STOP) return STOP;
    }
    this.passing = true;
    return this.source.next();
  }
}

/** It stops early, so it must never ask its source for a block. */
class TakeCursor<T> extends Stage<T, T> {
  constructor(
    source: Cursor<T>,
    run: Run,
    private remaining: number,
  ) {
    super(source, run);
  }

  next(): T | Stop {
    if (this.remaining === 0) {
      // A later stage may buffer, and the source need not stay open until that one is done.
      this.source.close();
      return STOP;
    }
    const item = this.source.next();
    if (item !== STOP) this.remaining--;
    return item;
  }
}

/** Lags `lag` elements behind its source. Element `n` waits in slot `n % lag`. */
class SkipLastCursor<T> extends Stage<T, T> {
  private readonly ring: T[] = [];
  private seen = 0;

  constructor(
    source: Cursor<T>,
    run: Run,
    private readonly lag: number,
  ) {
    super(source, run);
  }

  next(): T | Stop {
    for (;;) {
      const item = this.source.next();
      if (item === STOP) return STOP;
      const slot = this.seen++ % this.lag;
      checkLength(slot);
      const oldest = this.ring[slot];
      this.ring[slot] = item;
      if (this.seen > this.lag) return oldest;
    }
  }
}

/** A slice whose `start` is negative, from a source of unknown length. `project` sees the kept elements only. */
export function tail<S, T>(source: Query<S>, start: number, end: number, project: Selector<S, T>): Query<T> {
  return new Deferred((run) => new TailCursor(source.open(run), run, start, end, project));
}

class TailCursor<S, T> extends Loader<S, T> {
  private readonly ring: S[] = [];
  private seen = 0;

  constructor(
    source: Cursor<S>,
    run: Run,
    private readonly first: number,
    private readonly end: number,
    private readonly project: Selector<S, T>,
  ) {
    super(source, run);
  }

  protected load(): T[] | Stop {
    const { ring, source } = this;
    const size = -this.first;
    for (let item = source.next(); item !== STOP; item = source.next()) {
      checkLength(ring.length);
      ring[this.seen++ % size] = item;
    }
    if (this.run.wait !== null) return STOP;
    const kept: T[] = [];
    const end = resolve(this.end, this.seen);
    for (let i = resolve(this.first, this.seen); i < end; i++) kept.push(this.project(ring[i % size], i));
    return kept;
  }
}

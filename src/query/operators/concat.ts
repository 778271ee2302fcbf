import { Relay } from '../cursors/cursors.js';
import { isFused } from '../cursors/fused.js';
import { Family, type Mode, type Sequence, type Source } from '../family.js';
import { type Block, Cursor, Query, type Run, STOP, type Stop } from '../pipeline.js';
import { ArraySource } from '../sources.js';

export abstract class ConcatOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * This sequence, then another.
   *
   * @example
   * ```ts
   * from([1]).concat([2, 3]).toArray(); // => [1, 2, 3]
   * ```
   */
  concat<U = T>(second: Source<M, U>): Sequence<M, T | U> {
    return this.derive(new Concat<T | U>(this.query, this.adopt<U>(second, 'concat', 'second')));
  }

  /**
   * This sequence, then one more element.
   *
   * @example
   * ```ts
   * from([1, 2]).append(3).toArray(); // => [1, 2, 3]
   * ```
   */
  append(item: T): Sequence<M, T> {
    return this.derive(new Concat(this.query, new ArraySource([item])));
  }

  /**
   * One element, then this sequence.
   *
   * @example
   * ```ts
   * from([1, 2]).prepend(0).toArray(); // => [0, 1, 2]
   * ```
   */
  prepend(item: T): Sequence<M, T> {
    return this.derive(new Concat(new ArraySource([item]), this.query));
  }

  /**
   * This sequence or, if it is empty, the one element `defaultValue`.
   *
   * @example
   * ```ts
   * from<number>([]).defaultIfEmpty(0).toArray(); // => [0]
   * ```
   */
  defaultIfEmpty(defaultValue: T): Sequence<M, T>;
  /** The default may have another type, and is `undefined` if left out. */
  defaultIfEmpty<D = undefined>(defaultValue?: D): Sequence<M, T | D>;
  defaultIfEmpty(defaultValue?: unknown): unknown {
    return this.derive(new DefaultIfEmpty<unknown>(this.query, defaultValue));
  }
}

export function concat<T>(first: Query<T>, second: Query<T>): Query<T> {
  return new Concat(first, second);
}

/** A node of a tree whose leaves are read from left to right. The tree may be of any depth: nothing recurses. */
export class Concat<T> extends Query<T> {
  constructor(
    readonly first: Query<T>,
    readonly second: Query<T>,
  ) {
    super();
  }

  open(run: Run): Cursor<T> {
    return new ConcatCursor([this], run);
  }

  override knownCount(): number {
    const pending: Query<T>[] = [this];
    let total = 0;
    while (pending.length > 0) {
      const count = popLeaf(pending).knownCount();
      if (count < 0) return -1;
      total += count;
    }
    return total;
  }

  leaves(): Query<T>[] {
    return leavesOf([this]);
  }
}

/** Takes the leftmost leaf off a stack of trees, whose top comes first. */
function popLeaf<T>(pending: Query<T>[]): Query<T> {
  let node = pending.pop()!;
  while (node instanceof Concat) {
    pending.push(node.second);
    node = node.first;
  }
  return node;
}

function leavesOf<T>(pending: Query<T>[]): Query<T>[] {
  const leaves: Query<T>[] = [];
  while (pending.length > 0) leaves.push(popLeaf(pending));
  return leaves;
}

class ConcatCursor<T> extends Cursor<T> {
  private current: Cursor<T> | null = null;
  /** The known elements of the leaves not yet opened; -1 until someone asks. */
  private unopened = -1;

  constructor(
    private readonly pending: Query<T>[],
    private readonly run: Run,
  ) {
    super();
  }

  next(): T | Stop {
    for (;;) {
      const current = this.current ?? this.openLeaf();
      if (current === null) return STOP;
      const item = current.next();
      if (item !== STOP || this.run.wait !== null) return item;
      this.current = null;
      current.close();
    }
  }

  override block(ahead: boolean): Block<T> | null {
    return (this.current ?? this.openLeaf())?.block(ahead) ?? null;
  }

  override expected(): number {
    if (this.unopened < 0) {
      this.unopened = leavesOf([...this.pending]).reduce((sum, leaf) => sum + Math.max(0, leaf.knownCount()), 0);
    }
    return this.unopened + (this.current?.expected() ?? 0);
  }

  close(): void {
    this.current?.close();
  }

  private openLeaf(): Cursor<T> | null {
    if (this.pending.length === 0) return null;
    const leaf = popLeaf(this.pending);
    if (this.unopened > 0) this.unopened = Math.max(0, this.unopened - Math.max(0, leaf.knownCount()));
    this.current = isFused(leaf) ? new Relay<T>(leaf, this.run, true) : leaf.open(this.run);
    return this.current;
  }
}

class DefaultIfEmpty<T> extends Query<T> {
  constructor(
    private readonly source: Query<T>,
    private readonly fallback: T,
  ) {
    super();
  }

  open(run: Run): Cursor<T> {
    return new DefaultIfEmptyCursor(this.source, run, this.fallback);
  }

  override knownCount(): number {
    return this.source.knownCount() || 1;
  }

  override get indexed(): boolean {
    return this.source.indexed;
  }

  override at(index: number): T {
    return this.source.knownCount() === 0 ? this.fallback : this.source.at(index);
  }
}

class DefaultIfEmptyCursor<T> extends Relay<T> {
  private wasEmpty = false;

  constructor(
    source: Query<T>,
    run: Run,
    private readonly fallback: T,
  ) {
    super(source, run, false);
  }

  override next(): T | Stop {
    if (this.wasEmpty) return STOP;
    const item = this.source.next();
    if (item !== STOP) this.passing = true;
    if (this.passing || this.run.wait !== null) return item;
    this.wasEmpty = true;
    return this.fallback;
  }
}

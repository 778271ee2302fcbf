import { checkFunction, checkOptionalFunction } from '../../checks/arguments.js';
import { checkSynchronous, settled } from '../../checks/promises.js';
import { BLOCK_SIZE } from '../../engine/block-size.js';
import { Maker } from '../cursors/maker.js';
import { RefillTrial } from '../cursors/refill-trial.js';
import { type Children, Family, type Mode, type Resolved, type Sequence } from '../family.js';
import { Block, type Cursor, closeBoth, Deferred, type Query, type Run, STOP } from '../pipeline.js';
import type { Selector } from './select.js';
import type { Callback } from './types.js';

export abstract class SelectManyOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Turns each element into a sequence, and yields the elements of them all.
   * An asynchronous query takes sequences of either kind, and awaits a promise from either callback.
   *
   * @example
   * ```ts
   * from([[1, 2], [3]]).selectMany((row) => row).toArray(); // => [1, 2, 3]
   * from(['ab']).selectMany((s) => s, (s, letter) => s + letter).toArray(); // => ['aba', 'abb']
   * await fromAsync([1, 2]).selectMany(async (n) => [n, -n]).toArray(); // => [1, -1, 2, -2]
   * ```
   */
  selectMany<C>(selector: (item: T, index: number) => Children<M, C>): Sequence<M, C>;
  /** Combines each element with each of its children. */
  selectMany<C, R>(
    selector: (item: T, index: number) => Children<M, C>,
    result: (item: T, child: C) => R,
  ): Sequence<M, Resolved<M, R>>;
  selectMany(selector: Selector<T, unknown>, result?: Callback): unknown {
    checkSynchronous('selectMany', 'selector', selector);
    const adopt = (children: unknown) =>
      this.adopt(settled('selectMany: selector', children), 'selectMany', 'the result of selector');
    return this.derive(selectMany(this.query, selector, result as Combine<T>, adopt));
  }
}

type Combine<T> = (item: T, child: unknown) => unknown;

/** `adopt` checks what the selector returned, and gives the query that reads it. */
export function selectMany<T>(
  source: Query<T>,
  selector: Selector<T, unknown>,
  result: Combine<T> | undefined,
  adopt: (children: unknown) => Query<unknown>,
): Query<unknown> {
  checkFunction('selectMany', 'selector', selector);
  checkOptionalFunction('selectMany', 'result', result);
  return new Deferred((run) => new SelectManyCursor(source.open(run), run, selector, result, adopt));
}

const NO_CHILDREN: readonly unknown[] = [];

class SelectManyCursor<T> extends Maker<T, unknown> {
  trial: RefillTrial | null = new RefillTrial();
  private parent: T | undefined;
  private parentIndex = 0;
  /** Parents that came in a block and are not yet expanded. */
  private parents: Block<T> | null = null;
  // The children of `parent`: a plain array is read in place, anything else through a cursor.
  private children = NO_CHILDREN;
  private position = 0;
  private inner: Cursor<unknown> | null = null;
  private buffer: unknown[] | null = null;

  constructor(
    source: Cursor<T>,
    run: Run,
    private readonly selector: Selector<T, unknown>,
    private readonly result: Combine<T> | undefined,
    private readonly adopt: (children: unknown) => Query<unknown>,
  ) {
    super(source, run);
  }

  next(): unknown {
    for (;;) {
      if (this.position < this.children.length) return this.combine(this.children[this.position++]);
      const inner = this.inner;
      if (inner !== null) {
        const child = inner.next();
        if (child !== STOP) return this.combine(child);
        if (this.run.wait !== null) return STOP;
        this.inner = null;
        inner.close();
      }
      const parent = this.parents === null ? this.source.next() : this.takeParent(this.parents);
      if (parent === STOP) return STOP;
      this.expand(parent);
    }
  }

  override block(ahead: boolean): Block<unknown> | null {
    return ahead ? super.block(ahead) : null;
  }

  protected makeBlock(_ahead: boolean, _room: unknown, single: boolean): Block<unknown> | null {
    const most = single ? 1 : BLOCK_SIZE;
    this.buffer ??= [];
    const buffer = this.buffer;
    let count = 0;
    while (count < most) {
      if (this.position < this.children.length) {
        buffer[count++] = this.combine(this.children[this.position++]);
        continue;
      }
      if (this.inner !== null) break;
      this.parents ??= this.source.block(true);
      if (this.parents === null) break;
      this.expand(this.takeParent(this.parents));
    }
    if (count > 0) return new Block(buffer, 0, count);
    const block = this.inner?.block(true) ?? null;
    if (block === null || this.result === undefined) return block;
    const { items, start, end } = block;
    if (single) [this.children, this.position] = [items.slice(start + 1, end), 0];
    for (let i = start; i < end && count < most; i++) buffer[count++] = this.combine(items[i]);
    return new Block(buffer, 0, count);
  }

  override expected(): number {
    return this.source.expected();
  }

  override close(): void {
    closeBoth(this.inner, this.source);
  }

  private takeParent(parents: Block<T>): T {
    const parent = parents.items[parents.start++];
    // A callback may shorten the source array.
    if (parents.start >= Math.min(parents.end, parents.items.length)) this.parents = null;
    return parent;
  }

  private expand(parent: T): void {
    const selector = this.selector;
    const children = selector(parent, this.parentIndex++);
    const isPlain = Array.isArray(children) && children[Symbol.iterator] === Array.prototype.values;
    this.parent = parent;
    this.position = 0;
    this.children = isPlain ? children : NO_CHILDREN;
    if (!isPlain) this.inner = this.adopt(children).open(this.run);
  }

  private combine(child: unknown): unknown {
    const result = this.result;
    return result === undefined ? child : result(this.parent as T, child);
  }
}

import { settled } from '../../checks/promises.js';
import type { Selector } from '../operators/select.js';
import { Cursor, Query, type Run, STOP, Stage, type Stop } from '../pipeline.js';
import { plugIn } from '../plug-in.js';
import type { ArraySource } from '../sources.js';
import { isFused, isShortChain } from './fused.js';

/** Up to this length, setting up blocks costs more than inlined callbacks save. */
export const SHORT_ARRAY = 128;

/** The state of a terminal that drains its source and calls no user code, and so may take it in blocks. */
export interface Fold<T, R> {
  /** Whether it looks into elements that are objects. */
  readonly inspects?: boolean;

  /** Returns true when no further element can change the result. */
  add(item: T): boolean;

  /** The same as `add` on each element. A loop of its own stays monomorphic, which pays when `add` is cheap. */
  addBlock?(items: readonly T[], start: number, end: number): boolean;

  result(): R;
}

/** The terminal that feeds a source to a fold. It is evaluated once, as every terminal is. */
export class Folded<T, R> extends Query<R> {
  constructor(
    private readonly source: Query<T>,
    private readonly fold: Fold<T, R>,
  ) {
    super();
  }

  open(run: Run): Cursor<R> {
    const { source, fold } = this;
    if (!isShortChain(source) || source.source.knownCount() > SHORT_ARRAY) {
      const cursor = (isFused(source) ? source.open(run, fold.inspects) : source.open(run)) as Cursor<T>;
      return new FoldCursor(plugIn.fuse(cursor, run, fold), run, fold);
    }
    const predicate = source.filters ? source.callback : (source.previous?.callback ?? null);
    return new ShortChainCursor(source.source, predicate, source.filters ? null : source.callback, fold);
  }
}

class FoldCursor<T, R> extends Stage<T, R> {
  constructor(
    source: Cursor<T>,
    run: Run,
    private readonly fold: Fold<T, R>,
  ) {
    super(source, run);
  }

  next(): R | Stop {
    const { source, fold } = this;
    for (;;) {
      const block = source.block(false);
      if (block !== null) {
        const { items, start, end } = block;
        if (fold.addBlock?.(items, start, end) ?? addEach(fold, items, start, end)) return fold.result();
        continue;
      }
      const item = source.next();
      if (item === STOP) return this.run.wait === null ? fold.result() : STOP;
      if (fold.add(item)) return fold.result();
    }
  }
}

function addEach<T>(fold: Fold<T, unknown>, items: readonly T[], start: number, end: number): boolean {
  for (let i = start; i < end; i++) {
    if (fold.add(items[i])) return true;
  }
  return false;
}

/** The commonest query as one loop, without the cursors and the buffer that a small array cannot pay for. */
class ShortChainCursor<R> extends Cursor<R> {
  constructor(
    private readonly array: ArraySource<unknown>,
    private readonly predicate: Selector<unknown, unknown> | null,
    private readonly selector: Selector<unknown, unknown> | null,
    private readonly fold: Fold<unknown, R>,
  ) {
    super();
  }

  next(): R {
    const { predicate, selector, fold } = this;
    const { items, start, end } = this.array;
    let kept = 0;
    for (let i = start; i < items.length && i < end; i++) {
      const item = items[i];
      if (predicate !== null && !settled('A predicate', predicate(item, i - start), item)) continue;
      if (fold.add(selector === null ? item : selector(item, kept++))) break;
    }
    return fold.result();
  }

  close(): void {}
}

import { settled } from '../../checks/promises.js';
import { checkedOrder } from '../../comparers/mistakes.js';
import { type Cursor, type Run, STOP, Stage, type Stop } from '../pipeline.js';
import type { Criterion } from './order-sort.js';

/** Yields the first or the last element of the sorted order, in one pass and without a buffer. */
export class ExtremeCursor<T> extends Stage<T, T> {
  private best: T | Stop = STOP;
  private readonly bestKeys: unknown[] = [];
  private finished = false;

  constructor(
    source: Cursor<T>,
    run: Run,
    private readonly criteria: readonly Criterion<T>[],
    private readonly last: boolean,
  ) {
    super(source, run);
  }

  next(): T | Stop {
    if (this.finished) return STOP;
    const source = this.source;
    for (let item = source.next(); item !== STOP; item = source.next()) {
      if (this.best === STOP) this.keep(item, 0);
      else this.challenge(item);
    }
    if (this.run.wait !== null) return STOP;
    this.finished = true;
    return this.best;
  }

  /** A later key is computed only to break a tie, or for a new best element. */
  private challenge(item: T): void {
    const { criteria, bestKeys, last } = this;
    for (let level = 0; level < criteria.length; level++) {
      const { key, ordering } = criteria[level];
      const { compare, descending } = ordering;
      const value = settled('A key selector', key(item), item);
      const first = descending ? bestKeys[level] : value;
      const second = descending ? value : bestKeys[level];
      const order = checkedOrder(compare(first, second), compare, first, second);
      if (last ? order < 0 : order > 0) return;
      if (order < 0 || order > 0) {
        bestKeys[level] = value;
        this.keep(item, level + 1);
        return;
      }
    }
    if (last) this.best = item;
  }

  private keep(item: T, firstNewLevel: number): void {
    this.best = item;
    for (let level = firstNewLevel; level < this.criteria.length; level++) {
      const { key } = this.criteria[level];
      this.bestKeys[level] = settled('A key selector', key(item), item);
    }
  }
}

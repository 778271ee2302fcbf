import { settled } from '../../checks/promises.js';
import { checkedOrder } from '../../comparers/mistakes.js';
import { OrderWatch } from '../../comparers/order-watch.js';
import { type Cursor, type Run, STOP, Stage, type Stop } from '../pipeline.js';
import type { Criterion } from './order-sort.js';

/** Yields the first or the last element of the sorted order, in one pass and without a buffer. */
export class ExtremeCursor<T> extends Stage<T, T> {
  private best: T | Stop = STOP;
  private readonly bestKeys: unknown[] = [];
  private readonly watches: OrderWatch[] = [];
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
      const { compare, descending } = criteria[level].ordering;
      const value = this.keyOf(item, level);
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
      this.bestKeys[level] = this.keyOf(item, level);
    }
  }

  private keyOf(item: T, level: number): unknown {
    const { key } = this.criteria[level];
    const value = settled('A key selector', key(item), item);
    if (typeof value === 'object' && !this.watches[level]?.isCleared) this.follow(value, level);
    return value;
  }

  private follow(key: unknown, level: number): void {
    this.watches[level] ??= new OrderWatch(this.criteria[level].ordering.compare);
    this.watches[level].follow(key);
  }
}

import type { Reusable } from '../../../engine/windows/slide.js';

/**
 * The state of a frame whose values are all of one kind, and never null. It combines them two at a time, the earlier first.
 * Rows need more, since their values may be anything.
 */
export class Fold<T> implements Reusable {
  private readonly totals: T[] = [];
  private readonly counts: number[] = [];

  /** @param result Of a total and the number of its values. With none, the total is `empty`. */
  constructor(
    private readonly empty: T,
    private readonly combine: (earlier: T, later: T) => T,
    private readonly result: (total: T, count: number) => unknown = (total) => total,
  ) {}

  start(groups: number): void {
    while (this.counts.length < groups) this.clear(this.counts.length);
  }

  update(group: number, value: T): void {
    this.totals[group] = this.combine(this.totals[group], value);
    this.counts[group]++;
  }

  merge(group: number, { totals, counts }: this, from: number): void {
    this.totals[group] = this.combine(this.totals[group], totals[from]);
    this.counts[group] += counts[from];
  }

  clear(group: number): void {
    this.totals[group] = this.empty;
    this.counts[group] = 0;
  }

  finish(group: number): unknown {
    return this.result(this.totals[group], this.counts[group]);
  }
}

import { VARIANCE_CELLS } from '../../../engine/aggregates/moments.js';
import { addValue, mergeValues, spreadOf } from '../../../engine/aggregates/welford.js';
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

/** The same for a variance or a standard deviation. */
export class Deviations implements Reusable {
  private readonly cells: number[] = [];

  constructor(private readonly statistic: string) {}

  start(groups: number): void {
    while (this.cells.length < groups * VARIANCE_CELLS) this.cells.push(0);
  }

  update(group: number, value: number | bigint | null): void {
    if (value !== null) addValue(this.cells, group * VARIANCE_CELLS, value);
  }

  merge(group: number, { cells }: this, from: number): void {
    mergeValues(this.cells, group * VARIANCE_CELLS, cells, from * VARIANCE_CELLS);
  }

  clear(group: number): void {
    for (let i = 0; i < VARIANCE_CELLS; i++) this.cells[group * VARIANCE_CELLS + i] = 0;
  }

  finish(group: number): unknown {
    return spreadOf(this.cells, group * VARIANCE_CELLS, this.statistic);
  }
}

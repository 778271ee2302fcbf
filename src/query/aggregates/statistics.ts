import { outOfRange, wrongType } from '../../checks/arguments.js';
import { checkLength } from '../../checks/capacity.js';
import { Aggregate, type Cells, grown, NumberAggregate } from '../../engine/aggregates/aggregate.js';
import { quantileOf } from '../../engine/aggregates/quantile.js';
import { addToVariance, VARIANCE_CELLS, varianceOf } from '../../engine/aggregates/variance.js';
import { GROUPS, NUMBERS } from '../../engine/loops/numbers.js';

/** An aggregate of numbers and bigints, which skips nulls and takes nothing else. */
abstract class Statistic extends NumberAggregate {
  protected abstract take(group: number, value: number | bigint): void;

  add(group: number, value: unknown): boolean {
    this.seen++;
    if (typeof value === 'number' || typeof value === 'bigint') this.take(group, value);
    else if (value !== null && value !== undefined) throw this.notANumber(value);
    return false;
  }

  protected addNumbers(from: number, to: number): void {
    for (let i = from; i < to; i++) this.take(GROUPS[i], NUMBERS[i]);
  }
}

export class Variance extends Statistic {
  private cells: Cells = [0, 0, 0, 0];

  grow(groups: number): void {
    this.cells = grown(this.cells, groups * VARIANCE_CELLS);
  }

  protected take(group: number, value: number | bigint): void {
    addToVariance(this.cells, group, value);
  }

  result(group: number): number | null {
    const variance = varianceOf(this.cells, group);
    return variance === null || this.operation === 'variance' ? variance : Math.sqrt(variance);
  }
}

export function checkQuantile(q: number): void {
  if (typeof q !== 'number') throw wrongType('quantile', 'q', 'a number', q);
  if (!(q >= 0 && q <= 1)) throw outOfRange('quantile', 'q', 'from 0 to 1', q);
}

export class Quantile extends Statistic {
  private readonly lists: number[][] = [[]];

  constructor(
    operation: string,
    private readonly q: number,
  ) {
    super(operation);
  }

  grow(groups: number): void {
    while (this.lists.length < groups) this.lists.push([]);
  }

  protected take(group: number, value: number | bigint): void {
    checkLength(this.lists[group].push(Number(value)));
  }

  result(group: number): number | null {
    const values = this.lists[group];
    return values.length === 0 ? null : quantileOf(values, 0, values.length, this.q);
  }
}

/** `toArray`. */
export class Values extends Aggregate {
  private readonly lists: unknown[][] = [[]];

  grow(groups: number): void {
    while (this.lists.length < groups) this.lists.push([]);
  }

  add(group: number, value: unknown): boolean {
    checkLength(this.lists[group].push(value));
    return false;
  }

  result(group: number): unknown[] {
    return this.lists[group];
  }
}

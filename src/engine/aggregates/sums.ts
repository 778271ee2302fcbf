import { settled } from '../../checks/promises.js';
import { selectAll } from '../../query/blocks.js';
import type { Block } from '../../query/pipeline.js';
import { GROUPS, NUMBERS } from '../loops/numbers.js';
import { Aggregate, type Cells, fillTo, grown, NumberAggregate, type Selector } from './aggregate.js';

/** Counts the items, or with a selector those for which it gives something truthy. */
export class Count extends Aggregate {
  private counts: Cells = [0];

  constructor(private readonly filters: boolean) {
    super('count');
  }

  grow(groups: number): void {
    this.counts = grown(this.counts, groups);
  }

  add(group: number, verdict: unknown, item: unknown): boolean {
    if (!this.filters || settled('A predicate', verdict, item)) this.counts[group]++;
    return false;
  }

  override takeBlock(block: Block<unknown>, groups: Int32Array, predicate: Selector): void {
    const { counts } = this;
    const { items, start, end } = block;
    if (!this.filters) {
      GROUPS.set(groups);
      addCounts(counts, 0, end - start);
      return;
    }
    const verdicts = selectAll(block, predicate);
    for (let i = 0; i < end - start; i++) {
      const verdict = verdicts[i];
      if (typeof verdict === 'boolean') counts[groups[i]] += verdict ? 1 : 0;
      else if (settled('A predicate', verdict, items[start + i], verdicts)) counts[groups[i]]++;
    }
  }

  result(group: number): number {
    return this.counts[group];
  }
}

function addCounts(counts: Cells, from: number, to: number): void {
  for (let i = from | 0; i < to; i++) counts[GROUPS[i]]++;
}

function addTotals(totals: Cells, from: number, to: number): void {
  for (let i = from | 0; i < to; i++) totals[GROUPS[i]] += NUMBERS[i];
}

/** The magnitude of an integer, and `NaN` for any other number. */
function wholeSize(value: number): number {
  return Math.trunc(value) === value ? Math.abs(value) : Number.NaN;
}

function wholeSizes(from: number, to: number): number {
  let sum = 0;
  for (let i = from | 0; i < to; i++) sum += wholeSize(NUMBERS[i]);
  return sum;
}

/**
 * Numbers add up as floats. If a bigint joins them, their sum has to be exact too, however late it comes. So for as long
 * as all are safe integers, what rounding takes from a total is kept beside it; it takes nothing while `bound` is safe.
 */
export class Sum extends NumberAggregate {
  private totals: Cells = [0];
  /** The sum of the magnitudes of the numbers of all groups; `NaN` after one that is not a safe integer. */
  private bound = 0;
  private lost: number[] | null = null;
  private bigints: (bigint | undefined)[] | null = null;

  grow(groups: number): void {
    this.totals = grown(this.totals, groups);
  }

  add(group: number, value: unknown): boolean {
    this.seen++;
    if (typeof value === 'number') {
      this.addNumber(group, value);
    } else if (typeof value === 'bigint') {
      this.bigints ??= [];
      fillTo(this.bigints, group + 1, undefined);
      this.bigints[group] = (this.bigints[group] ?? 0n) + value;
    } else if (value !== null && value !== undefined) {
      throw this.notANumber(value);
    }
    return false;
  }

  private addNumber(group: number, value: number): void {
    const total = this.totals[group];
    const sum = total + value;
    this.totals[group] = sum;
    this.bound += Number.isSafeInteger(value) ? Math.abs(value) : Number.NaN;
    if (!(this.bound > Number.MAX_SAFE_INTEGER)) return;
    this.lost ??= [];
    fillTo(this.lost, group + 1, 0);
    const added = sum - total;
    this.lost[group] += total - (sum - added) + (value - added);
  }

  protected addNumbers(from: number, to: number): void {
    const bound = Number.isNaN(this.bound) ? this.bound : this.bound + wholeSizes(from, to);
    if (bound > Number.MAX_SAFE_INTEGER) {
      for (let i = from; i < to; i++) this.addNumber(GROUPS[i], NUMBERS[i]);
    } else {
      this.bound = bound;
      addTotals(this.totals, from, to);
    }
  }

  override addAll(values: readonly unknown[], start: number, end: number): boolean {
    let total = this.totals[0];
    let bound = this.bound;
    for (let i = start | 0; i < end; i++) {
      const value = values[i];
      if (typeof value !== 'number') return super.addAll(values, start, end);
      total += value;
      bound += wholeSize(value);
    }
    if (bound > Number.MAX_SAFE_INTEGER) return super.addAll(values, start, end);
    this.totals[0] = total;
    this.bound = bound;
    this.seen += end - start;
    this.tookAll(end - start);
    return false;
  }

  /** Hears of the numbers that `addAll` took without `add`. */
  protected tookAll(_count: number): void {}

  result(group: number): number | bigint | null {
    const total = this.totals[group];
    const big = this.bigints?.[group];
    if (big === undefined) return total;
    const lost = this.lost?.[group] ?? 0;
    if ((total !== 0 && Number.isNaN(this.bound)) || !Number.isSafeInteger(lost)) throw inexactMix(this.operation);
    return big + BigInt(total) + BigInt(lost);
  }
}

export function inexactMix(operation: string): TypeError {
  return new TypeError(`${operation}: numbers among bigints must be safe integers. Convert all values to one kind`);
}

export class Average extends Sum {
  private counts: Cells = [0];

  override grow(groups: number): void {
    super.grow(groups);
    this.counts = grown(this.counts, groups);
  }

  override add(group: number, value: unknown): boolean {
    if (value !== null && value !== undefined) this.counts[group]++;
    return super.add(group, value);
  }

  protected override addNumbers(from: number, to: number): void {
    super.addNumbers(from, to);
    addCounts(this.counts, from, to);
  }

  protected override tookAll(count: number): void {
    this.counts[0] += count;
  }

  override result(group: number): number | null {
    return this.counts[group] === 0 ? null : Number(super.result(group)) / this.counts[group];
  }
}

import { settled } from '../../promises.js';
import { selectAll } from '../blocks.js';
import type { Block } from '../pipeline.js';
import { Aggregate, fillTo, NumberAggregate, type Selector } from './aggregate.js';

/** Counts the items, or with a selector those for which it gives something truthy. */
export class Count extends Aggregate {
  private readonly counts = [0];

  constructor(private readonly filters: boolean) {
    super('count');
  }

  grow(groups: number): void {
    while (this.counts.length < groups) this.counts.push(0);
  }

  add(group: number, verdict: unknown, item: unknown): boolean {
    if (!this.filters || settled('A predicate', verdict, item)) this.counts[group]++;
    return false;
  }

  override takeBlock(block: Block<unknown>, groups: Int32Array, predicate: Selector): void {
    const { counts } = this;
    const { items, start, end } = block;
    if (!this.filters) {
      for (let i = 0; i < end - start; i++) counts[groups[i]]++;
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

// The cells of a group's sum:
//
//   | the total of its numbers | what rounding took from that total, or NaN after a fraction | how many values |
//
// While the numbers are safe integers, the first two add up exactly. That matters only if a bigint joins them.
const CELLS = 3;
const LOST = 1;
const COUNT = 2;

/** What rounding takes from `total + value`, if the value is a safe integer. */
function lostInSum(total: number, value: number): number {
  if (!Number.isSafeInteger(value)) return Number.NaN;
  const sum = total + value;
  const added = sum - total;
  return total - (sum - added) + (value - added);
}

export class Sum extends NumberAggregate {
  protected readonly cells = [0, 0, 0];
  private bigints: (bigint | undefined)[] | null = null;

  grow(groups: number): void {
    while (this.cells.length < groups * CELLS) this.cells.push(0, 0, 0);
  }

  add(group: number, value: unknown): boolean {
    const cells = this.cells;
    const at = group * CELLS;
    this.seen++;
    if (typeof value === 'number') {
      cells[at + LOST] += lostInSum(cells[at], value);
      cells[at] += value;
    } else if (typeof value === 'bigint') {
      this.bigints ??= [];
      fillTo(this.bigints, group + 1, undefined);
      this.bigints[group] = (this.bigints[group] ?? 0n) + value;
    } else if (value === null || value === undefined) {
      return false;
    } else {
      throw this.notANumber(value);
    }
    cells[at + COUNT]++;
    return false;
  }

  protected addNumbers(groups: Int32Array, numbers: Float64Array, from: number, to: number): void {
    const cells = this.cells;
    for (let i = from; i < to; i++) {
      const at = groups[i] * CELLS;
      const value = numbers[i];
      const total = cells[at];
      if ((value | 0) !== value || Math.abs(total) > 2 ** 52) cells[at + LOST] += lostInSum(total, value);
      cells[at] = total + value;
      cells[at + COUNT]++;
    }
  }

  override addAll(values: readonly unknown[], start: number, end: number): boolean {
    const cells = this.cells;
    let total = cells[0];
    let lost = cells[LOST];
    let i = start;
    for (; i < end; i++) {
      const value = values[i];
      if (typeof value !== 'number') break;
      if (!Number.isNaN(lost) && ((value | 0) !== value || Math.abs(total) > 2 ** 52)) lost += lostInSum(total, value);
      total += value;
    }
    cells[0] = total;
    cells[LOST] = lost;
    cells[COUNT] += i - start;
    this.seen += i - start;
    for (; i < end; i++) this.add(0, values[i]);
    return false;
  }

  result(group: number): number | bigint | null {
    const total = this.cells[group * CELLS];
    const big = this.bigints?.[group];
    if (big === undefined) return total;
    const lost = this.cells[group * CELLS + LOST];
    if (!Number.isSafeInteger(lost)) throw inexactMix(this.operation);
    return big + BigInt(total) + BigInt(lost);
  }
}

export function inexactMix(operation: string): TypeError {
  return new TypeError(`${operation}: numbers among bigints must be safe integers. Convert all values to one kind`);
}

export class Average extends Sum {
  override result(group: number): number | null {
    const count = this.cells[group * CELLS + COUNT];
    return count === 0 ? null : Number(super.result(group)) / count;
  }
}

import { settled } from '../../checks/promises.js';
import { GROUPS, NUMBERS } from '../loops/numbers.js';
import { Aggregate, type Cells, fillTo, firstCell, grown } from './aggregate.js';

const { MAX_SAFE_INTEGER } = Number;

/** Counts the values that are truthy. `updateNumbers` counts every row, and reads no number. */
export class Count extends Aggregate {
  counts: Cells = firstCell();

  start(groups: number): void {
    this.counts = grown(this.counts, groups);
  }

  update(group: number, verdict: unknown, _position: number, item?: unknown): boolean {
    if (settled('A predicate', verdict, item)) this.counts[group]++;
    return false;
  }

  override updateNumbers(from: number, to: number): void {
    const { counts } = this;
    for (let i = from | 0; i < to; i++) counts[GROUPS[i]]++;
  }

  override updateEach(groups: Int32Array, verdicts: unknown[], _: number, items: unknown[], start: number): void {
    const { counts } = this;
    for (let i = 0; i < verdicts.length; i++) {
      const verdict = verdicts[i];
      if (typeof verdict === 'boolean') counts[groups[i]] += verdict ? 1 : 0;
      else if (settled('A predicate', verdict, items[start + i], verdicts)) counts[groups[i]]++;
    }
  }

  override merge(group: number, other: this, from: number): void {
    this.counts[group] += other.counts[from];
  }

  clear(group: number): void {
    this.counts[group] = 0;
  }

  finish(group: number): number {
    return this.counts[group];
  }
}

/**
 * Numbers add up as floats. If a bigint joins those of a group, their sum has to be exact too, however late it comes. So
 * beside a total lies its rest: what rounding has taken from it, or `NaN` after a number that is no safe integer.
 */
export class Sum extends Aggregate {
  override takesNumbers = true;
  totals: Cells = firstCell();
  /** These two end with the last group that needs them. */
  private rests: Cells = firstCell();
  private readonly bigints: (bigint | undefined)[] = [];

  start(groups: number): void {
    this.totals = grown(this.totals, groups);
  }

  update(group: number, value: unknown, position: number): boolean {
    if (typeof value === 'number') {
      const total = this.totals[group];
      this.totals[group] = total + value;
      if (changesRest(total, value)) this.noteRest(group, total, value);
    } else if (this.isNumeric(value, position)) {
      this.addBigint(group, value as bigint);
    }
    return false;
  }

  override updateNumbers(from: number, to: number): void {
    const { totals } = this;
    for (let i = addPlain(totals, from, to); i < to; i = addPlain(totals, i + 1, to)) {
      this.noteRest(GROUPS[i], totals[GROUPS[i]], NUMBERS[i]);
      totals[GROUPS[i]] += NUMBERS[i];
    }
  }

  override updateWhole(values: readonly unknown[], start: number, end: number, position: number): boolean {
    return !this.addRun(values, start, end) && super.updateWhole(values, start, end, position);
  }

  /** Adds values to group 0 if all are numbers, and rounding takes nothing that has to be kept. */
  protected addRun(values: readonly unknown[], start: number, end: number): boolean {
    let total = this.totals[0];
    let bound = Number.isNaN(this.rests[0]) ? Number.NaN : Math.abs(total);
    for (let i = start | 0; i < end; i++) {
      const value = values[i];
      if (typeof value !== 'number') return false;
      total += value;
      bound += Math.trunc(value) === value ? Math.abs(value) : Number.NaN;
    }
    if (bound > MAX_SAFE_INTEGER) return false;
    this.totals[0] = total;
    if (Number.isNaN(bound)) this.rests[0] = bound;
    return true;
  }

  /** For when `changesRest(total, value)`. */
  noteRest(group: number, total: number, value: number): void {
    this.addRest(group, Number.isSafeInteger(value) ? roundingError(total, value) : Number.NaN);
  }

  override merge(group: number, other: this, from: number): void {
    const total = this.totals[group];
    this.totals[group] = total + other.totals[from];
    const rest = roundingError(total, other.totals[from]) + other.restOf(from);
    if (rest !== 0) this.addRest(group, rest);
    const big = other.bigintOf(from);
    if (big !== undefined) this.addBigint(group, big);
  }

  clear(group: number): void {
    this.totals[group] = 0;
    if (group < this.rests.length) this.rests[group] = 0;
    if (group < this.bigints.length) this.bigints[group] = undefined;
  }

  finish(group: number): number | bigint | null {
    const big = this.bigintOf(group);
    if (big === undefined) return this.totals[group];
    const rest = this.restOf(group);
    if (Number.isSafeInteger(rest)) return big + BigInt(this.totals[group]) + BigInt(rest);
    throw new TypeError(
      `${this.operation}: numbers among bigints must be safe integers. Convert all values to one kind`,
    );
  }

  /** The sum of a group's numbers, rounded only once if all are safe integers. */
  exactTotal(group: number): number {
    return this.totals[group] + (this.restOf(group) || 0);
  }

  private restOf(group: number): number {
    return group < this.rests.length ? this.rests[group] : 0;
  }

  private bigintOf(group: number): bigint | undefined {
    return group < this.bigints.length ? this.bigints[group] : undefined;
  }

  private addRest(group: number, rest: number): void {
    if (group >= this.rests.length) this.rests = grown(this.rests, group + 1);
    this.rests[group] += rest;
  }

  private addBigint(group: number, value: bigint): void {
    fillTo(this.bigints, group + 1, undefined);
    this.bigints[group] = (this.bigints[group] ?? 0n) + value;
  }
}

/** Adds numbers up to the first that changes a rest, and returns where that is. A call would make V8 check each row anew. */
function addPlain(totals: Cells, from: number, to: number): number {
  let i = from | 0;
  for (; i < to; i++) {
    const group = GROUPS[i];
    const total = totals[group];
    if (changesRest(total, NUMBERS[i])) break;
    totals[group] = total + NUMBERS[i];
  }
  return i;
}

/** A total with a fraction has a rest of `NaN` already, so sums of floats pay for one test and read no rest. */
export function changesRest(total: number, value: number): boolean {
  if (Math.trunc(total) !== total || ((value | 0) === value && Math.abs(total) < 2 ** 52)) return false;
  return !(Math.trunc(value) === value && Math.abs(total) + Math.abs(value) <= MAX_SAFE_INTEGER);
}

/** What `a + b` lacks of the true sum. */
function roundingError(a: number, b: number): number {
  const sum = a + b;
  const added = sum - a;
  return a - (sum - added) + (b - added);
}

export class Average extends Sum {
  readonly count = new Count(this.operation);

  override start(groups: number): void {
    super.start(groups);
    this.count.start(groups);
  }

  override update(group: number, value: unknown, position: number): boolean {
    if (value !== null && value !== undefined) this.count.counts[group]++;
    return super.update(group, value, position);
  }

  override updateNumbers(from: number, to: number): void {
    super.updateNumbers(from, to);
    this.count.updateNumbers(from, to);
  }

  protected override addRun(values: readonly unknown[], start: number, end: number): boolean {
    const added = super.addRun(values, start, end);
    if (added) this.count.counts[0] += end - start;
    return added;
  }

  override merge(group: number, other: this, from: number): void {
    super.merge(group, other, from);
    this.count.merge(group, other.count, from);
  }

  override clear(group: number): void {
    super.clear(group);
    this.count.clear(group);
  }

  override finish(group: number): number | null {
    const count = this.count.finish(group);
    return count === 0 ? null : Number(super.finish(group)) / count;
  }
}

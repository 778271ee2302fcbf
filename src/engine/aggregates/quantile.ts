import { outOfRange, wrongType } from '../../checks/arguments.js';
import { checkLength } from '../../checks/capacity.js';
import { GROUPS, NUMBERS } from '../loops/numbers.js';
import { countGroups, type Ids } from '../sort/counting-sort.js';
import { Aggregate, type Cells, grown } from './aggregate.js';

export function checkQuantile(operation: string, argument: string, q: number): void {
  if (typeof q !== 'number') throw wrongType(operation, argument, 'a number', q);
  if (!(q >= 0 && q <= 1)) throw outOfRange(operation, argument, 'from 0 to 1', q);
}

/** Keeps the values of all groups in one list. The first `finish` sorts that by group, and no update may follow. */
export class Quantile extends Aggregate {
  override takesNumbers = true;
  private values: Cells;
  /** The group of each value, once there is more than one. */
  private ids: Int32Array | null = null;
  private count = 0;
  private groups = 1;
  private starts: Ids | undefined;

  /** @param capacity The number of values, if that is known. */
  constructor(
    operation: string,
    private readonly q: number,
    capacity = 0,
  ) {
    super(operation);
    this.values = capacity > 0 ? new Float64Array(capacity) : [];
  }

  start(groups: number): void {
    this.groups = groups;
    this.makeRoom(0);
  }

  update(group: number, value: unknown, position: number): boolean {
    if (!this.isNumeric(value, position)) return false;
    if (this.ids === null) checkLength(this.count + 1);
    if (!Array.isArray(this.values)) this.makeRoom(1);
    if (this.ids !== null) this.ids[this.count] = group;
    this.values[this.count++] = Number(value);
    return false;
  }

  override updateNumbers(from: number, to: number): void {
    this.makeRoom(to - from);
    this.ids?.set(GROUPS.subarray(from, to), this.count);
    (this.values as Float64Array).set(NUMBERS.subarray(from, to), this.count);
    this.count += to - from;
  }

  override merge(group: number, { values, ids, count }: this, from: number): void {
    for (let i = 0; i < count; i++) if ((ids?.[i] ?? 0) === from) this.update(group, values[i], i);
  }

  /** Several quantiles of the same values need only one state. */
  finish(group: number, q = this.q): number | null {
    this.starts ??= this.ids === null ? [0, this.count] : this.sortByGroup(this.ids);
    const { starts } = this;
    return starts[group] === starts[group + 1] ? null : quantileOf(this.values, starts[group], starts[group + 1], q);
  }

  private makeRoom(more: number): void {
    this.values = grown(this.values, this.count + more);
    if (this.groups === 1 || this.ids?.length === this.values.length) return;
    const ids = new Int32Array(this.values.length);
    if (this.ids !== null) ids.set(this.ids);
    this.ids = ids;
  }

  private sortByGroup(ids: Int32Array): Ids {
    const { values, count } = this;
    const starts = countGroups(ids, count, this.groups);
    const sorted = new Float64Array(count);
    for (let i = 0; i < count; i++) sorted[starts[ids[i] + 1]++] = values[i];
    this.values = sorted;
    this.ids = null;
    return starts;
  }
}

/**
 * The `q` quantile of `values[start … end - 1]`, at least one, interpolated linearly. It reorders them, in linear
 * time. As in the default order, `NaN` is the smallest number.
 */
export function quantileOf(values: Cells, start: number, end: number, q: number): number {
  const last = end - start - 1;
  // 100 * 0.07 is a little more than 7, and that little would take in the next value, which may be infinite.
  const position = Math.round(last * q) / last === q ? Math.round(last * q) : last * q;
  const place = start + Math.floor(position);
  const fraction = position % 1;
  let first = start;
  for (let i = start; i < end; i++) if (Number.isNaN(values[i])) swap(values, i, first++);
  if (place < first) return Number.NaN;
  const low = select(values, first, end - 1, place);
  // Which of 0 and -0 comes to a place depends on the pivots.
  if (fraction === 0) return low + 0;
  let high = Infinity;
  for (let i = place + 1; i < end; i++) if (values[i] < high) high = values[i];
  const gap = high - low;
  return Number.isFinite(gap) ? low + gap * fraction : low * (1 - fraction) + high * fraction;
}

/** Brings to `place` the value that belongs there, with none larger before it. No input can defeat random pivots. */
function select(values: Cells, first: number, last: number, place: number): number {
  while (first < last) {
    const pivot = values[first + Math.floor(Math.random() * (last - first + 1))];
    let left = first;
    let right = last;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left <= right) swap(values, left++, right--);
    }
    if (place <= right) last = right;
    else if (place >= left) first = left;
    else break;
  }
  return values[place];
}

function swap(values: Cells, a: number, b: number): void {
  const value = values[a];
  values[a] = values[b];
  values[b] = value;
}

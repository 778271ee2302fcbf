import { quantileOf } from '../../engine/aggregates/quantile.js';
import { addToVariance, VARIANCE_CELLS, varianceOf } from '../../engine/aggregates/variance.js';
import { ABSENT } from '../../engine/kernel/protocol.js';

// What an aggregate keeps for each group. A null has the id `ABSENT` and any number, so the group `id` has the cell
// `id + 1`, and nulls fall into a cell that nobody reads, without a branch.

export interface State {
  /** Makes room for this many groups. */
  reserve(groups: number): void;
  /** Takes a number for each id. `integers` says that they came as bigints, whose sums should be exact. */
  add(ids: Int32Array, numbers: Float64Array, integers: boolean): void;
}

export function widened<T extends Int32Array | Float64Array>(cells: T, length: number): T {
  if (cells.length >= length) return cells;
  const wider = cells instanceof Int32Array ? new Int32Array(length) : new Float64Array(length);
  wider.set(cells);
  return wider as T;
}

export class Counts implements State {
  cells: Int32Array = new Int32Array(1);

  reserve(groups: number): void {
    this.cells = widened(this.cells, groups + 1);
  }

  add(ids: Int32Array): void {
    const cells = this.cells;
    for (let row = 0; row < ids.length; row++) cells[ids[row] + 1]++;
  }

  result(groups: number): Int32Array {
    return this.cells.slice(1, groups + 1);
  }
}

abstract class Floats implements State {
  cells: Float64Array = new Float64Array(0);

  /** Each group has `width` cells, which start as `initial`. */
  constructor(
    private readonly initial: number,
    private readonly width = 1,
  ) {}

  reserve(groups: number): void {
    const known = this.cells.length;
    this.cells = widened(this.cells, (groups + 1) * this.width);
    if (this.initial !== 0) this.cells.fill(this.initial, known);
  }

  abstract add(ids: Int32Array, numbers: Float64Array, integers: boolean): void;

  result(groups: number): Float64Array {
    return this.cells.slice(1, groups + 1);
  }
}

export class Sums extends Floats {
  /** The first group whose sum of bigints left the safe integers. */
  inexact = ABSENT;

  constructor() {
    super(0);
  }

  add(ids: Int32Array, numbers: Float64Array, integers: boolean): void {
    const cells = this.cells;
    if (integers) this.addIntegers(ids, numbers);
    else for (let row = 0; row < ids.length; row++) cells[ids[row] + 1] += numbers[row];
  }

  private addIntegers(ids: Int32Array, numbers: Float64Array): void {
    const cells = this.cells;
    for (let row = 0; row < ids.length; row++) {
      const id = ids[row];
      cells[id + 1] += numbers[row];
      if (Math.abs(cells[id + 1]) > Number.MAX_SAFE_INTEGER && this.inexact === ABSENT) this.inexact = id;
    }
  }
}

/** `NaN` is the smallest of all, and also what a group starts with. */
export class Maxima extends Floats {
  constructor() {
    super(Number.NaN);
  }

  add(ids: Int32Array, numbers: Float64Array): void {
    const cells = this.cells;
    for (let row = 0; row < ids.length; row++) {
      const cell = ids[row] + 1;
      if (!(numbers[row] <= cells[cell]) && !Number.isNaN(numbers[row])) cells[cell] = numbers[row];
    }
  }
}

/** Here a `NaN` stays once it has come, so a group's second cell says whether it has had a value. */
export class Minima extends Floats {
  constructor() {
    super(Number.NaN, 2);
  }

  add(ids: Int32Array, numbers: Float64Array): void {
    const cells = this.cells;
    for (let row = 0; row < ids.length; row++) {
      const cell = (ids[row] + 1) * 2;
      if (numbers[row] >= cells[cell]) continue;
      if (cells[cell + 1] !== 1 || !Number.isNaN(cells[cell])) cells[cell] = numbers[row];
      cells[cell + 1] = 1;
    }
  }

  override result(groups: number): Float64Array {
    return tabulate(groups, (id) => this.cells[(id + 1) * 2]);
  }
}

export class Variances extends Floats {
  constructor() {
    super(0, VARIANCE_CELLS);
  }

  add(ids: Int32Array, numbers: Float64Array): void {
    const cells = this.cells;
    for (let row = 0; row < ids.length; row++) addToVariance(cells, ids[row] + 1, numbers[row]);
  }

  override result(groups: number): Float64Array {
    return tabulate(groups, (id) => varianceOf(this.cells, id + 1) ?? Number.NaN);
  }
}

/** A quantile needs every value. All those of a column share them. */
export class Samples implements State {
  private readonly ids: Int32Array;
  private values: Float64Array;
  private count = 0;
  /** Once the values are in order of their groups: where those of the cell `i` end. */
  private ends: Int32Array | undefined;

  constructor(rows: number) {
    this.ids = new Int32Array(rows);
    this.values = new Float64Array(rows);
  }

  reserve(): void {}

  add(ids: Int32Array, numbers: Float64Array): void {
    this.ids.set(ids, this.count);
    this.values.set(numbers.subarray(0, ids.length), this.count);
    this.count += ids.length;
  }

  result(groups: number, q: number): Float64Array {
    this.ends ??= this.sortByGroup(groups);
    const { values, ends } = this;
    return tabulate(groups, (id) =>
      ends[id] === ends[id + 1] ? Number.NaN : quantileOf(values, ends[id], ends[id + 1], q),
    );
  }

  private sortByGroup(groups: number): Int32Array {
    const { ids, values } = this;
    const ends = new Int32Array(groups + 2);
    for (let row = 0; row < ids.length; row++) ends[ids[row] + 2]++;
    for (let cell = 1; cell < ends.length; cell++) ends[cell] += ends[cell - 1];
    const sorted = new Float64Array(values.length);
    for (let row = 0; row < ids.length; row++) sorted[ends[ids[row] + 1]++] = values[row];
    this.values = sorted;
    return ends;
  }
}

export function tabulate(groups: number, valueOfGroup: (id: number) => number): Float64Array {
  const result = new Float64Array(groups);
  for (let id = 0; id < groups; id++) result[id] = valueOfGroup(id);
  return result;
}

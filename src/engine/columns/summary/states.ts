import { quantileOf } from '../../aggregates/quantile.js';
import { addToVariance, VARIANCE_CELLS, varianceOf } from '../../aggregates/variance.js';
import { ABSENT } from '../../kernel/protocol.js';
import type { Instance } from '../instances.js';

// What an aggregate keeps for each group. A null has the id `ABSENT` and any number, so the group `id` has the cell
// `id + 1`, and nulls fall into a cell that nobody reads, without a branch. Where there is an instance, the cells
// lie in it and the block has been sent there: its loops, in assembly/columns/aggregates.ts, check no bounds.

export interface State {
  /** Makes room for this many groups. */
  reserve(groups: number): void;
  /** Takes a number for each id. `integers` says that they came as bigints, whose sums should be exact. */
  add(ids: Int32Array, numbers: Float64Array, integers: boolean): void;
}

export function widened(cells: Int32Array, length: number): Int32Array {
  if (cells.length >= length) return cells;
  const wider = new Int32Array(length);
  wider.set(cells);
  return wider;
}

interface CellKind<T> {
  new (length: number): T;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

abstract class Cells<T extends Int32Array | Float64Array> implements State {
  protected address = 0;
  private length = 0;
  private view: T;

  /** Each group has `width` cells, which start as `initial`. */
  constructor(
    protected readonly instance: Instance | null,
    private readonly Kind: CellKind<T>,
    private readonly initial = 0,
    private readonly width = 1,
  ) {
    this.view = new Kind(0);
  }

  get cells(): T {
    // Growth of the memory empties a view.
    if (this.view.length < this.length)
      this.view = new this.Kind(this.instance!.memory.bytes.buffer, this.address, this.length);
    return this.view;
  }

  reserve(groups: number): void {
    const { instance, Kind, length: known } = this;
    const length = (groups + 1) * this.width;
    if (length <= known) return;
    const address = instance?.exports.allocate(length * Kind.BYTES_PER_ELEMENT) ?? 0;
    const wider = instance === null ? new Kind(length) : new Kind(instance.memory.bytes.buffer, address, length);
    if (known > 0) wider.set(this.cells);
    if (this.initial !== 0) wider.fill(this.initial, known);
    this.view = wider;
    this.address = address;
    this.length = length;
  }

  abstract add(ids: Int32Array, numbers: Float64Array, integers: boolean): void;

  result(groups: number): T {
    return this.cells.slice(1, groups + 1) as T;
  }
}

export class Counts extends Cells<Int32Array> {
  constructor(instance: Instance | null) {
    super(instance, Int32Array);
  }

  add(ids: Int32Array): void {
    const { instance, cells } = this;
    if (instance !== null) instance.exports.addCounts(this.address, ids.length);
    else for (let row = 0; row < ids.length; row++) cells[ids[row] + 1]++;
  }
}

export class Sums extends Cells<Float64Array> {
  /** The first group whose sum of bigints left the safe integers. */
  inexact = ABSENT;

  constructor(instance: Instance | null) {
    super(instance, Float64Array);
  }

  add(ids: Int32Array, numbers: Float64Array, integers: boolean): void {
    const cells = this.cells;
    if (integers) this.addIntegers(ids, numbers);
    else if (this.instance !== null) this.instance.exports.addSums(this.address, ids.length);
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
export class Maxima extends Cells<Float64Array> {
  constructor(instance: Instance | null) {
    super(instance, Float64Array, Number.NaN);
  }

  add(ids: Int32Array, numbers: Float64Array): void {
    const cells = this.cells;
    if (this.instance !== null) {
      this.instance.exports.addMaxima(this.address, ids.length);
      return;
    }
    for (let row = 0; row < ids.length; row++) {
      const cell = ids[row] + 1;
      if (!(numbers[row] <= cells[cell]) && !Number.isNaN(numbers[row])) cells[cell] = numbers[row];
    }
  }
}

/** Here a `NaN` stays once it has come, so a group's second cell says whether it has had a value. */
export class Minima extends Cells<Float64Array> {
  constructor(instance: Instance | null) {
    super(instance, Float64Array, Number.NaN, 2);
  }

  add(ids: Int32Array, numbers: Float64Array): void {
    const cells = this.cells;
    if (this.instance !== null) {
      this.instance.exports.addMinima(this.address, ids.length);
      return;
    }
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

export class Variances extends Cells<Float64Array> {
  constructor(instance: Instance | null) {
    super(instance, Float64Array, 0, VARIANCE_CELLS);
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

  constructor(_instance: Instance | null, rows: number) {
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

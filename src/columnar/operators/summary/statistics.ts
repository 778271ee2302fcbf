import { COVARIANCE_CELLS, VARIANCE_CELLS } from '../../../engine/aggregates/moments.js';
import { quantileOf } from '../../../engine/aggregates/quantile.js';
import { addValue, mergePairs, mergeValues, spreadOf } from '../../../engine/aggregates/welford.js';
import { exactFloats, nearestFloats } from '../../machine/convert.js';
import type { Machine } from '../../machine/machine.js';
import { ALL } from '../../machine/protocol.js';
import { both, idsWhere, intVector, Vector } from '../../machine/vector.js';
import { FLOATS } from '../../storage/form.js';
import { type RowsById, sortedById } from '../join/inner-side.js';
import { ValueTally } from './counts.js';
import { forEachValue, GroupCells, type Grouped, Tally, type Touched, tabulated } from './tally.js';

/** The values for any number of quantiles. */
export class Quantiles extends ValueTally {
  private sorted: RowsById | null = null;

  add(vector: Vector, { ids, count, outlook }: Grouped): void {
    const { machine } = this;
    const { data, valid } = nearestFloats(machine, vector);
    this.owners.append(intVector(count, idsWhere(machine, ids, valid, count)), outlook.rows);
    this.values.append(new Vector(FLOATS, count, data), outlook.rows);
  }

  result(groups: number, q = 0.5): Vector {
    const { machine } = this;
    this.sorted ??= sortedById(machine, this.owners.vector, groups, this.values.vector.data, 8);
    const starts = machine.intsAt(this.sorted.starts, groups + 1);
    const values = machine.floats.subarray(this.sorted.order >>> 3);
    return tabulated(machine, 'number', groups, (id) =>
      starts[id] === starts[id + 1] ? null : quantileOf(values, starts[id], starts[id + 1], q),
    );
  }
}

/** The cells of a variance or a covariance, for each range in turn. */
export class Spread extends Tally {
  override readonly rounds = true;
  /** The floats of a group. */
  private readonly width: number;
  private cells: GroupCells;
  /** Those of the ranges before this one. */
  private totals: GroupCells | null = null;

  constructor(
    machine: Machine,
    private readonly arePairs: boolean,
  ) {
    super(machine);
    this.width = arePairs ? COVARIANCE_CELLS : VARIANCE_CELLS;
    this.cells = new GroupCells(machine, this.width * 8);
  }

  add(vector: Vector, rows: Grouped, second = vector): void {
    const { machine, arePairs, width } = this;
    const { count } = vector;
    const cells = this.cells.at(rows.room);
    if (!arePairs && vector.form.kind === 'bigint' && exactFloats(machine, vector) === null) {
      forEachValue(machine, vector, rows, (group, value) =>
        addValue(machine.floats, cells / 8 + group * width, value as bigint),
      );
      return;
    }
    const [xs, ys] = [nearestFloats(machine, vector), nearestFloats(machine, second)];
    const ids = idsWhere(machine, rows.ids, both(machine, xs.valid, ys.valid, count), count);
    machine.steps.addMoments(cells, ids, count, xs.data, arePairs ? ys.data : 0);
  }

  override endRange({ ids, count, room }: Touched): void {
    const { machine, width } = this;
    if (this.totals === null) {
      [this.totals, this.cells] = [this.cells, new GroupCells(machine, width * 8)];
      return;
    }
    const [totals, cells] = [this.totals.at(room), this.cells.at(room)];
    for (let i = 0; i < count; i++) {
      const group = ids === ALL ? i : machine.words[(ids >>> 2) + i];
      if (group < 0) continue;
      this.mergeCells(totals, group, cells, group);
      machine.fill(cells + group * width * 8, 0, width * 8);
    }
  }

  result(groups: number, statistic = 'variance'): Vector {
    const { machine, width } = this;
    const first = (this.totals ?? this.cells).at(groups) / 8;
    return tabulated(machine, 'number', groups, (id) => spreadOf(machine.floats, first + id * width, statistic));
  }

  override parts(groups: number): Vector[] {
    return [new Vector(FLOATS, groups * this.width, this.cells.at(groups))];
  }

  override merge([{ data }]: Vector[], { ids, count, room }: Grouped): void {
    const cells = this.cells.at(room);
    for (let row = 0; row < count; row++) this.mergeCells(cells, this.machine.words[(ids >>> 2) + row], data, row);
  }

  private mergeCells(cells: number, group: number, others: number, other: number): void {
    const {
      width,
      machine: { floats },
    } = this;
    (this.arePairs ? mergePairs : mergeValues)(floats, cells / 8 + group * width, floats, others / 8 + other * width);
  }
}

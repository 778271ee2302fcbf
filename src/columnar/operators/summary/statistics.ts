import { quantileOf } from '../../../engine/aggregates/quantile.js';
import { Variance } from '../../../engine/aggregates/variance.js';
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

/** The cells of a variance or a covariance, for each range in turn. The state that rows use merges and finishes them. */
export class Spread extends Tally {
  override readonly rounds = true;
  private cells: GroupCells;
  /** Those of the ranges before this one. */
  private totals: GroupCells | null = null;

  constructor(
    machine: Machine,
    private readonly State: typeof Variance,
  ) {
    super(machine);
    this.cells = this.newCells();
  }

  add(vector: Vector, rows: Grouped, second = vector): void {
    const { machine } = this;
    const { count } = vector;
    const [cells, arePairs] = [this.cells.at(rows.room), this.State !== Variance];
    if (!arePairs && vector.form.kind === 'bigint' && exactFloats(machine, vector) === null) {
      const state = this.stateAt(cells);
      forEachValue(machine, vector, rows, (group, value) => state.update(group, value, 0));
      return;
    }
    const [xs, ys] = [nearestFloats(machine, vector), nearestFloats(machine, second)];
    const ids = idsWhere(machine, rows.ids, both(machine, xs.valid, ys.valid, count), count);
    machine.steps.addMoments(cells, ids, count, xs.data, arePairs ? ys.data : 0);
  }

  override endRange({ ids, count, room }: Touched): void {
    if (this.totals === null) {
      [this.totals, this.cells] = [this.cells, this.newCells()];
      return;
    }
    const [totals, state] = [this.totals.at(room), this.cells.at(room)].map(this.stateAt, this);
    for (let i = 0; i < count; i++) {
      const group = ids === ALL ? i : this.machine.words[(ids >>> 2) + i];
      if (group < 0) continue;
      totals.merge(group, state, group);
      state.clear(group);
    }
  }

  result(groups: number, name?: string): Vector {
    const state = this.stateAt((this.totals ?? this.cells).at(groups));
    return tabulated(this.machine, 'number', groups, (id) => state.finish(id, name));
  }

  override parts(groups: number): Vector[] {
    return [new Vector(FLOATS, groups * new this.State('variance').width, this.cells.at(groups))];
  }

  override merge(parts: Vector[], { ids, count, room }: Grouped): void {
    const [state, other] = [this.cells.at(room), parts.shift()!.data].map(this.stateAt, this);
    for (let row = 0; row < count; row++) state.merge(this.machine.words[(ids >>> 2) + row], other, row);
  }

  private newCells(): GroupCells {
    return new GroupCells(this.machine, new this.State('variance').width * 8);
  }

  /** It holds until the machine gives out more memory. */
  private stateAt(address: number): Variance {
    return Object.assign(new this.State('variance'), { cells: this.machine.floats.subarray(address >>> 3) });
  }
}

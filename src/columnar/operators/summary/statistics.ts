import { quantileOf } from '../../../engine/aggregates/quantile.js';
import { updateAll, Variance } from '../../../engine/aggregates/variance.js';
import { exactFloats, nearestFloats } from '../../machine/convert.js';
import type { Machine } from '../../machine/machine.js';
import { ALL } from '../../machine/protocol.js';
import { both, idsWhere, intVector, Vector } from '../../machine/vector.js';
import { type Exact, toNumber } from '../../storage/exact.js';
import { FLOATS } from '../../storage/form.js';
import { type RowsById, sortedById } from '../join/inner-side.js';
import { ValueTally } from './counts.js';
import { forEachValue, type Grouped, Tally, type Touched, tabulated } from './tally.js';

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

/** The state that rows use for a variance or a covariance, for each range in turn. */
export class Spread extends Tally {
  override readonly rounds = true;
  private state: Variance;
  private totals: Variance | null = null;

  constructor(
    machine: Machine,
    private readonly State: typeof Variance,
  ) {
    super(machine);
    this.state = new State('variance');
  }

  add(vector: Vector, rows: Grouped, second = vector): void {
    const { machine, state } = this;
    const { count } = vector;
    state.start(rows.room);
    if (this.State === Variance && exactFloats(machine, vector) === null) {
      forEachValue(machine, vector, rows, (group, value) =>
        state.update(group, typeof value === 'object' ? toNumber(value as Exact) : value, 0),
      );
      return;
    }
    const [xs, ys] = [nearestFloats(machine, vector), nearestFloats(machine, second)];
    const ids = idsWhere(machine, rows.ids, both(machine, xs.valid, ys.valid, count), count);
    const { floats } = machine;
    updateAll(state, machine.intsAt(ids, count), floats.subarray(xs.data >>> 3), floats.subarray(ys.data >>> 3));
  }

  override endRange({ ids, count, room }: Touched): void {
    const { state, totals } = this;
    if (totals === null) {
      [this.totals, this.state] = [state, new this.State('variance')];
      return;
    }
    for (const each of [state, totals]) each.start(room);
    for (let i = 0; i < count; i++) {
      const group = ids === ALL ? i : this.machine.words[(ids >>> 2) + i];
      if (group < 0) continue;
      totals.merge(group, state, group);
      state.clear(group);
    }
  }

  result(groups: number, name?: string): Vector {
    const state = this.totals ?? this.state;
    state.start(groups);
    return tabulated(this.machine, 'number', groups, (id) => state.finish(id, name));
  }

  override parts(groups: number): Vector[] {
    const { machine, state } = this;
    state.start(groups);
    const cells = (state.cells as Float64Array).subarray(0, groups * state.width);
    const data = machine.allocate(cells.byteLength, false);
    machine.floats.set(cells, data >>> 3);
    return [new Vector(FLOATS, cells.length, data)];
  }

  override merge(parts: Vector[], { ids, count, room }: Grouped): void {
    const { machine, state } = this;
    const other = new this.State('variance');
    other.cells = machine.floats.subarray(parts.shift()!.data >>> 3);
    state.start(room);
    for (let row = 0; row < count; row++) state.merge(machine.words[(ids >>> 2) + row], other, row);
  }
}

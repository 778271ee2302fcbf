import { addDecimals, type Decimal } from '../../../engine/aggregates/decimal.js';
import { exactLongs, nearestFloats, widened } from '../../machine/convert.js';
import type { Machine } from '../../machine/machine.js';
import { ALL } from '../../machine/protocol.js';
import { load, valuesOf } from '../../machine/transfer.js';
import { blended, idsWhere, Vector } from '../../machine/vector.js';
import { encodeWords } from '../../storage/encode.js';
import { decimalValue, type Exact, toDecimal } from '../../storage/exact.js';
import { FLOATS, integersOf, type Kind } from '../../storage/form.js';
import type { SumQueue } from './sum-queue.js';
import { forEachValue, GroupCells, type Grouped, held, Tally, type Touched, tabulated } from './tally.js';

/** The register of a vector's values, with zeros for its nulls. */
function orZeros(machine: Machine, { form: { width }, count, data, valid }: Vector): number {
  return valid === ALL ? data : blended(machine, width, valid, data, machine.zeros(count * width), count);
}

/** Adds the floats of each range in order, and then the sums of the ranges in order. */
export class FloatSum extends Tally {
  override readonly rounds = true;
  private sums = new GroupCells(this.machine, 8);
  /** Those of the ranges before this one. */
  private totals: GroupCells | null = null;

  constructor(
    machine: Machine,
    private readonly queue: SumQueue,
  ) {
    super(machine);
  }

  add(vector: Vector, { count, room, isOneGroup }: Grouped): void {
    const { machine } = this;
    const values = orZeros(machine, nearestFloats(machine, vector));
    if (isOneGroup) machine.steps.addTotal(this.sums.at(room), count, values);
    else this.queue.floats.push(this.sums.at(room), values);
  }

  override endRange({ ids, count, room }: Touched): void {
    if (this.totals === null) [this.totals, this.sums] = [this.sums, new GroupCells(this.machine, 8)];
    else this.machine.steps.foldSums(this.totals.at(room), this.sums.at(room), ids, count);
  }

  result(groups: number): Vector {
    return new Vector(FLOATS, groups, (this.totals ?? this.sums).at(groups));
  }
}

/** Adds integers and decimals exactly, in any order. */
export class ExactSum extends Tally {
  /** By scale: sums of ints, in longs, and sums of longs, in twice as many bits. */
  private readonly narrow = new Map<number, GroupCells>();
  private readonly wide = new Map<number, GroupCells>();
  /** The sums of what is too long for those, and of `NaN` and the infinities. */
  private readonly rests = new Map<number, Decimal>();
  private readonly others = new Map<number, number>();

  constructor(
    machine: Machine,
    private readonly queue: SumQueue,
    private readonly kind: Kind,
  ) {
    super(machine);
  }

  add(vector: Vector, rows: Grouped): void {
    const { machine } = this;
    const { form, count, valid } = vector;
    if (form.lane === 'ints' && form.entries === null) {
      const cells = this.cellsOf(this.narrow, form.scale, 8).at(rows.room);
      this.queue.ints.push(cells, orZeros(machine, widened(machine, vector)));
      return;
    }
    const [longs, ids] = [exactLongs(machine, vector), idsWhere(machine, rows.ids, valid, count)];
    if (longs !== null)
      machine.steps.addLongs(this.cellsOf(this.wide, longs.form.scale, 16).at(rows.room), ids, count, longs.data);
    else forEachValue(machine, vector, rows, (group, value) => this.addValue(group, value));
  }

  result(groups: number): Vector {
    const { machine, kind, rests, others } = this;
    const sums = [...this.narrow].map(([scale, cells]) => this.narrowed(cells.at(groups), groups, scale));
    for (const [scale, cells] of this.wide) {
      const address = cells.at(groups);
      sums.push(
        load(
          machine,
          encodeWords(machine.intsAt(address, groups * 4), 4, null, kind === 'bigint' ? kind : 'decimal', scale),
        ),
      );
    }
    if (sums.length === 1 && rests.size + others.size === 0 && sums[0].form.entries === null) {
      return held(
        machine,
        kind === 'number' && sums[0].form.lane !== 'ints'
          ? nearestFloats(machine, sums[0])
          : sums[0].inForm(sums[0].form.ofKind(kind), sums[0].data),
      );
    }
    for (const sum of sums) for (const [group, value] of valuesOf(machine, sum).entries()) this.addValue(group, value);
    return tabulated(machine, kind, groups, (group) => {
      const sum = rests.get(group) ?? [0n, 0];
      return others.get(group) ?? (kind === 'bigint' ? sum[0] : kind === 'number' ? Number(sum[0]) : decimalValue(sum));
    });
  }

  private narrowed(longs: number, groups: number, scale: number): Vector {
    const { machine } = this;
    const [lows, highs] = [machine.take(groups * 4), machine.take(groups * 4)];
    const isLong = machine.steps.splitLongs(lows, highs, longs, groups) === 1;
    return new Vector(
      integersOf(this.kind, isLong ? 'longs' : 'ints', { step: 1, scale }),
      groups,
      isLong ? longs : lows,
    );
  }

  private addValue(group: number, value: unknown): void {
    const decimal = toDecimal(value as Exact);
    if (decimal === null) this.others.set(group, (this.others.get(group) ?? 0) + (value as number));
    else this.rests.set(group, addDecimals(this.rests.get(group) ?? [0n, 0], decimal));
  }

  private cellsOf(all: Map<number, GroupCells>, scale: number, width: number): GroupCells {
    if (!all.has(scale)) all.set(scale, new GroupCells(this.machine, width));
    return all.get(scale)!;
  }
}

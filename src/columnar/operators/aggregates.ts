import { type Aggregate, fillTo } from '../../engine/aggregates/aggregate.js';
import { addDecimals, type Decimal } from '../../engine/aggregates/decimal.js';
import { Best } from '../../engine/aggregates/picks.js';
import type { Ordering } from '../../engine/sort/level.js';
import { beyond64Bits, toFloats } from '../expressions/calculate.js';
import type { Scope } from '../expressions/scope.js';
import { StoredColumn } from '../machine/load.js';
import type { AggregateStep } from '../machine/steps.js';
import { exactFloats, type Kind, rowsOf, type Vector, valuesOf } from '../machine/vector.js';
import type { Term } from '../plan/plan.js';
import { textOf } from '../plan/text.js';
import { ArrayChunk, type Chunk, Validity } from '../storage/chunk.js';
import { ChunkedColumn } from '../storage/column.js';
import { ColumnBuilder } from '../storage/column-builder.js';
import { DecimalChunk, decimalValue } from '../storage/decimal-chunk.js';
import { NumberChunk } from '../storage/number-chunk.js';
import { orderValues, toDecimal, toNumber, toUserValues } from '../storage/values.js';
import { type Cells, feed } from './summary/cells.js';

// The aggregates of tables. Each gives the usual lanes to cells, and any other block to the states that rows use.

/** A block of rows, in groups. */
export interface Grouped {
  readonly scope: Scope;
  readonly ids: number;
  /** The groups `known … groups - 1` are new, and a register lists the first row of each. */
  readonly known: number;
  readonly groups: number;
  readonly firstRows: number;
}

/** Keeps states as long as there are groups. */
export interface Groups {
  readonly room: number;
  cells(step: AggregateStep): Cells;
  keep<S extends Aggregate>(state: S): S;
  addFloats(sums: Cells, floats: Vector, block: Grouped): void;
  /** The ids of a block, with `ABSENT` where a vector is null. */
  presentIds(block: Grouped, valid: number): number;
}

export function columnOf(kind: Kind, chunk: Chunk): StoredColumn {
  return new StoredColumn(kind, new ChunkedColumn([chunk]));
}

export function valuesColumn(kind: Kind, groups: number, valueOfGroup: (id: number) => unknown): StoredColumn {
  const values = new Array<unknown>(groups);
  for (let id = 0; id < groups; id++) values[id] = valueOfGroup(id) ?? null;
  return columnOf(kind, new ArrayChunk(values));
}

/** A group whose count is 0 has a null. */
export function floatsColumn(kind: Kind, floats: Float64Array, counts: Int32Array): StoredColumn {
  if (!counts.includes(0)) return columnOf(kind, new NumberChunk(floats, null));
  const bits = new Uint8Array((counts.length + 7) >> 3);
  for (let id = 0; id < counts.length; id++) bits[id >> 3] |= Math.min(counts[id], 1) << (id & 7);
  return columnOf(kind, new NumberChunk(floats, new Validity(bits, 0)));
}

/** Shows each value that is not null, with its group. */
function forEachValue({ scope, ids }: Grouped, vector: Vector, visit: (group: number, value: unknown) => void): void {
  const { machine } = scope.registers;
  const groups = machine.intsAt(ids, vector.count).slice();
  const values = valuesOf(machine, vector);
  for (let row = 0; row < values.length; row++) if (values[row] !== null) visit(groups[row], values[row]);
}

/** Takes the vectors of one term. */
export abstract class State {
  kind: Kind;

  constructor(
    protected readonly groups: Groups,
    readonly term: Term,
  ) {
    this.kind = term.kind === 'unknown' ? 'null' : term.kind;
  }

  abstract update(vector: Vector, block: Grouped): void;

  protected addTo(cells: Cells, { data, valid, count }: Vector, block: Grouped): void {
    cells.update(this.groups.presentIds(block, valid), data, count);
  }
}

/** Floats add up in order. Bigints, and the units of decimals, add up exactly. */
export class Total extends State {
  private floats: Cells | undefined;
  private longs: Cells | undefined;
  /** The sums of the decimals that are too long for those. */
  private readonly decimals: (Decimal | undefined)[] = [];
  /** Among decimals: `NaN` and the infinities. */
  private readonly others: number[] = [];

  update(vector: Vector, block: Grouped): void {
    const { registers } = block.scope;
    const { groups, term } = this;
    if (vector.kind === 'null') return;
    if (vector.kind === 'number' && term.scale < 0) {
      this.floats ??= groups.cells('addSums');
      groups.addFloats(this.floats, toFloats(registers, vector), block);
      return;
    }
    const longs = vector.kind !== 'bigint' ? this.unitsOf(vector, block) : vector.lane === 'longs' ? vector : null;
    this.longs ??= groups.cells('addLongs');
    if (longs !== null) this.addTo(this.longs, longs, block);
    else forEachValue(block, vector, (group, value) => this.addDecimal(group, value));
  }

  private unitsOf(vector: Vector, { scope: { registers } }: Grouped): Vector | null {
    const floats = this.term.scale <= 22 ? exactFloats(registers, vector) : null;
    if (floats === null) return null;
    const { data, valid, count } = floats;
    const units = registers.take();
    const fits = registers.machine.steps.toUnits(units, data, valid, count, Number(`1e${this.term.scale}`));
    return fits ? floats.like(count, units, valid) : null;
  }

  private addDecimal(group: number, value: unknown): void {
    const decimal = toDecimal(value);
    fillTo(this.decimals, group + 1, undefined);
    if (decimal === null) this.others[group] = (this.others[group] ?? 0) + (value as number);
    else this.decimals[group] = addDecimals(this.decimals[group] ?? [0n, 0], decimal);
  }

  /** The sums, of any size. */
  private exact(groups: number): Chunk {
    if (this.longs === undefined) return new NumberChunk(this.floats?.floats(groups) ?? new Float64Array(groups), null);
    const scale = Math.max(this.term.scale, 0);
    const sums = new DecimalChunk(this.longs.words(groups), 4, scale, null);
    if (this.decimals.length === 0) return sums;
    const add = (sum: unknown, id: number): unknown =>
      this.others[id] ?? decimalValue(...addDecimals(toDecimal(sum)!, this.decimals[id] ?? [0n, 0]));
    return new ArrayChunk(sums.read('values').map(add));
  }

  sums(groups: number): StoredColumn {
    if (this.kind !== 'bigint') return columnOf('number', this.exact(groups));
    if (this.decimals.length > 0) {
      const sums = this.exact(groups)
        .read('values')
        .map((sum) => BigInt(sum as number));
      const large = sums.find((sum) => BigInt.asIntN(64, sum) !== sum);
      if (large !== undefined) throw beyond64Bits('sum', `the sum of ${textOf(this.term)}`, `${large}n`);
      return columnOf('bigint', new NumberChunk(BigInt64Array.from(sums), null));
    }
    const words = this.longs?.words(groups) ?? new Int32Array(groups * 4);
    const halves = new Int32Array(groups * 2);
    for (let id = 0; id < groups; id++) {
      const sign = words[id * 4 + 1] >> 31;
      if (words[id * 4 + 2] !== sign || words[id * 4 + 3] !== sign) {
        throw beyond64Bits(
          'sum',
          `the sum of ${textOf(this.term)}`,
          `${BigInt(this.exact(groups).at(id, 'values') as number)}n`,
        );
      }
      halves[id * 2] = words[id * 4];
      halves[id * 2 + 1] = words[id * 4 + 1];
    }
    return columnOf('bigint', new NumberChunk(new BigInt64Array(halves.buffer), null));
  }

  averages(counts: Int32Array): StoredColumn {
    const sums = this.exact(counts.length);
    const means =
      sums instanceof NumberChunk
        ? (sums.items as Float64Array)
        : Float64Array.from(sums.read('values'), (sum) => toNumber(sum)!);
    for (let id = 0; id < means.length; id++) means[id] /= counts[id];
    return floatsColumn('number', means, counts);
  }
}

/** `min` or `max`. */
export class Extreme extends State {
  private cells: Cells | undefined;
  private best: Best | undefined;
  /** How many values of each group went to `best`. */
  private readonly offered: number[] = [];

  constructor(
    groups: Groups,
    term: Term,
    private readonly name: 'min' | 'max',
    private readonly ordering: Ordering,
  ) {
    super(groups, term);
  }

  update(vector: Vector, block: Grouped): void {
    const { groups, name, ordering } = this;
    if (vector.kind === 'null') return;
    const floats = ordering.kind === 'default' ? exactFloats(block.scope.registers, vector) : null;
    if (floats !== null) {
      this.cells ??= groups.cells(name === 'min' ? 'addMinima' : 'addMaxima');
      this.addTo(this.cells, floats, block);
      return;
    }
    const seen = (value: unknown): unknown => toUserValues([value], this.kind)[0];
    const compare =
      ordering.kind === 'default' ? orderValues : (a: unknown, b: unknown) => ordering.compare(seen(a), seen(b));
    this.best ??= groups.keep(new Best(name, compare));
    const { best, offered } = this;
    fillTo(offered, block.groups, 0);
    forEachValue(block, vector, (group, value) => {
      offered[group]++;
      best.offer(group, value);
    });
  }

  finish(counts: Int32Array): StoredColumn {
    const { kind, best } = this;
    const floats = this.cells?.floats(counts.length);
    if (floats !== undefined && best === undefined && kind !== 'bigint') return floatsColumn(kind, floats, counts);
    return valuesColumn(kind, counts.length, (id) => {
      if (counts[id] === (this.offered[id] ?? 0)) return best?.finish(id);
      const value = kind === 'bigint' ? BigInt(floats![id]) : floats![id];
      return best === undefined || best.offer(id, value) ? value : best.finish(id);
    });
  }
}

/** `first`, and the keys. */
export class First extends State {
  private readonly builder = new ColumnBuilder();

  update(vector: Vector, { scope: { registers }, known, groups, firstRows }: Grouped): void {
    this.builder.append(registers, rowsOf(registers, vector, firstRows, groups - known), this.groups.room);
  }

  finish(groups: number): StoredColumn {
    const column = this.builder.finish();
    return column.data.length === groups ? column : valuesColumn('null', groups, () => null);
  }
}

export class Last extends State {
  private readonly values: unknown[] = [];
  /** For each group, the last block that had it. */
  private readonly stamps: number[] = [];
  private blocks = 0;

  /** Only the last row of each group in a block is decoded. */
  update(vector: Vector, { scope: { registers }, ids: address, groups }: Grouped): void {
    const { values, stamps } = this;
    const { machine } = registers;
    const stamp = ++this.blocks;
    const places = registers.take();
    const [ids, rows] = [machine.intsAt(address, vector.count), machine.intsAt(places, vector.count)];
    fillTo(values, groups, null);
    fillTo(stamps, groups, 0);
    const seen: number[] = [];
    for (let row = ids.length - 1; row >= 0; row--) {
      if (stamps[ids[row]] === stamp) continue;
      stamps[ids[row]] = stamp;
      rows[seen.push(ids[row]) - 1] = row;
    }
    const lasts = valuesOf(machine, rowsOf(registers, vector, places, seen.length));
    for (let i = 0; i < seen.length; i++) values[seen[i]] = lasts[i];
  }

  finish(groups: number): StoredColumn {
    return valuesColumn(this.kind, groups, (id) => this.values[id]);
  }
}

/** Quantiles and variances. */
export class Statistic<S extends Aggregate> extends State {
  constructor(
    groups: Groups,
    term: Term,
    readonly state: S,
  ) {
    super(groups, term);
    groups.keep(state);
  }

  update(vector: Vector, block: Grouped): void {
    const { registers } = block.scope;
    const floats = exactFloats(registers, vector);
    if (floats !== null)
      feed(registers.machine, this.state, this.groups.presentIds(block, floats.valid), floats.data, floats.count);
    else
      forEachValue(block, vector, (group, value) =>
        this.state.update(group, typeof value === 'object' ? toNumber(value) : value, 0),
      );
  }
}

import type { Ordering } from '../../../engine/sort/level.js';
import { exactFloats } from '../../machine/convert.js';
import type { Machine } from '../../machine/machine.js';
import { valuesOf } from '../../machine/transfer.js';
import { idsWhere, nullVector, rowsOf, Vector } from '../../machine/vector.js';
import { VectorBuffer } from '../../machine/vector-buffer.js';
import { orderValues } from '../../storage/exact.js';
import { FLOATS, type Kind } from '../../storage/form.js';
import { toUserValues } from '../../storage/values.js';
import { forEachValue, GroupCells, type Grouped, held, Tally, tabulated } from './tally.js';

/** `first`, and the keys. */
export class First extends Tally {
  protected readonly buffer: VectorBuffer = new VectorBuffer(this.machine);

  add(vector: Vector, { known, groups, fresh, room }: Grouped): void {
    this.buffer.append(rowsOf(this.machine, vector, fresh, groups - known), room);
  }

  result(groups: number): Vector {
    return this.buffer.vector.count === groups ? this.buffer.vector : nullVector(this.machine, groups);
  }
}

export class Last extends First {
  override add(vector: Vector, rows: Grouped): void {
    super.add(vector, rows);
    this.buffer.put(vector, rows.ids);
  }
}

/** `min` or `max`. Floats go to cells, and any other values to a list. */
export class ExtremeTally extends Tally {
  private readonly cells = new GroupCells(this.machine, 8);
  private readonly seen = new GroupCells(this.machine, 1);
  private readonly others: unknown[] = [];
  private kind: Kind = 'null';

  constructor(
    machine: Machine,
    private readonly name: 'min' | 'max',
    private readonly ordering: Ordering,
  ) {
    super(machine);
  }

  add(vector: Vector, rows: Grouped): void {
    const { machine, ordering } = this;
    const { form, count, valid } = vector;
    if (form.kind === 'null') return;
    this.kind = form.kind;
    const floats = ordering.kind === 'default' ? exactFloats(machine, vector) : null;
    if (floats !== null) {
      const ids = idsWhere(machine, rows.ids, valid, count);
      machine.steps.addExtremes(
        this.cellsFor(rows.room),
        this.seen.at(rows.room),
        ids,
        count,
        floats.data,
        Number(this.name === 'max'),
      );
      return;
    }
    const { others } = this;
    while (others.length < rows.groups) others.push(undefined);
    forEachValue(machine, vector, rows, (group, value) => {
      others[group] = this.better(others[group], value);
    });
  }

  result(groups: number): Vector {
    const { machine, kind, others } = this;
    const floats = new Vector(FLOATS.ofKind(kind), groups, this.cellsFor(groups), this.seen.at(groups));
    if (others.length === 0 && kind !== 'bigint' && kind !== 'boolean') return held(machine, floats);
    const numbers = valuesOf(machine, floats.inForm(FLOATS, floats.data)) as (number | null)[];
    return tabulated(machine, kind, groups, (group) => {
      const number = numbers[group];
      if (number === null) return others[group];
      return this.better(
        others[group],
        kind === 'bigint' ? BigInt(number) : kind === 'boolean' ? number === 1 : number,
      );
    });
  }

  /** The earlier of two that tie. */
  private better(best: unknown, value: unknown): unknown {
    if (best === undefined) return value;
    const { kind, compare } = this.ordering;
    const order =
      kind === 'default'
        ? orderValues(value, best)
        : compare(...(toUserValues([value, best], this.kind) as [unknown, unknown]));
    return (this.name === 'max' ? order > 0 : order < 0) ? value : best;
  }

  private cellsFor(room: number): number {
    const { machine, cells } = this;
    const known = cells.room;
    const first = cells.at(room) >>> 3;
    if (room > known) machine.floats.fill(Number.NaN, first + known, first + room);
    return cells.address;
  }
}

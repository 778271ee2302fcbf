import { Best } from '../../../engine/aggregates/picks.js';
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

/** `min` or `max`. Floats go to cells, and any other values to the state that rows use. */
export class ExtremeTally extends Tally {
  private readonly cells = new GroupCells(this.machine, 8);
  private readonly seen = new GroupCells(this.machine, 1);
  private best: Best | null = null;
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
    const shown = (value: unknown): unknown => toUserValues([value], form.kind)[0];
    this.best ??= new Best(
      this.name,
      ordering.kind === 'default' ? orderValues : (a, b) => ordering.compare(shown(a), shown(b)),
    );
    this.best.start(rows.room);
    forEachValue(machine, vector, rows, (group, value) => this.best!.offer(group, value));
  }

  result(groups: number): Vector {
    const { machine, kind, best } = this;
    const floats = new Vector(FLOATS.ofKind(kind), groups, this.cellsFor(groups), this.seen.at(groups));
    if (best === null && kind !== 'bigint' && kind !== 'boolean') return held(machine, floats);
    const numbers = valuesOf(machine, floats.inForm(FLOATS, floats.data)) as (number | null)[];
    best?.start(groups);
    return tabulated(machine, kind, groups, (group) => {
      const number = numbers[group];
      const value =
        number === null ? null : kind === 'bigint' ? BigInt(number) : kind === 'boolean' ? number === 1 : number;
      return best === null || best.offer(group, value) ? value : best.finish(group);
    });
  }

  private cellsFor(room: number): number {
    const { machine, cells } = this;
    const known = cells.room;
    const first = cells.at(room) >>> 3;
    if (room > known) machine.floats.fill(Number.NaN, first + known, first + room);
    return cells.address;
  }
}

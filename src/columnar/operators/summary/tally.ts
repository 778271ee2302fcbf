import type { Outlook } from '../../keys/buckets.js';
import type { Machine } from '../../machine/machine.js';
import { ALL } from '../../machine/protocol.js';
import { valuesOf, vectorOf } from '../../machine/transfer.js';
import type { Vector } from '../../machine/vector.js';
import { VectorBuffer } from '../../machine/vector-buffer.js';
import type { Kind } from '../../storage/form.js';

/** Some rows, in groups. */
export interface Grouped {
  readonly count: number;
  /** A row that does not count has `ABSENT`. */
  readonly ids: number;
  /** Set if all rows count, and are of the group 0. */
  readonly isOneGroup: boolean;
  /** The groups `known … groups - 1` are new, and a register lists the first row of each. */
  readonly known: number;
  readonly groups: number;
  readonly fresh: number;
  /** How many groups to have room for. */
  readonly room: number;
  readonly outlook: Outlook;
}

/** The groups that a range has had: `count` ids in a register, maybe repeated, or the first `count` if that is `ALL`. */
export interface Touched {
  readonly ids: number;
  readonly count: number;
  readonly room: number;
}

/** The running state of one aggregate for each group. */
export abstract class Tally {
  /** Whether rounding makes its result depend on where ranges end. It then totals each range apart, in `endRange`. */
  readonly rounds: boolean = false;

  constructor(protected readonly machine: Machine) {}

  /** @param second For an aggregate of pairs. */
  abstract add(vector: Vector, rows: Grouped, second?: Vector): void;

  /** A row for each group. No `add` may follow. */
  abstract result(groups: number): Vector;

  endRange(_touched: Touched): void {}

  /** What `merge` takes. For most aggregates that is their result, which is aggregated in its turn. */
  parts(groups: number): Vector[] {
    return [this.result(groups)];
  }

  /** Takes the parts of another tally, whose groups are `rows`. */
  merge([result]: Vector[], rows: Grouped): void {
    this.add(result, rows);
  }
}

/** `ABSENT` has its cell in this much room before that of the group 0. So a row that does not count takes no branch. */
const MARGIN = 64;

/** Some bytes for each group, which start as zeros. */
export class GroupCells {
  address = 0;
  room = 0;

  constructor(
    private readonly machine: Machine,
    private readonly width: number,
  ) {}

  /** The address of the cell of the group 0, once there is room for these groups. */
  at(room: number): number {
    const { machine, address, width } = this;
    if (room <= this.room && address !== 0) return address;
    this.address = machine.allocate(room * width + MARGIN, true) + MARGIN;
    machine.copy(this.address, address, this.room * width);
    this.room = room;
    return this.address;
  }
}

/** Shows each value that is not null, with its group. */
export function forEachValue(
  machine: Machine,
  vector: Vector,
  { ids }: Grouped,
  visit: (group: number, value: unknown) => void,
): void {
  const groups = machine.intsAt(ids, vector.count).slice();
  for (const [row, value] of valuesOf(machine, vector).entries())
    if (value !== null && groups[row] >= 0) visit(groups[row], value);
}

/** A copy with a harmless row before its first, as a `HeldReader` needs. Any bits will do for a plain number. */
export function held(machine: Machine, vector: Vector): Vector {
  if (vector.valid === ALL && vector.form.kind === 'number') return vector;
  const buffer = new VectorBuffer(machine);
  buffer.append(vector, 0);
  return buffer.vector;
}

export function tabulated(machine: Machine, kind: Kind, groups: number, valueOfGroup: (id: number) => unknown): Vector {
  const values = new Array<unknown>(groups);
  for (let id = 0; id < groups; id++) values[id] = valueOfGroup(id) ?? null;
  return held(machine, vectorOf(machine, values, kind));
}

import { describe } from '../../checks/describe.js';
import { settled } from '../../checks/promises.js';
import { defaultPlan } from '../../comparers/equality.js';
import { ColumnTable } from '../keys/column-table.js';
import type { Registers } from '../machine/machine.js';
import { AND, LESS } from '../machine/protocol.js';
import type { Space } from '../machine/space.js';
import {
  combined,
  filled,
  flagVector,
  gathered,
  type Kind,
  nullVector,
  rowsOf,
  Vector,
  valuesOf,
  vectorOf,
} from '../machine/vector.js';
import { kindOfValue } from '../plan/kinds.js';
import { ListEntries } from '../storage/entries.js';
import { instantOf } from '../storage/exact-dates.js';
import { toUserValues } from '../storage/values.js';

/** Numbers the values of vectors that are not null, and keeps an item for each. */
export class DistinctValues {
  protected readonly items: unknown[] = [];
  protected readonly entries = new ListEntries(this.items);
  private readonly table: ColumnTable;

  constructor(space: Space, rows: number) {
    this.table = new ColumnTable(space, { plan: defaultPlan, nullsMatch: false, keys: 0, rows });
  }

  /** The same values, as codes of its own. */
  recode(registers: Registers, vector: Vector): Vector {
    const { kind, count, valid } = vector;
    const { machine } = registers;
    const known = this.items.length;
    const ids = this.table.write(registers, vector, true);
    const total = this.table.count;
    const rows = registers.take();
    machine.steps.newRows(rows, ids, known, total);
    if (total > known) this.keep(toUserValues(valuesOf(machine, rowsOf(registers, vector, rows, total - known)), kind));
    return new Vector(kind, 'codes', count, ids, valid, this.entries);
  }

  protected keep(values: readonly unknown[]): void {
    for (const value of values) this.items.push(value);
  }
}

const IS_TRUE = 1;
const IS_PRESENT = 2;

/** `map`: the items are what a function gives for the values. */
export class Mapping extends DistinctValues {
  private kind: Kind = 'null';
  /** Two bits about each item, in an int32. Those for a null come first. */
  private cells = 0;
  private room = 0;
  private hasNulls = false;

  /** @param name For errors. */
  constructor(
    private readonly space: Space,
    rows: number,
    private readonly name: string,
    private readonly convert: (value: unknown) => unknown,
  ) {
    super(space, rows);
  }

  apply(registers: Registers, vector: Vector): Vector {
    const { machine } = registers;
    let { count, data, valid } = this.recode(registers, vector);
    const { kind } = this;
    if (kind === 'null') return nullVector(machine, count);
    const cells = this.hasNulls || kind === 'boolean' ? gathered(registers, 4, this.cells + 4, data, count) : 0;
    if (this.hasNulls) {
      valid = registers.take();
      const { steps, zeros } = machine;
      steps.compareInts(LESS, valid, zeros, cells, count);
    }
    if (kind === 'boolean')
      return flagVector(count, combined(registers, AND, cells, filled(registers, IS_TRUE, count), count), valid);
    const results = new Vector(kind, 'codes', count, data, valid, this.entries);
    return kind === 'string' || kind === 'other' ? results : vectorOf(registers, valuesOf(machine, results), kind);
  }

  protected override keep(values: readonly unknown[]): void {
    const { items, convert } = this;
    const { machine } = this.space;
    const known = items.length;
    for (const value of values) items.push(this.toItem(settled('The function of map', convert(value))));
    if (items.length + 1 > this.room) {
      this.cells = machine.lengthen(this.cells, this.room * 4, (items.length + 1) * 8);
      this.room = (items.length + 1) * 2;
    }
    const cells = machine.intsAt(this.cells + 4, items.length);
    for (let id = known; id < items.length; id++) {
      cells[id] = items[id] === null ? 0 : IS_PRESENT | (items[id] === true ? IS_TRUE : 0);
    }
  }

  private toItem(result: unknown): unknown {
    const kind = kindOfValue(result);
    if (kind === 'null') this.hasNulls = true;
    else if (this.kind === 'null') this.kind = kind;
    else if (kind !== this.kind) {
      const earlier = this.kind === 'other' ? 'objects' : `${this.kind}s`;
      throw new TypeError(
        `map: ${this.name} must give values of one kind, but gave ${describe(result)} after ${earlier}`,
      );
    }
    return kind === 'date' ? instantOf(result as Date) : (result ?? null);
  }
}

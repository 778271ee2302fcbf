import { defaultPlan } from '../../../comparers/equality.js';
import type { Plan as Equality } from '../../../comparers/plan.js';
import { Keys } from '../../keys/keys.js';
import { VectorIndex } from '../../keys/vector-index.js';
import { widened } from '../../machine/convert.js';
import type { Machine } from '../../machine/machine.js';
import { ALL } from '../../machine/protocol.js';
import {
  flagVector,
  gathered,
  idsWhere,
  intVector,
  presentRows,
  rowsOf,
  trueRows,
  type Vector,
} from '../../machine/vector.js';
import { VectorBuffer } from '../../machine/vector-buffer.js';
import type { Account, Ledger } from './ledger.js';
import { GroupCells, type Grouped, Tally } from './tally.js';

/** Counts rows, or those in which a condition is true. Its parts are counts, which it adds in the same way. */
export class CountTally extends Tally {
  private readonly account: Account;
  private ones = 0;
  private room = 0;

  constructor(machine: Machine, ledger: Ledger) {
    super(machine);
    this.account = ledger.open('ints');
  }

  add(vector: Vector): void {
    const { machine } = this;
    const ints = vector.form.kind === 'boolean' ? flagVector(vector.count, trueRows(machine, vector)) : vector;
    this.account.values = widened(machine, ints).data;
  }

  addRows(count: number): void {
    const { machine } = this;
    if (count > this.room) {
      this.room = Math.max(count, this.room * 2);
      this.ones = machine.allocate(this.room * 4, false);
      machine.steps.sequence(this.ones, 1, 0, this.room);
    }
    this.account.values = this.ones;
  }

  result(groups: number): Vector {
    return intVector(groups, this.account.read(this.machine, groups, 4));
  }
}

/** Keeps some values, each with its group. Those of a fork are taken in as rows of their own. */
export abstract class ValueTally extends Tally {
  protected readonly owners: VectorBuffer = new VectorBuffer(this.machine);
  protected readonly values: VectorBuffer = new VectorBuffer(this.machine);

  override parts(): Vector[] {
    return [this.owners.vector, this.values.vector];
  }

  override merge(parts: Vector[], rows: Grouped): void {
    const { machine } = this;
    const [{ data, count }, values] = parts.splice(0, 2);
    if (count === 0) return;
    const ids = idsWhere(
      machine,
      gathered(machine, 4, rows.ids, data, count),
      presentRows(machine, data, count),
      count,
    );
    this.add(values, { ...rows, ids, count, isOneGroup: false });
  }
}

/** Counts the distinct values of each group: it numbers the pairs of a group and a value, and counts each new one. */
export class DistinctTally extends ValueTally {
  private readonly counts = new GroupCells(this.machine, 4);
  private readonly pairs = new VectorIndex(this.machine, [defaultPlan, defaultPlan], false);
  /** Under a comparer, values are numbered first. */
  private readonly keys: Keys | null;

  /** @param isFork Whether it has to keep the values themselves. */
  constructor(
    machine: Machine,
    comparer: Equality,
    private readonly isFork: boolean,
  ) {
    super(machine);
    this.keys = comparer.kind === 'default' ? null : new Keys(machine, comparer, 'value', 1, false);
  }

  add(vector: Vector, rows: Grouped): void {
    const { machine, pairs, keys } = this;
    const { ids, count, groups, outlook } = rows;
    const known = pairs.count;
    const live = rows.isOneGroup ? ALL : presentRows(machine, ids, count);
    const values =
      keys === null ? vector : intVector(count, 0).like(count, keys.add([vector], live, outlook), vector.valid);
    pairs.add([intVector(count, ids, 0, groups - 1), values], live, outlook);
    const added = pairs.count - known;
    const owners = gathered(machine, 4, ids, pairs.fresh, added);
    machine.steps.addCounts(this.counts.at(rows.room), owners, added);
    if (!this.isFork) return;
    this.owners.append(intVector(added, owners), 0);
    this.values.append(rowsOf(machine, vector, pairs.fresh, added), 0);
  }

  result(groups: number): Vector {
    return intVector(groups, this.counts.at(groups));
  }
}

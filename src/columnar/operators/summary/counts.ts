import type { Plan as Equality } from '../../../comparers/plan.js';
import { flatPlan } from '../../keys/flat-equality.js';
import { Keys } from '../../keys/keys.js';
import { VectorIndex } from '../../keys/vector-index.js';
import type { Machine } from '../../machine/machine.js';
import { ALL } from '../../machine/protocol.js';
import {
  gathered,
  idsWhere,
  intVector,
  presentRows,
  rowsOf,
  rowsWhere,
  trueRows,
  type Vector,
} from '../../machine/vector.js';
import { VectorBuffer } from '../../machine/vector-buffer.js';
import type { SumQueue } from './sum-queue.js';
import { GroupCells, type Grouped, Tally } from './tally.js';

/** Counts rows, or those in which a condition is true. */
export class CountTally extends Tally {
  private readonly cells = new GroupCells(this.machine, 4);

  add(condition: Vector, { ids, count, room, isOneGroup }: Grouped): void {
    const { machine } = this;
    const [flags, cells] = [trueRows(machine, condition), this.cells.at(room)];
    const found = machine.steps.countFlags(flags, count);
    if (isOneGroup) machine.words[cells >>> 2] += found;
    // Rows that were all counted as `ABSENT` would wait for each other.
    else
      machine.steps.addCounts(cells, gathered(machine, 4, ids, rowsWhere(machine, flags, count, found), found), found);
  }

  addRows({ count, room, isOneGroup }: Grouped, queue: SumQueue): void {
    const cells = this.cells.at(room);
    if (isOneGroup) this.machine.words[cells >>> 2] += count;
    else queue.counts = cells;
  }

  result(groups: number): Vector {
    return intVector(groups, this.cells.at(groups));
  }

  override merge([{ data }]: Vector[], { ids, count, room }: Grouped): void {
    const cells = this.cells.at(room);
    const { words } = this.machine;
    for (let row = 0; row < count; row++) words[(cells >>> 2) + words[(ids >>> 2) + row]] += words[(data >>> 2) + row];
  }
}

/** Keeps some values, each with its group. Those of a fork are taken in as rows of their own. */
export abstract class ValueTally extends Tally {
  protected readonly owners: VectorBuffer = new VectorBuffer(this.machine);
  protected readonly values: VectorBuffer = new VectorBuffer(this.machine);

  override parts(): Vector[] {
    return [this.owners.vector, this.values.vector];
  }

  override merge([{ data, count }, values]: Vector[], rows: Grouped): void {
    const { machine } = this;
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
  private readonly pairs: VectorIndex;
  /** Under a comparer, values are numbered first. */
  private readonly keys: Keys | null;

  /** @param isFork Whether it has to keep the values themselves. */
  constructor(
    machine: Machine,
    comparer: Equality,
    private readonly isFork: boolean,
  ) {
    super(machine);
    this.pairs = new VectorIndex(machine, [flatPlan, comparer.kind === 'default' ? comparer : flatPlan], false);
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

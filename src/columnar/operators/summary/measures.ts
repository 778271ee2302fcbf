import type { Plan as Equality } from '../../../comparers/plan.js';
import type { Ordering } from '../../../engine/sort/level.js';
import { beyond64Bits, calculateFloats } from '../../expressions/calculate.js';
import { compare } from '../../expressions/compare.js';
import { ANY, BOOLEAN, checkKind, NUMERIC } from '../../expressions/kinds.js';
import { textOf } from '../../expressions/spelling.js';
import { type Nature, natureOf, type PlannedTerm, type Term, type TermKind } from '../../expressions/term.js';
import type { Machine } from '../../machine/machine.js';
import { ALL } from '../../machine/protocol.js';
import { valuesOf } from '../../machine/transfer.js';
import { flagVector, intVector, negated, type Vector } from '../../machine/vector.js';
import type { Measure, MeasureName } from '../../plan/plan.js';
import { fitsLong } from '../../storage/exact.js';
import type { Kind } from '../../storage/form.js';
import type { ColumnBlock, Workspace } from '../block.js';
import { CountTally, DistinctTally } from './counts.js';
import { ExtremeTally, First, Last } from './picks.js';
import { Quantiles, Spread } from './statistics.js';
import { SumQueue } from './sum-queue.js';
import { ExactSum, FloatSum } from './sums.js';
import { type Grouped, held, type Tally, type Touched } from './tally.js';

/** Checks the operand of an aggregate, and gives the nature of its result. */
export function measuredNature(name: MeasureName, term: Term, kind = term.nature.kind): Nature {
  if (name === 'first' || name === 'last') return term.nature;
  const keepsValues = name === 'min' || name === 'max';
  checkKind(name, term, name === 'count' ? BOOLEAN : keepsValues || name === 'countDistinct' ? ANY : NUMERIC, kind);
  if (keepsValues || (name === 'sum' && kind !== 'null')) return { ...term.nature, isInt32: false };
  const counts = name === 'count' || name === 'countDistinct';
  return natureOf('number', { isWhole: counts || name === 'sum', isInt32: counts });
}

/** One tally and what it takes. It is made when its first value comes, since only that tells the kind of a `map`. */
export interface Entry<T extends Tally = Tally> {
  readonly name: MeasureName | 'nulls';
  readonly term: PlannedTerm | null;
  readonly second: PlannedTerm | null;
  readonly make: (kind: Kind) => T;
  tally: T | null;
}

type Result = (groups: number) => Vector;

/** The aggregates of one summary. They share what they can: a term is summed once, and the rows are counted once. */
export class Measures {
  /** The memory that they spend on each row. */
  rowBytes = 0;
  /** Whether no user's code or error can tell that they were given rows that do not count. */
  isPure = true;
  readonly entries = new Map<string, Entry>();
  private readonly machine: Machine;
  readonly queue: SumQueue;

  constructor(
    private readonly workspace: Workspace,
    private readonly isFork: boolean,
  ) {
    this.machine = workspace.machine;
    this.queue = new SumQueue(this.machine);
  }

  get rounds(): boolean {
    return [...this.entries.values()].some(({ tally }) => tally?.rounds);
  }

  /** Whether they only count rows. */
  get readNothing(): boolean {
    return [...this.entries.values()].every(({ term }) => term === null);
  }

  /** Takes a column of a summary, and gives a way to get it once all rows have been added. */
  include({ slot, inputs: [term, second] }: PlannedTerm): Result {
    const { machine, workspace } = this;
    const { name, q, comparer } = workspace.plan.measures[slot] as Measure & { name: MeasureName };
    const given = workspace.externals[comparer];
    const resultOf = (make: Entry['make'], shared: MeasureName = name): Result => {
      const entry = this.entry(shared, term, make, comparer);
      return (groups) => this.tallyOf(entry).result(groups);
    };
    if (name === 'count') return resultOf(() => new CountTally(machine));
    const operand = term!;
    this.isPure &&= name !== 'last' && (given === undefined || (given as Equality).kind === 'default');
    switch (name) {
      case 'countDistinct':
        return resultOf(() => new DistinctTally(machine, given as Equality, this.isFork));
      case 'sum':
      case 'average': {
        const sums = resultOf((kind) => this.sumFor(operand, kind), 'sum');
        if (name === 'sum') return (groups) => within64Bits(machine, operand, sums(groups));
        const counts = this.valueCounts(operand);
        return (groups) => averages(machine, sums(groups), counts(groups));
      }
      case 'min':
      case 'max':
        return resultOf(() => new ExtremeTally(machine, name, given as Ordering));
      case 'first':
      case 'last':
        return resultOf(() => new (name === 'first' ? First : Last)(machine));
      case 'median':
      case 'quantile': {
        this.rowBytes += 20;
        const entry = this.entry('quantile', term, () => new Quantiles(machine));
        return (groups) => this.tallyOf(entry).result(groups, q);
      }
      default: {
        const make = (): Spread => new Spread(machine, Boolean(second));
        const entry = this.entry('variance', term, make, -1, second);
        return (groups) => this.tallyOf(entry).result(groups, name);
      }
    }
  }

  add(block: ColumnBlock, rows: Grouped): void {
    const { machine } = this;
    for (const entry of this.entries.values()) {
      const { name, term, second } = entry;
      if (term === null) (this.tallyOf(entry) as CountTally).addRows(rows, this.queue);
      else if (name !== 'first' || rows.groups > rows.known) {
        const vector = operandOf(block, name, term);
        const { kind } = vector.form;
        if (name === 'nulls' && vector.valid !== ALL)
          this.tallyOf(entry).add(flagVector(rows.count, negated(machine, vector.valid, rows.count)), rows);
        else if (name !== 'nulls' && (kind !== 'null' || name === 'first' || name === 'last'))
          this.tallyOf(entry, kind).add(vector, rows, second ? operandOf(block, name, second) : vector);
      }
    }
    this.queue.flush(rows);
  }

  endRange(touched: Touched): void {
    for (const { tally } of this.entries.values()) tally?.endRange(touched);
  }

  private entry<T extends Tally>(
    name: Entry['name'],
    term: PlannedTerm | null,
    make: (kind: Kind) => T,
    comparer = -1,
    second: PlannedTerm | null = null,
  ): Entry<T> {
    const key = `${name} ${term?.id} ${comparer} ${second?.id}`;
    if (!this.entries.has(key)) this.entries.set(key, { name, term, second, make, tally: null });
    this.isPure &&= !term?.mayFail && !second?.mayFail;
    return this.entries.get(key) as Entry<T>;
  }

  tallyOf<T extends Tally>(entry: Entry<T>, kind: TermKind = entry.term?.nature.kind ?? 'null'): T {
    entry.tally ??= entry.make(kind as Kind);
    return entry.tally;
  }

  private sumFor({ nature }: PlannedTerm, kind: Kind): Tally {
    if (kind === 'bigint' || kind === 'decimal') return new ExactSum(this.machine, this.queue, kind);
    return nature.isInt32 ? new ExactSum(this.machine, this.queue, 'number') : new FloatSum(this.machine, this.queue);
  }

  /** Of the values that are not null. It counts the nulls, which most columns lack. */
  private valueCounts(term: PlannedTerm): Result {
    const { machine } = this;
    const [rows, nulls] = [
      this.entry('count', null, () => new CountTally(machine)),
      this.entry('nulls', term, () => new CountTally(machine)),
    ];
    return (groups) => {
      const all = this.tallyOf(rows).result(groups);
      return nulls.tally === null ? all : calculateFloats(machine, 'minus', [all, nulls.tally.result(groups)]);
    };
  }
}

function operandOf(block: ColumnBlock, name: Entry['name'], term: PlannedTerm): Vector {
  const vector = block.get(term);
  if (term.nature.kind === 'unknown' && name !== 'nulls') measuredNature(name, term, vector.form.kind);
  return vector;
}

function averages(machine: Machine, sums: Vector, counts: Vector): Vector {
  const { count } = counts;
  const means = calculateFloats(machine, 'dividedBy', [sums, counts]);
  const valid = compare(machine, 'gt', counts, intVector(count, machine.zeros(count * 4))).data;
  return held(machine, machine.steps.countFlags(valid, count) === count ? means : means.like(count, means.data, valid));
}

function within64Bits(machine: Machine, term: Term, sums: Vector): Vector {
  if (sums.form.kind !== 'bigint' || sums.form.entries === null) return sums;
  const large = (valuesOf(machine, sums) as bigint[]).find((sum) => !fitsLong(sum));
  throw beyond64Bits('sum', `the sum of ${textOf(term)}`, `${large}n`);
}

import type { Aggregate } from '../../engine/aggregates/aggregate.js';
import { Quantile } from '../../engine/aggregates/quantile.js';
import { Variance } from '../../engine/aggregates/variance.js';
import { nullRows, trueRows } from '../expressions/logic.js';
import { forComparer } from '../keys/keys.js';
import type { StoredColumn } from '../machine/load.js';
import { ALL_VALID } from '../machine/protocol.js';
import type { AggregateStep } from '../machine/steps.js';
import { idsWhere, type Vector } from '../machine/vector.js';
import { measuredKind } from '../plan/kinds.js';
import type { Leaf, Measure, Term } from '../plan/plan.js';
import type { Run } from '../run/run.js';
import { NumberChunk } from '../storage/number-chunk.js';
import {
  columnOf,
  Extreme,
  First,
  type Grouped,
  type Groups,
  Last,
  type State,
  Statistic,
  Total,
  valuesColumn,
} from './aggregates.js';
import { Cells } from './summary/cells.js';
import { DistinctCounts } from './summary/distinct-counts.js';

/** Gives a value for each group, once all rows have been added. */
type Result = (groups: number) => StoredColumn;

const countsColumn = (counts: Int32Array): StoredColumn => columnOf('number', new NumberChunk(counts, null));

/** The aggregates of one summary. They share what they can: a term is summed once, and the rows are counted once. */
export class Measures implements Groups {
  room = 0;
  private readonly growing: { start(groups: number): void }[] = [];
  private readonly updates: ((block: Grouped) => void)[] = [];
  private readonly shared = new Map<string, unknown>();
  /** For the current block, by the flags that they were made from. */
  private readonly present = new Map<number, number>();
  /** Floats of the current block that wait for others, to be added with them. */
  private waiting: [sums: Cells, values: number] | null = null;

  /** @param isWhole Whether there is no key. */
  constructor(
    private readonly run: Run,
    private readonly rows: number,
    private readonly isWhole: boolean,
  ) {}

  include({ measure, inputs: [term] }: Leaf): Result {
    const { name, q, plan, ordering } = measure!;
    if (term === null) {
      const counts = this.rowCounts();
      return (groups) => countsColumn(counts(groups));
    }
    switch (name) {
      case 'count': {
        const cells = this.cells('addCounts');
        this.watch(name, term, (vector, block) =>
          cells.update(this.presentIds(block, trueRows(block.scope.registers, vector)), 0, vector.count),
        );
        return (groups) => countsColumn(cells.words(groups));
      }
      case 'countDistinct': {
        const distinct = new DistinctCounts(this.run.space, plan!, this.rows);
        this.keep(distinct.counts);
        this.watch(name, term, (vector, { scope: { registers }, ids, groups }) =>
          distinct.update(registers, ids, groups, forComparer(registers, vector, plan!)),
        );
        return (groups) => countsColumn(distinct.counts.words(groups));
      }
      case 'sum':
      case 'average': {
        const total = this.share('sum', term, () => this.drive(name, new Total(this, term)));
        const counts = name === 'average' ? this.valueCounts(term) : null;
        return (groups) => (counts === null ? total.sums(groups) : total.averages(counts(groups)));
      }
      case 'min':
      case 'max': {
        const extreme = this.drive(name, new Extreme(this, term, name, ordering!));
        const counts = this.valueCounts(term);
        return (groups) => extreme.finish(counts(groups));
      }
      case 'first': {
        const first = new First(this, term);
        this.updates.push((block) => block.groups > block.known && first.update(block.scope.get(term), block));
        return (groups) => first.finish(groups);
      }
      case 'last': {
        const last = this.drive(name, new Last(this, term));
        return (groups) => last.finish(groups);
      }
      case 'median':
      case 'quantile': {
        const { state } = this.share('quantile', term, () =>
          this.drive(name, new Statistic(this, term, new Quantile(name, 0))),
        );
        return (groups) => valuesColumn('number', groups, (id) => state.finish(id, q));
      }
      default: {
        const { state } = this.drive(name, new Statistic(this, term, new Variance(name)));
        return (groups) => valuesColumn('number', groups, (id) => state.finish(id));
      }
    }
  }

  /** Makes room for this many groups. */
  start(groups: number): void {
    this.room = Math.max(this.room, groups);
    for (const state of this.growing) state.start(this.room);
  }

  add(block: Grouped): void {
    this.present.clear();
    for (const update of this.updates) update(block);
    this.waiting?.[0].update(block.ids, this.waiting[1], block.scope.count);
    this.waiting = null;
  }

  addFloats(sums: Cells, { data, valid, count }: Vector, block: Grouped): void {
    const { waiting } = this;
    if (valid !== ALL_VALID) sums.update(this.presentIds(block, valid), data, count);
    else if (this.isWhole) sums.update(block.ids, data, count, 'addTotal');
    else {
      waiting?.[0].updateWith(sums, block.ids, waiting[1], data, count);
      this.waiting = waiting === null ? [sums, data] : null;
    }
  }

  cells(step: AggregateStep): Cells {
    return this.keep(new Cells(this.run.space.machine, step));
  }

  keep<S extends Aggregate | Cells>(state: S): S {
    state.start(this.room);
    this.growing.push(state);
    return state;
  }

  presentIds({ scope, ids }: Grouped, flags: number): number {
    if (!this.present.has(flags)) this.present.set(flags, idsWhere(scope.registers, ids, flags, scope.count));
    return this.present.get(flags)!;
  }

  private watch(name: Measure['name'], term: Term, update: (vector: Vector, block: Grouped) => void): void {
    this.updates.push((block) => {
      const vector = block.scope.get(term);
      measuredKind(name, term, vector.kind);
      update(vector, block);
    });
  }

  private drive<S extends State>(name: Measure['name'], state: S): S {
    this.watch(name, state.term, (vector, block) => {
      if (vector.kind !== 'null') state.kind = vector.kind;
      state.update(vector, block);
    });
    return state;
  }

  private share<S>(name: string, term: Term | null, make: () => S): S {
    const key = name + (term && this.run.idOf(term));
    if (!this.shared.has(key)) this.shared.set(key, make());
    return this.shared.get(key) as S;
  }

  private rowCounts(): (groups: number) => Int32Array {
    return this.share('rows', null, () => {
      if (this.isWhole) {
        let rows = 0;
        this.updates.push(({ scope }) => {
          rows += scope.count;
        });
        return () => Int32Array.of(rows);
      }
      const cells = this.cells('addCounts');
      this.updates.push(({ scope, ids }) => cells.update(ids, 0, scope.count));
      return (groups: number) => cells.words(groups);
    });
  }

  /** Of the values that are not null. It counts the nulls, which most columns lack. */
  private valueCounts(term: Term): (groups: number) => Int32Array {
    return this.share('values', term, () => {
      const rows = this.rowCounts();
      let nulls: Cells | undefined;
      this.updates.push((block) => {
        const vector = block.scope.get(term);
        if (vector.valid === ALL_VALID) return;
        nulls ??= this.cells('addCounts');
        nulls.update(this.presentIds(block, nullRows(block.scope.registers, vector)), 0, vector.count);
      });
      return (groups) => {
        const [counts, missing] = [rows(groups), nulls?.words(groups)];
        for (let id = 0; missing !== undefined && id < groups; id++) counts[id] -= missing[id];
        return counts;
      };
    });
  }
}

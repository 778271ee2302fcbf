import type { Plan } from '../../../comparers/plan.js';
import type { Aggregate } from '../../aggregates/aggregate.js';
import { Best } from '../../aggregates/picks.js';
import { Quantile } from '../../aggregates/quantile.js';
import { Count, Sum } from '../../aggregates/sums.js';
import { Variance } from '../../aggregates/variance.js';
import type { ChunkedColumn } from '../column.js';
import { NumberChunk } from '../number-chunk.js';
import type { Space } from '../space.js';
import { DistinctCounts } from './distinct-counts.js';
import { KernelCells, type KernelKind, tabulate } from './kernel-cells.js';
import { NumberBlocks, type State, update } from './number-blocks.js';

/** One aggregate that is asked for. */
export interface ColumnMeasure {
  readonly kind: KernelKind | 'countDistinct' | 'average' | 'quantile' | 'variance' | 'standardDeviation';
  /** What errors call the column. */
  readonly name: string;
  /** For all but `count`. */
  readonly column?: ChunkedColumn;
  /** For `quantile`. */
  readonly q?: number;
  /** For `countDistinct`. */
  readonly plan?: Plan;
}

/** Gives a value for each group, once all rows have been added. */
type Result = (groups: number) => Int32Array | Float64Array;

/** The aggregates of one pass over the rows. They share what they can: a column is read once, and summed once. */
export class Measures {
  private readonly columns = new Map<ChunkedColumn, NumberBlocks>();
  /** By column and kind. */
  private readonly states = new Map<ChunkedColumn | undefined, Record<string, State>>();
  private readonly rowCounts: State[] = [];
  private readonly distincts: DistinctCounts[] = [];
  private readonly all: Pick<State, 'start'>[] = [];

  constructor(
    private readonly operation: string,
    private readonly space: Space,
    private readonly rows: number,
  ) {}

  include(measure: ColumnMeasure): Result {
    const { kind, column, name } = measure;
    if (column !== undefined && kind !== 'countDistinct' && !this.columns.has(column)) {
      this.columns.set(column, new NumberBlocks(this.space.instance, this.operation, name, column));
    }
    switch (kind) {
      case 'count':
        return this.counts(undefined);
      case 'countDistinct': {
        const distinct = new DistinctCounts(
          this.space,
          column!,
          measure.plan!,
          this.inKernel('count') ?? new Count(kind),
        );
        this.distincts.push(distinct);
        this.all.push(distinct.counts);
        return countsOf(distinct.counts);
      }
      case 'sum':
        return this.sums(column!, name);
      case 'average': {
        const sums = this.sums(column!);
        const hasNoNulls = column!.segments.every((part) => part instanceof NumberChunk && part.valid === null);
        const counts = this.counts(hasNoNulls ? undefined : column);
        return (groups) => divided(sums(groups), counts(groups));
      }
      case 'min':
      case 'max':
        return resultOf(this.stateOf(column, kind, () => this.inKernel(kind) ?? new Best(kind)));
      case 'quantile': {
        const state = this.stateOf(column, kind, () => new Quantile(kind, 0, this.rows));
        return (groups) => tabulate(groups, (id) => state.finish(id, measure.q));
      }
      default: {
        const variances = resultOf(this.stateOf(column, 'variance', () => new Variance('variance')));
        return kind === 'variance' ? variances : (groups) => variances(groups).map(Math.sqrt);
      }
    }
  }

  /** Makes room for this many groups. */
  start(groups: number): void {
    for (const state of this.all) state.start(groups);
  }

  /** Takes up to a block of rows from `start` on, whose groups are `ids`. */
  add(ids: Int32Array, start: number): void {
    if (this.rowCounts.length > 0) update(this.rowCounts, this.space.instance, ids);
    for (const column of this.columns.values()) column.add(ids, start);
    for (const distinct of this.distincts) distinct.add(ids, start);
  }

  /** Of the values of a column that are not null, or else of all rows. */
  private counts(column: ChunkedColumn | undefined): Result {
    return countsOf(this.stateOf(column, 'count', () => this.inKernel('count') ?? new Count('count')));
  }

  /** @param checkedName Set if a sum with a bigint in it has to be a safe integer. */
  private sums(column: ChunkedColumn, checkedName?: string): Result {
    const blocks = this.columns.get(column)!;
    // The kernel's sum keeps no rest.
    const state = this.stateOf(column, 'sum', () => (blocks.isPlain && this.inKernel('sum')) || new Sum('sum'));
    if (state instanceof KernelCells) return resultOf(state);
    const totalOf = (id: number): number => {
      if (!blocks.hasBigints(id)) return state.totals[id];
      const total = state.exactTotal(id);
      if (checkedName === undefined || !(Math.abs(total) > Number.MAX_SAFE_INTEGER)) return total;
      const problem = `the sum of group ${id} leaves the safe integers, and would not be exact`;
      throw new RangeError(`${this.operation}: ${problem} (in ${checkedName})`);
    };
    return (groups) => tabulate(groups, totalOf);
  }

  private inKernel(kind: KernelKind): KernelCells | null {
    return this.space.instance && new KernelCells(this.space.instance, kind);
  }

  private stateOf<S extends State>(column: ChunkedColumn | undefined, kind: string, make: () => S): S {
    const states = this.states.get(column) ?? {};
    this.states.set(column, states);
    if (states[kind] === undefined) {
      states[kind] = make();
      this.all.push(states[kind]);
      (column === undefined ? this.rowCounts : this.columns.get(column)!.states).push(states[kind]);
    }
    return states[kind] as S;
  }
}

function resultOf(state: Aggregate | KernelCells): Result {
  return (groups) => (state instanceof KernelCells ? state.finish(groups) : tabulate(groups, (id) => state.finish(id)));
}

function countsOf(state: Count | KernelCells): Result {
  return state instanceof KernelCells ? resultOf(state) : (groups) => new Int32Array(state.counts.slice(0, groups));
}

function divided<A extends Int32Array | Float64Array>(sums: A, counts: A): A {
  for (let id = 0; id < sums.length; id++) sums[id] /= counts[id];
  return sums;
}

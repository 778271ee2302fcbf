import type { Plan } from '../../../comparers/plan.js';
import { Quantile } from '../../../engine/aggregates/quantile.js';
import { Sum } from '../../../engine/aggregates/sums.js';
import { Variance } from '../../../engine/aggregates/variance.js';
import { keyBlocks } from '../../keys/key-table.js';
import type { Space } from '../../machine/space.js';
import type { AggregateStep } from '../../machine/steps.js';
import type { ChunkedColumn } from '../../storage/column.js';
import { NumberChunk } from '../../storage/number-chunk.js';
import { Cells, tabulate } from './cells.js';
import { DistinctCounts } from './distinct-counts.js';
import type { GroupedBlock } from './groups.js';
import { NumberBlocks, type State } from './number-blocks.js';

/** One aggregate that is asked for. */
export interface ColumnMeasure {
  readonly kind:
    | 'count'
    | 'sum'
    | 'min'
    | 'max'
    | 'countDistinct'
    | 'average'
    | 'quantile'
    | 'variance'
    | 'standardDeviation';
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

/** The aggregates of one call of a column function. They share what they can: a column is read once, and summed once. */
export class Measures {
  private readonly columns = new Map<ChunkedColumn, NumberBlocks>();
  /** By column and kind. */
  private readonly states = new Map<ChunkedColumn | undefined, Record<string, State>>();
  private readonly rowCounts: Cells[] = [];
  private readonly distincts: ((block: GroupedBlock) => void)[] = [];
  private readonly all: Pick<State, 'start'>[] = [];

  constructor(
    private readonly operation: string,
    private readonly space: Space,
    private readonly rows: number,
  ) {}

  include(measure: ColumnMeasure): Result {
    const { kind, column, name } = measure;
    if (column !== undefined && kind !== 'countDistinct' && !this.columns.has(column)) {
      this.columns.set(column, new NumberBlocks(this.operation, name, column));
    }
    switch (kind) {
      case 'count':
        return this.counts(undefined);
      case 'countDistinct': {
        const distinct = new DistinctCounts(this.space, measure.plan!, this.rows);
        const blockAt = keyBlocks([column!]);
        this.distincts.push(({ registers, ids, groups, start, count }) =>
          distinct.update(registers, ids, groups, blockAt(start, count)[0]),
        );
        this.all.push(distinct.counts);
        return (groups) => distinct.counts.words(groups);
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
        this.columns.get(column!)!.picks = true;
        return resultOf(this.cellsOf(column, kind === 'min' ? 'addMinima' : 'addMaxima'));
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

  add(block: GroupedBlock): void {
    this.start(block.room);
    for (const cells of this.rowCounts) cells.update(block.ids, 0, block.count);
    for (const column of this.columns.values()) column.add(block);
    for (const add of this.distincts) add(block);
  }

  /** Of the values of a column that are not null, or else of all rows. */
  private counts(column: ChunkedColumn | undefined): Result {
    const cells = this.cellsOf(column, 'addCounts');
    return (groups) => cells.words(groups);
  }

  /** @param checkedName Set if a sum with a bigint in it has to be a safe integer. */
  private sums(column: ChunkedColumn, checkedName?: string): Result {
    const blocks = this.columns.get(column)!;
    // Cells keep no rest.
    if (blocks.isPlain) return resultOf(this.cellsOf(column, 'addSums'));
    const state = this.stateOf(column, 'sum', () => new Sum('sum'));
    const totalOf = (id: number): number => {
      if (!blocks.hasBigints(id)) return state.totals[id];
      const total = state.exactTotal(id);
      if (checkedName === undefined || !(Math.abs(total) > Number.MAX_SAFE_INTEGER)) return total;
      const problem = `the sum of group ${id} leaves the safe integers, and would not be exact`;
      throw new RangeError(`${this.operation}: ${problem} (in ${checkedName})`);
    };
    return (groups) => tabulate(groups, totalOf);
  }

  private cellsOf(column: ChunkedColumn | undefined, step: AggregateStep): Cells {
    return this.stateOf(column, step, () => new Cells(this.space.machine, step));
  }

  private stateOf<S extends State>(column: ChunkedColumn | undefined, kind: string, make: () => S): S {
    const states = this.states.get(column) ?? {};
    this.states.set(column, states);
    if (states[kind] === undefined) {
      states[kind] = make();
      this.all.push(states[kind]);
      if (column === undefined) this.rowCounts.push(states[kind] as Cells);
      else this.columns.get(column)!.states.push(states[kind]);
    }
    return states[kind] as S;
  }
}

function resultOf(state: State): Result {
  return (groups) => (state instanceof Cells ? state.floats(groups) : tabulate(groups, (id) => state.finish(id)));
}

function divided<A extends Int32Array | Float64Array>(sums: A, counts: A): A {
  for (let id = 0; id < sums.length; id++) sums[id] /= counts[id];
  return sums;
}

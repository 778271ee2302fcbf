import type { Plan } from '../../../comparers/plan.js';
import { ABSENT } from '../../kernel/protocol.js';
import type { ChunkedColumn } from '../column.js';
import type { Instance } from '../instances.js';
import { NumberChunk } from '../number-chunk.js';
import type { Space } from '../space.js';
import { DistinctCounts } from './distinct-counts.js';
import { NumberBlocks } from './number-blocks.js';
import { Counts, Maxima, Minima, Samples, type State, Sums, Variances } from './states.js';

/** One aggregate that is asked for. */
export interface Measure {
  readonly kind:
    | 'count'
    | 'countDistinct'
    | 'sum'
    | 'average'
    | 'min'
    | 'max'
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

type StateKind<S> = new (instance: Instance | null, rows: number) => S;

/** Gives a value for each group, once all rows have been added. */
type Result = (groups: number) => Int32Array | Float64Array;

/** The aggregates of one pass over the rows. They share what they can: a column is read once, and summed once. */
export class Summary {
  private rowCounts: Counts | undefined;
  private readonly columns = new Map<ChunkedColumn, NumberBlocks>();
  private readonly distincts: DistinctCounts[] = [];

  constructor(
    private readonly operation: string,
    private readonly space: Space,
    private readonly rows: number,
  ) {}

  include(measure: Measure): Result {
    const stateOf = <S extends State>(Kind: StateKind<S>): S => this.stateOf(measure, Kind);
    switch (measure.kind) {
      case 'count':
        return resultOf(this.countRows());
      case 'countDistinct':
        this.distincts.push(new DistinctCounts(this.space, measure.column!, measure.plan!));
        return resultOf(this.distincts.at(-1)!);
      case 'sum': {
        const sums = stateOf(Sums);
        return (groups) => {
          if (sums.inexact === ABSENT) return sums.result(groups);
          const problem = `the sum of group ${sums.inexact} leaves the safe integers, and would not be exact`;
          throw new RangeError(`${this.operation}: ${problem} (in ${measure.name})`);
        };
      }
      case 'average': {
        const sums = stateOf(Sums);
        const hasNoNulls = measure.column!.segments.every(
          (segment) => segment instanceof NumberChunk && segment.valid === null,
        );
        const counts = hasNoNulls ? this.countRows() : stateOf(Counts);
        return (groups) => divided(sums.result(groups), counts.cells);
      }
      case 'min':
        return resultOf(stateOf(Minima));
      case 'max':
        return resultOf(stateOf(Maxima));
      case 'quantile': {
        const samples = stateOf(Samples);
        return (groups) => samples.result(groups, measure.q!);
      }
      case 'variance':
        return resultOf(stateOf(Variances));
      case 'standardDeviation': {
        const variances = stateOf(Variances);
        return (groups) => variances.result(groups).map(Math.sqrt);
      }
    }
  }

  /** Makes room for this many groups. */
  reserve(groups: number): void {
    this.rowCounts?.reserve(groups);
    for (const { states } of this.columns.values()) for (const state of states.values()) state.reserve(groups);
    for (const distinct of this.distincts) distinct.reserve(groups);
  }

  /** Takes up to a block of rows from `start` on, whose groups are `ids`. */
  add(ids: Int32Array, start: number): void {
    if (this.rowCounts !== undefined) {
      this.space.instance?.sendIds(ids);
      this.rowCounts.add(ids);
    }
    for (const column of this.columns.values()) column.add(ids, start);
    for (const distinct of this.distincts) distinct.add(ids, start);
  }

  private countRows(): Counts {
    this.rowCounts ??= new Counts(this.space.instance);
    return this.rowCounts;
  }

  private stateOf<S extends State>({ column, name }: Measure, Kind: StateKind<S>): S {
    if (!this.columns.has(column!))
      this.columns.set(column!, new NumberBlocks(this.space.instance, this.operation, name, column!));
    const { states } = this.columns.get(column!)!;
    if (!states.has(Kind)) states.set(Kind, new Kind(this.space.instance, this.rows));
    return states.get(Kind) as S;
  }
}

function resultOf(state: { result: Result }): Result {
  return (groups) => state.result(groups);
}

function divided(sums: Float64Array, countCells: Int32Array): Float64Array {
  for (let id = 0; id < sums.length; id++) sums[id] /= countCells[id + 1];
  return sums;
}

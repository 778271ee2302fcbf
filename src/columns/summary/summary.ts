import { natureOf, type PlannedTerm } from '../../columnar/expressions/term.js';
import type { Numbering } from '../../columnar/keys/vector-index.js';
import type { Key, MeasureName } from '../../columnar/plan/plan.js';
import { PlanWriter } from '../../columnar/plan/writer.js';
import { atOnce, execute } from '../../columnar/run/execute.js';
import type { PlanRun } from '../../columnar/run/run.js';
import { StoredColumn } from '../../columnar/storage/column.js';
import { chunkOf } from '../../columnar/storage/encode.js';
import type { Plan as Equality } from '../../comparers/plan.js';
import { type Ordering, orderingOf } from '../../engine/sort/level.js';
import { arraysOf, type Output, positionIn, tableIn, WHOLE_NUMBERS } from '../bare-query.js';
import { columnIn, isOfKind, keyIn } from '../key-columns.js';
import type { Argument } from '../read.js';
import { numberColumnOf } from './number-columns.js';

/** One aggregate that is asked for. */
export interface ColumnMeasure {
  readonly name: Exclude<MeasureName, 'first' | 'last' | 'median' | 'covariance' | 'correlation'>;
  /** For all but `count`. */
  readonly values?: Argument;
  readonly q?: number;
  /** For `countDistinct`. */
  readonly comparer?: Equality;
}

type Arrays = (Int32Array | Float64Array)[];

/** The plan of a summary of whole columns. */
export class BareSummary {
  readonly writer: PlanWriter = new PlanWriter();
  readonly table: number;
  private readonly node: number;
  readonly key: Key;
  private readonly outputs: PlannedTerm[] = [];
  private readonly kinds: Output[] = [];
  /** A column is read once, however many aggregates take it. */
  private readonly columns = new Map<unknown, PlannedTerm>();

  constructor(operation: string, length: number, keyOf: (writer: PlanWriter, table: number) => Key) {
    this.table = tableIn(this.writer, operation, length);
    this.key = keyOf(this.writer, this.table);
    this.node = this.writer.node({ type: 'summary', operator: operation, inputs: [this.table], key: this.key });
  }

  /** Each of these two gives a way to get its result from those of `run`. */
  firstRows(): (arrays: Arrays) => Int32Array {
    const place = this.output('first', positionIn(this.writer, this.table), Int32Array);
    return (arrays) => arrays[place] as Int32Array;
  }

  measure({ name, values, q, comparer }: ColumnMeasure): (arrays: Arrays) => Int32Array | Float64Array {
    const { writer, table } = this;
    let place: number;
    if (values === undefined) place = this.output(name, null, Int32Array);
    else if (name === 'countDistinct') {
      const [term] = keyIn(writer, table, { parts: [values], isList: false }, comparer!, [
        { isUndefinedNull: true },
      ]).terms;
      place = this.output(name, term, Int32Array, 0, comparer);
    } else {
      const picks = name === 'min' || name === 'max';
      const term = this.numbersOf(values, picks);
      place = this.output(name, term, Float64Array, q, picks ? orderingOf(name, undefined, false) : undefined);
      if (name === 'sum' || name === 'average') return this.total(name, values, term, place);
    }
    return (arrays) => arrays[place];
  }

  /** @param numbering Takes the place of an index of the keys. */
  run(numbering?: (run: PlanRun) => Numbering): Arrays {
    const start = (run: PlanRun): void => {
      if (numbering !== undefined) run.numberings[this.node] = numbering(run);
    };
    return atOnce(execute(this.writer.finish(this.outputs), (run) => arraysOf(run, this.kinds), { start }));
  }

  /** A sum with a bigint in it is exact, or an error. In an array, that goes for each group by itself. */
  private total(
    name: 'sum' | 'average',
    values: Argument,
    term: PlannedTerm,
    place: number,
  ): (arrays: Arrays) => Float64Array {
    const { column, operation } = values;
    const isMixed = Array.isArray(column) && column.some((value) => typeof value === 'bigint');
    const added = (items: unknown[], kind: 'decimal' | 'boolean'): PlannedTerm =>
      columnIn(this.writer, this.table, new StoredColumn(kind, [chunkOf(items, kind)]));
    const mixed = isMixed && [
      this.output(
        name,
        added(
          Array.from(column, (value) => (typeof value === 'bigint' || typeof value === 'number' ? value : null)),
          'decimal',
        ),
        Float64Array,
      ),
      this.output(
        'count',
        added(
          Array.from(column, (value) => typeof value === 'bigint'),
          'boolean',
        ),
        Int32Array,
      ),
    ];
    return (arrays) => {
      const results = arrays[place] as Float64Array;
      for (let group = 0; (mixed || term.nature.kind === 'bigint') && group < results.length; group++) {
        if (mixed && arrays[mixed[1]][group] === 0) continue;
        if (mixed) results[group] = arrays[mixed[0]][group];
        if (name === 'average' || !(Math.abs(results[group]) > Number.MAX_SAFE_INTEGER)) continue;
        throw new RangeError(
          `${operation}: the sum of group ${group} leaves the safe integers, and would not be exact (in ${values.name})`,
        );
      }
      return results;
    };
  }

  private numbersOf(values: Argument, picks: boolean): PlannedTerm {
    const key = picks && isOfKind(values, 'date') ? values : values.column;
    if (!this.columns.has(key)) this.columns.set(key, columnIn(this.writer, this.table, numberColumnOf(values, picks)));
    return this.columns.get(key)!;
  }

  private output(
    name: MeasureName,
    term: PlannedTerm | null,
    kind: Output,
    q?: number,
    comparer?: Equality | Ordering,
  ): number {
    const { writer, node } = this;
    this.kinds.push(kind);
    const nature = kind === Int32Array ? WHOLE_NUMBERS : natureOf('number');
    return this.outputs.push(writer.column(node, name, nature, [term], writer.measure({ name, q, comparer }))) - 1;
  }
}

import { checkFunction, wrongType } from '../../checks/arguments.js';
import { describing } from '../../checks/branching/describing.js';
import { placeholder } from '../../checks/branching/trace.js';
import { inSpace } from '../../columnar/machine/space.js';
import { findGroups } from '../../columnar/operators/summary/groups.js';
import { type ColumnMeasure, Measures } from '../../columnar/operators/summary/measures.js';
import type { ChunkedColumn } from '../../columnar/storage/column.js';
import { toPlan } from '../../comparers/equality.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { checkQuantile } from '../../engine/aggregates/quantile.js';
import { checkLength, checkOptions, partsOf, readColumn, readKey } from '../read.js';
import type { Column, KeyColumns } from '../types.js';
import type { GroupOptions } from './group-ids.js';

/**
 * Describes one field of {@link summarizeBy}, which will be an `R` with a value for each group.
 *
 * @example
 * ```ts
 * const rows = (g: ColumnAggregates): ColumnAggregate<Int32Array> => g.count();
 * summarizeBy(['a', 'a'], (g) => ({ n: rows(g) })).n; // => Int32Array.of(2)
 * ```
 */
export interface ColumnAggregate<R> {
  readonly [Symbol.toStringTag]: 'ColumnAggregate';
  /** Never set: it carries the type. */
  readonly result?: R;
}

/**
 * The aggregates that {@link summarizeBy} offers. Each skips nulls. A group with no values has a `sum` and a
 * `countDistinct` of 0, and `NaN` for the others.
 *
 * @example
 * ```ts
 * const delays = [4, null, 8];
 * const fields = (g: ColumnAggregates) => ({ rows: g.count(), mean: g.average(delays) });
 * summarizeBy(['a', 'a', 'a'], fields).mean; // => Float64Array.of(6)
 * ```
 */
export interface ColumnAggregates {
  /** The number of rows. */
  count(): ColumnAggregate<Int32Array>;
  /** The number of different values, of any type that a key may have. */
  countDistinct(column: Column, comparer?: EqualityComparer<never>): ColumnAggregate<Int32Array>;
  sum(column: Column): ColumnAggregate<Float64Array>;
  average(column: Column): ColumnAggregate<Float64Array>;
  /** Here and in `max` and the quantiles, `NaN` is the smallest number. */
  min(column: Column): ColumnAggregate<Float64Array>;
  max(column: Column): ColumnAggregate<Float64Array>;
  median(column: Column): ColumnAggregate<Float64Array>;
  /** For `q` from 0 to 1, interpolated linearly. */
  quantile(q: number, column: Column): ColumnAggregate<Float64Array>;
  /** That of a sample, so `NaN` for one value. */
  variance(column: Column): ColumnAggregate<Float64Array>;
  standardDeviation(column: Column): ColumnAggregate<Float64Array>;
}

/**
 * The result of {@link summarizeBy}: the first row of each group, and a typed array for each of the fields `F`.
 *
 * @example
 * ```ts
 * const summary: ColumnSummary<{ n: ColumnAggregate<Int32Array> }> = summarizeBy([7, 7], (g) => ({ n: g.count() }));
 * summary; // => { firstRows: Int32Array.of(0), n: Int32Array.of(2) }
 * ```
 */
export type ColumnSummary<F> = { readonly firstRows: Int32Array } & {
  readonly [Name in keyof F]: F[Name] extends ColumnAggregate<infer R> ? R : never;
};

const OPERATION = 'summarizeBy';
const ADVICE = 'Give it a field, and compute with the result';

class Description {
  readonly [Symbol.toStringTag] = 'ColumnAggregate';

  constructor(
    readonly measure: Omit<ColumnMeasure, 'name' | 'column'>,
    readonly values?: unknown,
  ) {}

  [Symbol.toPrimitive](): never {
    throw new TypeError(`${OPERATION}: an aggregate has no value yet. ${ADVICE}`);
  }
}

function described(measure: Description['measure'], values?: unknown, ...extra: unknown[]): Description {
  const { kind } = measure;
  if (extra.some((argument) => argument !== undefined)) {
    throw new TypeError(
      `${OPERATION}: ${kind === 'count' ? 'count() counts rows, and takes no argument' : `${kind} takes one column`}`,
    );
  }
  return placeholder(kind, [measure.q], () => new Description(measure, values));
}

function quantile(q: number, ...args: unknown[]): Description {
  checkQuantile(OPERATION, 'the q of quantile(q, column)', q);
  return described({ kind: 'quantile', q }, ...args);
}

const AGGREGATES: ColumnAggregates = {
  count: (...args) => described({ kind: 'count' }, undefined, ...args),
  countDistinct: (column, comparer) => described({ kind: 'countDistinct', plan: toPlan(OPERATION, comparer) }, column),
  sum: (...args) => described({ kind: 'sum' }, ...args),
  average: (...args) => described({ kind: 'average' }, ...args),
  min: (...args) => described({ kind: 'min' }, ...args),
  max: (...args) => described({ kind: 'max' }, ...args),
  median: (...args) => quantile(0.5, ...args),
  quantile,
  variance: (...args) => described({ kind: 'variance' }, ...args),
  standardDeviation: (...args) => described({ kind: 'standardDeviation' }, ...args),
};

/**
 * Groups rows by a key of one column or several, and aggregates other columns, in one pass. Groups come in order of
 * first appearance, and null keys form one too. `fields` only describes the result, and must be pure.
 *
 * @throws `RangeError` if the columns differ in length, or if a bigint, or a sum of them, is not a safe integer.
 * @example
 * ```ts
 * const cities = ['Oslo', 'Lima', 'Oslo'];
 * const amounts = Float64Array.of(1, 2, 4);
 * const { firstRows, total, n } = summarizeBy(cities, (g) => ({ total: g.sum(amounts), n: g.count() }));
 * gather(cities, firstRows); // => ['Oslo', 'Lima']
 * total; // => Float64Array.of(5, 2)
 * n; // => Int32Array.of(2, 1)
 * ```
 */
export function summarizeBy<F extends Record<keyof F, ColumnAggregate<unknown>> & { firstRows?: never }>(
  keys: KeyColumns,
  fields: (g: ColumnAggregates) => F,
  options: GroupOptions = {},
): ColumnSummary<F> {
  checkFunction(OPERATION, 'fields', fields);
  checkOptions(OPERATION, options, ['comparer']);
  const plan = toPlan(OPERATION, options.comparer);
  const key = readKey(OPERATION, 'keys', keys);
  const [names, measures] = describing({
    callback: fields,
    call: () => fields({ ...AGGREGATES }),
    read: (result) => [Object.keys(result ?? {}), measuresOf(result, key.length)] as const,
    refuse: () =>
      new TypeError(`${OPERATION}: the callback branches on an aggregate, which has no value yet. ${ADVICE}`),
  });
  return inSpace('call', key.length, (space) => {
    const summary = new Measures(OPERATION, space, key.length);
    const results = measures.map((measure) => summary.include(measure));
    const firstRows = findGroups(space, partsOf(key, plan, key.isList), (block) => summary.add(block));
    const columns = names.map((field, i) => [field, results[i](firstRows.length)]);
    return { firstRows, ...Object.fromEntries(columns) };
  });
}

function measuresOf(fields: unknown, rows: number): ColumnMeasure[] {
  if (
    typeof fields !== 'object' ||
    fields === null ||
    Array.isArray(fields) ||
    fields instanceof Description ||
    fields instanceof Promise
  ) {
    throw wrongType(OPERATION, 'the result of fields', 'an object such as ({ n: g.count() })', fields);
  }
  const columns = new Map<unknown, ChunkedColumn>();
  return Object.entries(fields).map(([field, description]) => {
    if (field === 'firstRows') throw new TypeError(`${OPERATION}: the result has firstRows already. Rename the field`);
    if (!(description instanceof Description)) {
      throw wrongType(OPERATION, `the field ${field}`, 'an aggregate such as g.count()', description);
    }
    const { measure, values } = description;
    const name = `the column of ${field}`;
    if (measure.kind === 'count') return { ...measure, name };
    const column = columns.get(values) ?? readColumn(OPERATION, name, values);
    checkLength(OPERATION, name, column.length, 'keys', rows);
    columns.set(values, column);
    return { ...measure, name, column };
  });
}

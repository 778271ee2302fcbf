import { checkFunction, wrongType } from '../../checks/arguments.js';
import { describing } from '../../checks/branching/describing.js';
import { placeholder } from '../../checks/branching/trace.js';
import { toPlan } from '../../comparers/equality.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { checkQuantile } from '../../engine/aggregates/quantile.js';
import { keyIn } from '../key-columns.js';
import { checkColumn, checkKey, checkLength, checkOptions } from '../read.js';
import type { Column, KeyColumns } from '../types.js';
import type { GroupOptions } from './group-ids.js';
import { BareSummary, type ColumnMeasure } from './summary.js';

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
    readonly measure: Omit<ColumnMeasure, 'values'>,
    readonly values?: unknown,
  ) {}

  [Symbol.toPrimitive](): never {
    throw new TypeError(`${OPERATION}: an aggregate has no value yet. ${ADVICE}`);
  }
}

function described(measure: Description['measure'], values?: unknown, ...extra: unknown[]): Description {
  const { name } = measure;
  if (extra.some((argument) => argument !== undefined)) {
    throw new TypeError(
      `${OPERATION}: ${name === 'count' ? 'count() counts rows, and takes no argument' : `${name} takes one column`}`,
    );
  }
  return placeholder(name, [measure.q], () => new Description(measure, values));
}

function quantile(q: number, ...args: unknown[]): Description {
  checkQuantile(OPERATION, 'the q of quantile(q, column)', q);
  return described({ name: 'quantile', q }, ...args);
}

const AGGREGATES: ColumnAggregates = {
  count: (...args) => described({ name: 'count' }, undefined, ...args),
  countDistinct: (column, comparer) =>
    described({ name: 'countDistinct', comparer: toPlan(OPERATION, comparer) }, column),
  sum: (...args) => described({ name: 'sum' }, ...args),
  average: (...args) => described({ name: 'average' }, ...args),
  min: (...args) => described({ name: 'min' }, ...args),
  max: (...args) => described({ name: 'max' }, ...args),
  median: (...args) => quantile(0.5, ...args),
  quantile,
  variance: (...args) => described({ name: 'variance' }, ...args),
  standardDeviation: (...args) => described({ name: 'standardDeviation' }, ...args),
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
  const key = checkKey(OPERATION, 'keys', keys);
  const [names, measures] = describing({
    callback: fields,
    call: () => fields({ ...AGGREGATES }),
    read: (result) => [Object.keys(result ?? {}), measuresOf(result, key.length)] as const,
    refuse: () =>
      new TypeError(`${OPERATION}: the callback branches on an aggregate, which has no value yet. ${ADVICE}`),
  });
  const summary = new BareSummary(OPERATION, key.length, (writer, table) => keyIn(writer, table, key, plan));
  const results = [summary.firstRows(), ...measures.map((measure) => summary.measure(measure))];
  const arrays = summary.run();
  return Object.fromEntries(['firstRows', ...names].map((name, i) => [name, results[i](arrays)])) as ColumnSummary<F>;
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
  return Object.entries(fields).map(([field, description]) => {
    if (field === 'firstRows') throw new TypeError(`${OPERATION}: the result has firstRows already. Rename the field`);
    if (!(description instanceof Description)) {
      throw wrongType(OPERATION, `the field ${field}`, 'an aggregate such as g.count()', description);
    }
    const { measure, values } = description;
    if (measure.name === 'count') return measure;
    const checked = checkColumn(OPERATION, `the column of ${field}`, values);
    checkLength(OPERATION, checked.name, checked.column.length, 'keys', rows);
    return { ...measure, values: checked };
  });
}

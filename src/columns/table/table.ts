import { outOfRange, wrongType } from '../../checks/arguments.js';
import { InvalidOperationError } from '../../checks/errors.js';
import { explain } from '../../columnar/plan/explain.js';
import { planOf } from '../../columnar/plan/planner.js';
import type { WrittenLevel } from '../../columnar/plan/query.js';
import { atOnce } from '../../columnar/run/execute.js';
import type { QueryOptions } from '../../columnar/run/slices.js';
import type { ComparerLike, EqualityComparer } from '../../comparers/types.js';
import type { Column } from '../types.js';
import type { TableAggregates } from './aggregates.js';
import type { Expression } from './expression.js';
import { append, indexBy, memoize } from './kept-rows.js';
import { guardMethods } from './methods.js';
import * as operators from './operators.js';
import { countOf, eachRecord, sliced, toArrays, toRecords } from './results.js';
import { type Columns, noColumn } from './row.js';
import { readSource } from './sources.js';
import { constantTerm } from './terms.js';
import { type AsofOptions, asofJoin, type OverOptions, over } from './timed-operators.js';
import type {
  ArrowTable,
  Cell,
  CellOf,
  ColumnOf,
  Concatenated,
  JoinKey,
  KeyComparer,
  KeyLike,
  Meets,
  Nullable,
  SchemaColumn,
  TableRow,
} from './types.js';
import type { TableWindow } from './windows.js';

type NotFunction<D> = D extends (...args: never[]) => unknown ? never : unknown;
type OrderKey<Row, K> = (row: TableRow<Row>) => Expression<K> | readonly Expression<unknown>[];

/**
 * A query on columns, which {@link table} starts. It has the operators of `from`, but a callback sees no row: it runs
 * at the call and builds an {@link Expression}, so it must be pure. It is immutable and lazy, and its rows are flat records.
 *
 * @example
 * ```ts
 * const late = (flights: Table<{ delay: number }>): number => flights.where((f) => f.delay.gt(15)).count();
 * late(table([{ delay: 4 }, { delay: 40 }])); // => 1
 * ```
 */
export class Table<Row> implements Iterable<Row> {
  readonly #columns: Columns;

  /** @internal */
  constructor(columns: Columns) {
    this.#columns = columns;
  }

  /** @internal */
  static columnsOf(operator: string, argument: string, value: unknown): Columns {
    if (value instanceof Table) return value.#columns;
    throw wrongType(operator, argument, 'a table (wrap rows in table())', value);
  }

  /** The name and the kind of each column. It runs nothing. */
  get schema(): SchemaColumn[] {
    return [...this.#columns.terms].map(
      ([
        name,
        {
          nature: { kind },
        },
      ]) => ({ name, kind: kind === 'binary' ? 'other' : kind }),
    );
  }

  /** The rows in which a condition is true, and so neither false nor null. */
  where(predicate: (row: TableRow<Row>) => Expression<boolean | null>): Table<Row> {
    return new Table(operators.where(this.#columns, predicate));
  }

  /** Other columns for the same rows. Spread the row to keep its own: `(r) => ({ ...r, total: … })`. */
  select<R>(selector: (row: TableRow<Row>) => TableRow<R>): Table<R> {
    return new Table(operators.select(this.#columns, selector));
  }

  /**
   * A row for each pair whose keys are equal, in the order of this table and then of `inner`. A key is an expression, or
   * an array or a record of them, and one with a null part matches nothing. The rows of `inner` that may match are hashed.
   */
  join<Inner, const K extends JoinKey, const N extends KeyLike<K>, R>(
    inner: Table<Inner>,
    outerKey: (outer: TableRow<Row>) => K,
    innerKey: (inner: TableRow<Inner>) => N,
    result: (outer: TableRow<Row>, inner: TableRow<Inner>) => TableRow<R>,
    comparer?: KeyComparer<K>,
  ): Table<R> {
    return this.#join('inner', inner, outerKey, innerKey, result, comparer);
  }

  /** As `join`, and also each row of this table that has no match, with nulls for the columns of `inner`. */
  leftJoin<Inner, const K extends JoinKey, const N extends KeyLike<K>, R>(
    inner: Table<Inner>,
    outerKey: (outer: TableRow<Row>) => K,
    innerKey: (inner: TableRow<Inner>) => N,
    result: (outer: TableRow<Row>, inner: TableRow<Nullable<Inner>>) => TableRow<R>,
    comparer?: KeyComparer<K>,
  ): Table<R> {
    return this.#join('left', inner, outerKey, innerKey, result, comparer);
  }

  /** As `leftJoin` with the sides swapped: every row of `inner`, in its order. This table is the one that is hashed. */
  rightJoin<Inner, const K extends JoinKey, const N extends KeyLike<K>, R>(
    inner: Table<Inner>,
    outerKey: (outer: TableRow<Row>) => K,
    innerKey: (inner: TableRow<Inner>) => N,
    result: (outer: TableRow<Nullable<Row>>, inner: TableRow<Inner>) => TableRow<R>,
    comparer?: KeyComparer<K>,
  ): Table<R> {
    return this.#join('right', inner, outerKey, innerKey, result, comparer);
  }

  /** As `leftJoin`, and then each row of `inner` that has no match. */
  fullJoin<Inner, const K extends JoinKey, const N extends KeyLike<K>, R>(
    inner: Table<Inner>,
    outerKey: (outer: TableRow<Row>) => K,
    innerKey: (inner: TableRow<Inner>) => N,
    result: (outer: TableRow<Nullable<Row>>, inner: TableRow<Nullable<Inner>>) => TableRow<R>,
    comparer?: KeyComparer<K>,
  ): Table<R> {
    return this.#join('full', inner, outerKey, innerKey, result, comparer);
  }

  /** The rows that have a match in `inner`, each once. */
  semiJoin<Inner, const K extends JoinKey, const N extends KeyLike<K>>(
    inner: Table<Inner>,
    outerKey: (outer: TableRow<Row>) => K,
    innerKey: (inner: TableRow<Inner>) => N,
    comparer?: KeyComparer<K>,
  ): Table<Row> {
    return this.#join('semi', inner, outerKey, innerKey, undefined, comparer);
  }

  /** The rows that have no match in `inner`. A key with a null part has none. */
  antiJoin<Inner, const K extends JoinKey, const N extends KeyLike<K>>(
    inner: Table<Inner>,
    outerKey: (outer: TableRow<Row>) => K,
    innerKey: (inner: TableRow<Inner>) => N,
    comparer?: KeyComparer<K>,
  ): Table<Row> {
    return this.#join('anti', inner, outerKey, innerKey, undefined, comparer);
  }

  /**
   * Each row of this table, once and in order, with the row of `inner` of equal key that is nearest in time, or with nulls.
   * Times are all numbers, all bigints or all dates. Neither side has to be sorted.
   */
  asofJoin<Inner, Time extends number | bigint | Date | null, const K extends JoinKey, const N extends KeyLike<K>, R>(
    inner: Table<Inner>,
    options: AsofOptions<Row, Inner, Time, K, N>,
    result: (outer: TableRow<Row>, inner: TableRow<Nullable<Inner>>) => TableRow<R>,
  ): Table<R> {
    return new Table(asofJoin([this.#columns, Table.columnsOf('asofJoin', 'inner', inner)], options, result));
  }

  #join<R>(
    kind: Parameters<typeof operators.join>[0],
    inner: unknown,
    outerKey: unknown,
    innerKey: unknown,
    result: unknown,
    comparer: unknown,
  ): Table<R> {
    const other = Table.columnsOf(kind === 'inner' ? 'join' : `${kind}Join`, 'inner', inner);
    return new Table(operators.join(kind, [this.#columns, other], [outerKey, innerKey], result, comparer));
  }

  /**
   * A row for each key, in order of first appearance, with the fields that `fields` describes. An expression as the key
   * gives the column `key`, and a record a column for each of its fields. Nulls equal each other.
   */
  summarizeBy<K extends Expression<unknown> | { readonly [name: string]: Expression<unknown> }, F>(
    key: (row: TableRow<Row>) => K,
    fields: (g: TableAggregates<Row>) => TableRow<F>,
    comparer?: KeyComparer<K>,
  ): Table<{ [Name in keyof (KeyColumns<K> & F)]: (KeyColumns<K> & F)[Name] }> {
    return new Table(operators.summarizeBy(this.#columns, key, fields, comparer));
  }

  /**
   * The same rows in the same order, with further columns that are computed over each row's partition: ranks, earlier and
   * later rows, and aggregates. A `where` on a rank, as for the top three of each group, spares sorting the other rows.
   */
  over<K extends JoinKey, O, F>(
    options: OverOptions<Row, K, O>,
    fields: (w: TableWindow<Row>) => TableRow<F>,
  ): Table<{ [Name in keyof (Row & F)]: (Row & F)[Name] }> {
    return new Table(over(this.#columns, options, fields));
  }

  /** The first of each set of equal rows. Nulls equal each other. */
  distinct(comparer?: EqualityComparer<Row>): Table<Row> {
    return new Table(operators.distinct(this.#columns, comparer));
  }

  /** Sorts by a key, with nulls first and then `NaN`. The sort is stable. Under `take` it keeps only the top rows. */
  orderBy<K>(key: OrderKey<Row, K>, comparer?: ComparerLike<K>): OrderedTable<Row> {
    return ordered('orderBy', this.#columns, [], key, comparer);
  }

  /** Sorts by a key, largest first. Ties keep their order. */
  orderByDescending<K>(key: OrderKey<Row, K>, comparer?: ComparerLike<K>): OrderedTable<Row> {
    return ordered('orderByDescending', this.#columns, [], key, comparer);
  }

  /** The rows after the first `count`. */
  skip(count: number): Table<Row> {
    return new Table(operators.slice('skip', this.#columns, toCount('skip', count), Infinity));
  }

  /** The first `count` rows. */
  take(count: number): Table<Row>;
  /** The rows from `start` up to `end`, neither of which may be negative. */
  take(start: number, end: number): Table<Row>;
  take(first: number, end?: number): Table<Row> {
    if (end === undefined) return new Table(operators.slice('take', this.#columns, 0, toCount('take', first)));
    if (first < 0 || end < 0) throw outOfRange('take', 'a position in a table', 'zero or more', Math.min(first, end));
    return new Table(operators.slice('take', this.#columns, toCount('take', first), toCount('take', end)));
  }

  /**
   * These rows, and then those of `other`. To append a batch to stored rows costs what the batch costs. For its further
   * columns to show in the type, select them here as nulls.
   */
  concat(other: Table<Row>): Table<Row>;
  /** These rows, and then those of a table whose columns differ. A column that one side lacks is null there. */
  concat<Other>(other: Table<Other> & NoInfer<Meets<Other, Row>>): Table<Concatenated<Row, Other>>;
  concat(other: unknown): unknown {
    return new Table(append(this.#columns, Table.columnsOf('concat', 'other', other)));
  }

  /** Keeps its rows when it first runs, so that later queries start from them. */
  memoize(): Table<Row> {
    return new Table(memoize(this.#columns));
  }

  /**
   * Like `memoize`, and it also keeps an index. A join whose inner side is this table, on this key and comparer, then costs what
   * its outer rows cost, and so does a `where` with `eq` or `isIn` on the key. `concat` keeps the indexes.
   */
  indexBy<const K extends JoinKey>(key: (row: TableRow<Row>) => K, comparer?: KeyComparer<K>): Table<Row> {
    return new Table(indexBy(this.#columns, key, comparer));
  }

  /** Runs the query, and gives one record for all its rows. */
  summarize<F>(fields: (g: TableAggregates<Row, null>) => TableRow<F>): F {
    return atOnce(toRecords(operators.summarize(this.#columns, fields)))[0] as F;
  }

  /** Runs the query, and gives the number of its rows, or of those in which a condition is true. */
  count(predicate?: (row: TableRow<Row>) => Expression<boolean | null>): number {
    return atOnce(countOf((predicate === undefined ? this : this.where(predicate)).#columns));
  }

  /** Runs the query up to its first row, or the first in which a condition is true. Without one it throws `InvalidOperationError`. */
  first(predicate?: (row: TableRow<Row>) => Expression<boolean | null>): Row {
    const [row] = (predicate === undefined ? this : this.where(predicate)).take(1).toArray();
    if (row !== undefined) return row;
    throw new InvalidOperationError(`first: ${predicate === undefined ? 'the table has no rows' : 'no row matches'}`);
  }

  /** Like `first`, but gives a default if there is none. That is `undefined` unless one is passed. */
  firstOrDefault<D = undefined>(
    predicate?: (row: TableRow<Row>) => Expression<boolean | null>,
    defaultValue?: D,
  ): Row | D;
  /** The first row, or `defaultValue`. */
  firstOrDefault<D>(defaultValue: D & NotFunction<D>): Row | D;
  firstOrDefault(first?: unknown, second?: unknown): unknown {
    const hasPredicate = typeof first === 'function' || second !== undefined;
    const rows = hasPredicate && first !== undefined ? new Table(operators.where(this.#columns, first)) : this;
    return rows.take(1).toArray()[0] ?? (hasPredicate ? second : first);
  }

  /** Runs the query, and gives a record for each row. */
  toArray(): Row[] {
    return atOnce(toRecords(this.#columns)) as Row[];
  }

  /** Runs the query, and gives a new array for each column: a typed one for numbers or bigints without nulls. */
  toColumns(): { [Name in keyof Row]: ColumnOf<Row[Name]> } {
    return atOnce(toArrays(this.#columns)) as { [Name in keyof Row]: ColumnOf<Row[Name]> };
  }

  /** `toArray`, in slices of time between which the event loop turns. */
  async toArrayAsync(options?: QueryOptions): Promise<Row[]> {
    return sliced('toArrayAsync', toRecords(this.#columns), options) as Promise<Row[]>;
  }

  /** `toColumns`, in slices of time between which the event loop turns. */
  async toColumnsAsync(options?: QueryOptions): Promise<{ [Name in keyof Row]: ColumnOf<Row[Name]> }> {
    return sliced('toColumnsAsync', toArrays(this.#columns), options) as never;
  }

  /** `count`, in slices of time between which the event loop turns. */
  countAsync(options?: QueryOptions): Promise<number>;
  /** The same for the rows in which a condition is true. */
  countAsync(
    predicate: ((row: TableRow<Row>) => Expression<boolean | null>) | undefined,
    options?: QueryOptions,
  ): Promise<number>;
  async countAsync(first?: unknown, second?: unknown): Promise<number> {
    const [predicate, options] =
      typeof first === 'function' || second !== undefined ? [first, second] : [undefined, first];
    const rows = predicate === undefined ? this.#columns : operators.where(this.#columns, predicate);
    return sliced('countAsync', countOf(rows), options);
  }

  /** `summarize`, in slices of time between which the event loop turns. */
  async summarizeAsync<F>(fields: (g: TableAggregates<Row, null>) => TableRow<F>, options?: QueryOptions): Promise<F> {
    return (await sliced('summarizeAsync', toRecords(operators.summarize(this.#columns, fields)), options))[0] as F;
  }

  /** Runs the whole query at the first step, and then makes its records as they are read. */
  [Symbol.iterator](): IterableIterator<Row> {
    return eachRecord(this.#columns) as IterableIterator<Row>;
  }

  /** The plan as text, with the last step first. It runs nothing. */
  explain(): string {
    const { relation, terms } = this.#columns;
    return explain(planOf(relation, [...terms.values()]), [...terms.keys()]);
  }

  /** @internal */
  toJSON(): never {
    throw new InvalidOperationError('toJSON: a table has no JSON form; call toArray() first');
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const columns = [...this.#columns.terms].map(([name, { nature }]) => ` ${name}: ${nature.kind}`);
    return `Table {${columns.join(',')} }`;
  }
}

guardMethods(Table.prototype, false);

/** The columns that a key gives a summary. */
type KeyColumns<K> =
  K extends Expression<infer V>
    ? { key: V }
    : { -readonly [Name in keyof K]: K[Name] extends Expression<infer V> ? V : never };

/**
 * A sorted table, whose ties further keys can order.
 *
 * @example
 * ```ts
 * const byTeam: OrderedTable<{ team: string; score: number }> = table({ team: ['b', 'a', 'a'], score: [1, 2, 3] }).orderBy((r) => r.team);
 * byTeam.thenByDescending((r) => r.score).toColumns().score; // => Float64Array.of(3, 2, 1)
 * ```
 */
export class OrderedTable<Row> extends Table<Row> {
  readonly #unsorted: Columns;
  readonly #levels: readonly WrittenLevel[];

  /** @internal */
  constructor(unsorted: Columns, levels: readonly WrittenLevel[]) {
    super(operators.order(unsorted, levels));
    this.#unsorted = unsorted;
    this.#levels = levels;
  }

  /** Orders the ties by a further key. */
  thenBy<K>(key: OrderKey<Row, K>, comparer?: ComparerLike<K>): OrderedTable<Row> {
    return ordered('thenBy', this.#unsorted, this.#levels, key, comparer);
  }

  /** The same, largest first. */
  thenByDescending<K>(key: OrderKey<Row, K>, comparer?: ComparerLike<K>): OrderedTable<Row> {
    return ordered('thenByDescending', this.#unsorted, this.#levels, key, comparer);
  }
}

guardMethods(OrderedTable.prototype, false);

function ordered<Row>(
  operator: string,
  input: Columns,
  levels: readonly WrittenLevel[],
  key: unknown,
  comparer: unknown,
): OrderedTable<Row> {
  return new OrderedTable(input, [...levels, ...operators.levelsOf(operator, input, key, comparer)]);
}

/** As for rows, a count below zero is zero. */
function toCount(operator: string, count: number): number {
  if (typeof count !== 'number') throw wrongType(operator, 'count', 'a number', count);
  if (Math.trunc(count) !== count) throw outOfRange(operator, 'count', 'an integer', count);
  return Math.max(count, 0);
}

/**
 * Makes a table of an Arrow table, whose buffers are read in place. Its types are not known to the
 * compiler, so say what they are: `table<Flight>(arrowTable)`.
 */
export function table<Row = Record<string, unknown>>(
  source: ArrowTable,
  names?: readonly (keyof NoInfer<Row> & string)[],
): Table<Row>;
/**
 * Copies records into columns, for any number of fast queries. The columns are the fields of all the records, or else
 * `names`. A missing field or `undefined` is `null`.
 *
 * @example
 * ```ts
 * const flights = table([{ origin: 'OSL', delay: 40 }, { origin: 'LIM', delay: 4 }, { origin: 'OSL', delay: 20 }]);
 * flights
 *   .where((f) => f.delay.gt(15))
 *   .summarizeBy((f) => f.origin, (g) => ({ mean: g.average((f) => f.delay) }))
 *   .toArray(); // => [{ key: 'OSL', mean: 30 }]
 * ```
 */
export function table<Row extends object, Name extends keyof Row = keyof Row>(
  source: Iterable<Row>,
  names?: readonly (Name & string)[],
): Table<{ -readonly [Field in keyof Pick<Row, Name>]-?: Cell<Row[Field]> }>;
/** Makes a table of columns of one length. Arrays are copied; typed arrays and Arrow vectors are read in place. */
export function table<
  Source extends { readonly [Field in keyof Source]: Column },
  Name extends keyof Source = keyof Source,
>(
  source: Source,
  names?: readonly (Name & string)[],
): Table<{ -readonly [Field in keyof Pick<Source, Name>]: CellOf<Source[Field]> }>;
/** Makes a table of a list or a reader of Arrow batches. Say what their types are: `table<Flight>(reader)`. */
export function table<Row>(source: Iterable<ArrowTable>, names?: readonly (keyof NoInfer<Row> & string)[]): Table<Row>;
export function table(source: unknown, names?: readonly string[]): Table<unknown> {
  if (names !== undefined && !(Array.isArray(names) && names.every((name) => typeof name === 'string'))) {
    throw wrongType('table', 'names', 'an array of strings', names);
  }
  if (!(source instanceof Table)) return new Table(readSource(source, names));
  if (names === undefined) return source;
  const { relation, terms, isOpen } = Table.columnsOf('table', 'source', source);
  const lacking = isOpen ? undefined : names.find((name) => !terms.has(name));
  if (lacking !== undefined) throw noColumn('table', lacking, terms.keys());
  return new Table({
    relation,
    terms: new Map(names.map((name) => [name, terms.get(name) ?? constantTerm('table', name, null)])),
    isOpen: false,
  });
}

// The same for types that stay open in generic code, and for classes without a name.
import * as core from 'hashlinq';
import { type Enumerable, EqualityComparer, from, type SummaryBuilder, type WindowBuilder } from 'hashlinq';
import { type AsyncEnumerable, fromAsync } from 'hashlinq/async';
import * as columns from 'hashlinq/columns';
import { type Expression, type Table, table } from 'hashlinq/columns';
import * as shared from 'hashlinq/concurrent';

type Row = { k: string; n: number };

export const summary = (rows: Row[]) =>
  from(rows)
    .summarizeBy(
      (r) => r.k,
      (g) => ({ n: g.count() }),
    )
    .toArray();
export const windowed = (rows: Row[]) => from(rows).over({}, (w) => ({ total: w.sum((r) => r.n, 'partition') }));

export const aggregates = <T, K, V extends number | null, E>(
  g: SummaryBuilder<T, E>,
  key: (row: T) => K,
  n: (row: T) => V,
) => ({
  min: g.min(key),
  max: g.max(),
  best: g.maxBy(key),
  mean: g.average(n),
  median: g.median(n),
  first: g.first(key),
  all: g.toArray(key),
});
export const frames = <T, K, V extends number | null>(w: WindowBuilder<T>, key: (row: T) => K, n: (row: T) => V) => ({
  min: w.min(key),
  mean: w.average(n),
  lag: w.lag(key),
});

export const answers = <T, K, V extends number | null>(rows: Enumerable<T>, key: (row: T) => K, n: (row: T) => V) => ({
  min: rows.min(),
  max: rows.max(key),
  mean: rows.average(n),
  median: rows.median(n),
  first: rows.firstOrDefault(),
  strings: rows.ofType('string'),
  dates: rows.cast(Date),
  whole: rows.summarize((g) => aggregates(g, key, n)),
  byKey: rows.summarizeBy(key, (g) => aggregates(g, key, n)),
  over: rows.over({ partitionBy: key }, (w) => frames(w, key, n)),
  joined: rows.join(rows, key, key),
  grouped: rows.groupBy(key),
  dictionary: rows.toDictionary(key),
  keys: rows.toDictionary(key).keys(),
  set: rows.toHashSet(),
  iterator: rows[Symbol.iterator](),
});
export const ofClass = <C extends abstract new () => unknown>(rows: Enumerable<unknown>, type: C) => rows.ofType(type);
export const anyFields = <F extends Record<string, core.Field<number>>>(fields: (g: SummaryBuilder<Row, null>) => F) =>
  from<Row>([]).summarize(fields);

export const streamed = <T>(rows: AsyncEnumerable<T>, key: (row: T) => string) => ({
  min: rows.min(),
  byKey: rows.summarizeBy(key, (g) => ({ low: g.min() })).toArray(),
  mapped: rows.select((row) => row),
  flat: fromAsync([rows]).selectMany((inner) => inner),
  iterator: rows[Symbol.asyncIterator](),
});

export const tableOf = <R extends object>(rows: R[]) => table(rows);
export const columnsOf = <C extends Record<string, readonly unknown[]>>(source: C) => table(source);
export const tableResults = <R>(rows: Table<R>) => [rows.toColumns(), rows.select((r) => r), rows.distinct()] as const;
export const expressions = <V extends number | null>(n: Expression<V>) => [n.abs(), n.map((value) => value)] as const;
export const leftJoined = <R extends object>(
  rows: Table<{ k: string }>,
  others: Table<R>,
  key: (row: columns.TableRow<R>) => Expression<string>,
) =>
  rows.leftJoin(
    others,
    (a) => a.k,
    key,
    (_, b) => b,
  );
export const tableSummary = <K extends string, V extends number | null>(rows: Table<{ k: K; n: V }>) =>
  rows.summarizeBy(
    (r) => ({ k: r.k }),
    (g) => ({ low: g.min((r) => r.n), mean: g.average((r) => r.n), last: g.last((r) => r.k) }),
  );
export const columnSummary = columns.summarizeBy([1], (g) => ({ n: g.count() }));

export const factories = [EqualityComparer, core.Comparer, core.StringComparer] as const;
export const tuple = EqualityComparer.tuple(core.StringComparer.ordinal, EqualityComparer.default);
export const record = <T>(part: EqualityComparer<T>) =>
  EqualityComparer.record({ part, text: core.StringComparer.ordinal });
export const handle = new shared.ConcurrentDictionary<string, number>().handle;

export const classes = [
  class extends core.Bag<string> {},
  class extends core.Deque<string> {},
  class extends core.Dictionary<string, number> {},
  class extends core.DisjointSet<string> {},
  class extends core.HashSet<string> {},
  class extends core.LinkedList<string> {},
  class extends core.List<string> {},
  class extends core.MultiDictionary<string, number> {},
  class extends core.ObservableCollection<string> {},
  class extends core.OrderedDictionary<string, number> {},
  class extends core.PriorityQueue<string> {},
  class extends core.Queue<string> {},
  class extends core.SortedBag<string> {},
  class extends core.SortedDictionary<string, number> {},
  class extends core.SortedList<string, number> {},
  class extends core.SortedSet<string> {},
  class extends core.Stack<string> {},
  class extends core.CapacityError {},
  class extends shared.BlockingCollection<string> {},
  class extends shared.ConcurrentBag<string> {},
  class extends shared.ConcurrentDictionary<string, number> {},
  class extends shared.ConcurrentQueue<string> {},
  class extends shared.ConcurrentStack<string> {},
] as const;
export const genericClasses = <T>() =>
  [
    class extends core.HashSet<T> {},
    class extends core.Dictionary<T, T> {},
    class extends core.List<T> {},
    class extends core.MultiDictionary<T, T> {},
    class extends core.SortedSet<T> {},
  ] as const;

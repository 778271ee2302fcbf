// biome-ignore-all format: a query on each line, for the comments that expect an error

import { Dictionary, type Enumerable, type Field, from, keyOrNull, MultiDictionary, SortedDictionary, StringComparer, type SummaryBuilder } from 'hashlinq';
import { fromAsync } from '../../src/async/index.js';
import { ConcurrentDictionary } from '../../src/concurrent/index.js';

// Never run: the compiler checks this file.

type Same<A, B> = (<X>() => X extends A ? 1 : 0) extends <X>() => X extends B ? 1 : 0 ? true : false;
declare function is<Expected>(): <Actual>(value: Actual, ...same: Same<Expected, Actual> extends true ? [] : [never]) => void;

interface Flight { origin: string; delay: number; gate: number | null; at: Date; cents: bigint }
declare const flights: Flight[];
const query = from(flights);

is<{ key: string; n: number; mean: number; gate: number | null; last: Date; cents: bigint | 0; worst: Flight; all: number[] }>()(
  query.summarizeBy((f) => f.origin, (g) => ({
    n: g.count((f) => f.delay > 15),
    mean: g.average((f) => f.delay),
    gate: g.median((f) => f.gate),
    last: g.max((f) => f.at),
    cents: g.sum((f) => f.cents),
    worst: g.maxBy((f) => f.delay),
    all: g.aggregate((): number[] => [], (list, f) => [...list, f.delay]),
  }), StringComparer.ordinalIgnoreCase).first(),
);
is<{ sum: number; mean: number | null; first: number | null }>()(from([1]).summarize((g) => ({ sum: g.sum(), mean: g.average(), first: g.first() })));
is<Promise<{ n: number }>>()(fromAsync(flights).summarize((g) => ({ n: g.countDistinct((f) => f.origin) })));
is<Promise<{ key: string; n: number }[]>>()(fromAsync(flights).summarizeBy((f) => f.origin, (g) => ({ n: g.count() })).toArray());
is<number | bigint>()(from([0, 5n]).sum());
is<number | null>()(query.quantile(0.5, (f) => f.cents));

const late = (g: SummaryBuilder<Flight>): Field<number> => g.count((f) => f.delay > 15);
query.summarizeBy((f) => [f.origin, f.gate], (g) => ({ late: late(g) }));
export const tally = <T, K>(rows: Enumerable<T>, key: (row: T) => K) => rows.summarizeBy(key, (g) => ({ n: g.count() })).select((row): [K, number] => [row.key, row.n]);

// @ts-expect-error arithmetic on a description
query.summarizeBy((f) => f.origin, (g) => ({ mean: g.sum((f) => f.delay) / g.count() }));
// @ts-expect-error a field that is no description
query.summarizeBy((f) => f.origin, (g) => ({ text: `${g.count()}` }));
// @ts-expect-error the name is taken
query.summarizeBy((f) => f.origin, (g) => ({ key: g.count() }));
// @ts-expect-error rows have no sum
query.summarize((g) => ({ sum: g.sum() }));
// @ts-expect-error strings have no median
query.median((f) => f.origin);

declare const names: ReadonlyMap<string, Date>;
const gates = new Dictionary<[string, number], boolean>();
is<[outer: Flight, inner: Date]>()(query.joinTo(names, (f) => f.origin).first());
is<[outer: Flight, inner: Flight | undefined]>()(query.leftJoinTo(query.toLookup((f) => f.gate), (f) => f.gate).first());
is<boolean>()(query.joinTo(gates, (f) => [f.origin, f.delay], (_, open) => open).first());
is<number>()(query.joinTo(new SortedDictionary<string, number>(), (f) => f.origin, (_, n) => n).first());
is<number>()(query.joinTo(new ConcurrentDictionary<string, number>(), (f) => f.origin, (_, n) => n).first());
is<Promise<Date | undefined>>()(fromAsync(flights).leftJoinTo(names, (f) => f.origin, (_, at) => at).first());
query.joinTo(new Map<'OSL' | 'LIS', number>(), (f) => f.origin);
query.joinTo(query.toDictionary((f) => [f.origin, f.delay]), (f) => [f.origin, f.delay]);
export const enrich = <T, K, V>(rows: Enumerable<T>, table: Dictionary<K, V>, key: (row: T) => K) => rows.joinTo(table, key);
// @ts-expect-error swapped parts
query.joinTo(gates, (f) => [f.delay, f.origin]);
// @ts-expect-error a number against a string
query.joinTo(names, (f) => f.delay);
// @ts-expect-error no table
query.joinTo(flights, (f) => f.origin);

is<[row: Flight, values: { rank: number; before: Date | undefined; total: number; low: number | null }]>()(
  query.over({ partitionBy: (f) => f.origin, orderBy: (f) => f.at, comparer: StringComparer.ordinal }, (w) => ({
    rank: w.rank(), before: w.lag((f) => f.at), total: w.sum((f) => f.delay, { preceding: 2 }), low: w.min((f) => f.gate),
  })).first(),
);
is<Promise<number>>()(fromAsync(flights).over({ partitionBy: (f) => f.origin }, (w) => ({ n: w.count('partition') })).select(([, { n }]) => n).first());
is<Enumerable<number>>()(query.scan(0, (total, f) => total + f.delay));
is<Promise<number>>()(fromAsync(flights).scan(0, (total, f) => total + f.delay).first());
is<[outer: Flight, inner: Date | undefined]>()(query.asofJoin([new Date()], { outerTime: (f) => f.at, innerTime: (at) => at }).first());
is<Promise<number | undefined>>()(
  fromAsync(flights).asofJoin(flights, {
    outerKey: (f) => [f.origin, f.gate], innerKey: (f) => [f.origin, f.gate], outerTime: (f) => f.gate, innerTime: (f) => f.delay, direction: 'nearest',
  }, (_, f) => f?.delay).first(),
);
// @ts-expect-error a date against a number
query.asofJoin(flights, { outerTime: (f) => f.at, innerTime: (f) => f.delay });
// @ts-expect-error a string against a number
query.asofJoin(flights, { outerKey: (f) => f.origin, innerKey: (f) => f.delay, outerTime: (f) => f.at, innerTime: (f) => f.at });
// @ts-expect-error swapped parts
query.asofJoin(flights, { outerKey: (f) => [f.origin, f.delay], innerKey: (f) => [f.delay, f.origin], outerTime: (f) => f.at, innerTime: (f) => f.at });

is<string>()(from(['1.10', 2n, null]).sumDecimal());
is<Promise<string>>()(fromAsync(flights).sumDecimal((f) => f.cents));
// @ts-expect-error
from([true]).sumDecimal();
is<{ key: string; gates: { key: number | null; total: string; mean: number }[] }>()(
  query.summarizeBy((f) => f.origin, (g) => ({ gates: g.summarizeBy((f) => f.gate, (g) => ({ total: g.sumDecimal((f) => f.cents), mean: g.average((f) => f.delay) })) })).first(),
);
is<{ first: Date; gate: number | null; spread: number | null; before: number | 'none'; after: number | undefined }>()(
  query.over({ orderBy: (f) => f.origin, orderComparer: StringComparer.ordinalIgnoreCase }, (w) => ({
    first: w.first((f) => f.at, 'partition'),
    gate: w.fillDown((f) => f.gate),
    spread: w.variance((f) => f.delay, { range: true }),
    before: w.lag((f) => f.delay, 1, 'none' as const),
    after: w.lead((f) => f.delay),
  })).first()[1],
);
// @ts-expect-error
query.over({ orderBy: (f) => f.delay, orderComparer: StringComparer.ordinal }, (w) => ({ n: w.rank() }));

is<[string, number] | null>()(keyOrNull(flights[0].origin, flights[0].gate));
query.join(flights, (f) => keyOrNull(f.origin, f.gate), (f) => [f.origin, f.delay]);
// @ts-expect-error
query.join(flights, (f) => keyOrNull(f.origin, f.gate), (f) => keyOrNull(f.gate, f.origin));

is<[outer: Flight, inner: number[]]>()(query.joinTo(new MultiDictionary<string, number[]>(), (f) => f.origin).first());
is<[outer: Flight, inner: number[]]>()(query.joinTo(new Dictionary<string, number[]>(), (f) => f.origin).first());
is<Promise<number[]>>()(fromAsync(flights).select(async (f) => f.delay, { concurrency: 4 }).toArray());
// @ts-expect-error
query.select((f) => f.delay, { concurrency: 4 });

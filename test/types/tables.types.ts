// biome-ignore-all format: a query on each line, for the comments that expect an error

import { EqualityComparer, from, StringComparer } from 'hashlinq';
import { type ArrowTable, column, constant, type Expression, type Table, type TableRow, table } from '../../src/columns/index.js';

// Never run: the compiler checks this file.

type Same<A, B> = (<X>() => X extends A ? 1 : 0) extends <X>() => X extends B ? 1 : 0 ? true : false;
declare function is<Expected>(): <Actual>(value: Actual, ...same: Same<Expected, Actual> extends true ? [] : [never]) => void;

interface Flight { readonly origin: string; delay: number; gate?: number; at: Date; cents: bigint; status: 'open' | 'shut'; late: boolean }
declare const flightRows: readonly Flight[];
declare const arrowTable: ArrowTable;
const flights = table(flightRows);
const airports = table({ iata: ['OSL'], state: ['NO'], runways: Int32Array.of(2) });

is<{ origin: string; gate: number | null }[]>()(table(flightRows, ['origin', 'gate']).toArray());
is<{ iata: string; state: string; runways: number }[]>()(airports.toArray());
is<Table<Flight>>()(table<Flight>(arrowTable));
is<Table<Record<string, unknown>>>()(table(arrowTable));
is<{ state: string; late: number; mean: number }[]>()(
  flights
    .where((f) => f.delay.gt(15).and(f.delay.between(500, 1000)))
    .join(airports, (f) => f.origin, (a) => a.iata, (f, a) => ({ state: a.state, delay: f.delay }), StringComparer.ordinalIgnoreCase)
    .summarizeBy((r) => ({ state: r.state }), (g) => ({ late: g.count(), mean: g.average((r) => r.delay) }))
    .orderByDescending((r) => r.mean)
    .thenBy((r) => r.state, StringComparer.invariantCulture)
    .take(10)
    .toArray(),
);
is<{ a: number | null; b: number; c: bigint; d: boolean | null; e: string; f: Date; g: number | null; h: boolean; i: number; j: 'open' | 'shut' }[]>()(
  flights.select((f) => ({
    a: f.delay.plus(f.gate), b: f.gate.orElse(0), c: f.cents.times(2n), d: f.gate.gt(f.cents), e: f.origin.map((s) => s.trim()),
    f: f.at.startOf('week'), g: f.late.choose(f.delay, null), h: f.gate.isNull(), i: constant(1).minus(f.cents.toNumber()), j: f.status,
  })).toArray(),
);
is<{ label: 'late' | 'on time' }[]>()(flights.select((f) => ({ label: f.late.choose('late', 'on time') })).toArray());
is<{ iata: string; state: string; runways: number; twice: number }[]>()(airports.select((a) => ({ ...a, twice: a.runways.times(2) })).toArray());
is<{ delay: number; state: string | null }[]>()(flights.leftJoin(airports, (f) => [f.origin, f.cents], (a) => [a.iata, a.runways], (f, a) => ({ delay: f.delay, state: a.state }), EqualityComparer.default).toArray());
is<{ key: number | null; cents: bigint; gate: number | null; share: number }[]>()(flights.summarizeBy((f) => f.gate, (g) => ({ cents: g.sum((f) => f.cents), gate: g.median((f) => f.gate), share: g.count((f) => f.late).dividedBy(g.count()) })).toArray());
is<{ sum: number; last: Date | null }>()(flights.summarize((g) => ({ sum: g.sum((f) => f.gate), last: g.max((f) => f.at) })));
is<{ delay: Float64Array; gate: Float64Array | (number | null)[]; cents: BigInt64Array; origin: string[] }>()(flights.select((f) => ({ delay: f.delay, gate: f.gate, cents: f.cents, origin: f.origin })).toColumns());
is<string>()(from(airports).first().iata);

// A helper that asks for less takes more.
const isLate = (f: TableRow<{ delay: number | null }>): Expression<boolean | null> => f.delay.gt(15);
flights.where(isLate);
const countLate = (rows: Table<{ delay: number }>): number => rows.count(isLate);
countLate(flights);

is<{ a: number; b: Date; c: Date | null; d: number; e: bigint; f: number; g: number | null; h: number }[]>()(
  flights.select((f) => ({
    a: f.at.minus(f.at), b: f.at.minus(1000), c: f.at.plus(f.gate), d: f.at.minus(new Date()), e: f.cents.modulo(2n),
    f: f.origin.toDecimal(2), g: f.gate.round(1), h: f.at.startOf('day', 'Asia/Tokyo').hour('Asia/Tokyo'),
  })).toArray(),
);
is<{ n: number; none: boolean }[]>()(table([{ tags: ['a'] }]).select((r) => ({ n: r.tags.map((tags) => tags.length), none: r.tags.isNull() })).toArray());
declare const uuids: Table<{ id: Uint8Array }>;
uuids.semiJoin(uuids, (a) => a.id, (b) => b.id);
is<string>()(airports.first((a) => a.runways.gt(1)).iata);
is<{ id: Uint8Array } | undefined>()(uuids.firstOrDefault());
is<{ id: Uint8Array } | null>()(uuids.firstOrDefault(null));
is<{ id: Uint8Array } | null>()(uuids.firstOrDefault((r) => r.id.isNull(), null));

// A helper for any table that has some columns.
const aboveOne = <R extends { a: number }>(t: Table<R>) => t.where((r) => r.a.gt(1));
is<{ a: number; b: string }[]>()(aboveOne(table([{ a: 1, b: 'x' }])).toArray());
export const recent = <R extends { a: number; n: number | null; s: string; at: Date; ok: boolean }>(t: Table<R>): Table<R> =>
  t.where((r) => r.a.plus(1).times(r.a).between(1, 5).and(r.s.eq('x')).and(r.s.isIn(['x'])).and(r.n.orElse(0).lt(r.a)))
    .where((r) => r.at.plus(5).gt(new Date()).or(r.at.minus(r.at).gt(1)).or(r.at.hour().eq(1)).or(r.ok.eq(true)).or(r.n.ne(1)))
    .orderBy((r) => r.a);
// @ts-expect-error unlike kinds
export const unlike = <R extends { a: number }>(t: Table<R>) => t.where((r) => r.a.gt('1'));

// A query from a request.
declare const request: { by: string[]; sum: string; name: string; test: 'gt' | 'lt'; value: string | number | boolean | Date };
export const answer = <Row>(rows: Table<Row>) =>
  rows
    .where((r) => column(r, request.name)[request.test](request.value).or(column(r, request.name).eq(request.value)))
    .where((r) => column(r, request.name).isIn([request.value]).or(column<string>(r, request.name).includes('a')))
    .select((r) => Object.fromEntries(rows.schema.map(({ name }) => [name, column(r, name)])))
    .summarizeBy((r) => Object.fromEntries(request.by.map((name) => [name, column(r, name)])), (g) => ({ sum: g.sum((r) => column<number>(r, request.sum)) }))
    .orderBy((r) => column(r, request.name))
    .toArray();
answer(flights);
answer(table(arrowTable));

// Tables whose columns differ.
declare const open: Table<{ status: 'open'; n: number }>;
is<{ status: 'open' | 'shut'; n: number | null }[]>()(open.concat(table<{ status: 'shut'; n: number | null }>(arrowTable)).toArray());
is<{ status: 'open' | null; n: number }[]>()(open.concat(table({ n: [1] })).toArray());
is<{ status: 'open' | null; n: number; note: string | null }[]>()(open.concat(table({ n: [1], note: [''] })).toArray());
is<typeof flights>()(flights.concat(flights));
is<typeof open>()(open.concat(table(arrowTable)));
export const appended: (typeof open)[] = [
  open.concat(table([])),
  open.concat(table([{ status: 'open', n: 1 }])),
  open.concat(open.select((r) => ({ ...r, extra: r.n }))),
];
export const twice = <R>(t: Table<R>): Table<R> => [t, t].reduce((all, each) => all.concat(each));
// @ts-expect-error unlike kinds
open.concat(table({ n: ['1'] }));

// @ts-expect-error dates are not added
flights.select((f) => ({ x: f.at.plus(f.at) }));
// @ts-expect-error no date
flights.select((f) => ({ x: f.delay.minus(f.at) }));
// @ts-expect-error no such column
flights.where((f) => f.dealy.gt(1));
// @ts-expect-error unlike kinds
flights.where((f) => f.delay.eq('1'));
// @ts-expect-error unlike kinds
flights.where((f) => f.delay.lt(f.origin));
// @ts-expect-error no such status
flights.where((f) => f.status.eq('opne'));
// @ts-expect-error use isNull
flights.where((f) => f.gate.eq(null));
// @ts-expect-error use gt
flights.where((f) => f.delay > 15);
// @ts-expect-error no condition
flights.where((f) => f.delay);
// @ts-expect-error a string is no list
flights.where((f) => f.origin.isIn('OSL'));
// @ts-expect-error a number and a bigint
flights.select((f) => ({ x: f.delay.plus(f.cents) }));
// @ts-expect-error text is not added
flights.select((f) => ({ x: f.origin.plus('a') }));
// @ts-expect-error unlike kinds
flights.select((f) => ({ x: f.late.choose(1, 'no') }));
// @ts-expect-error unlike kinds
flights.select((f) => ({ x: f.gate.orElse('none') }));
// @ts-expect-error use constant
flights.select(() => ({ x: 1 }));
// @ts-expect-error unlike keys
flights.semiJoin(airports, (f) => f.delay, (a) => a.iata);
// @ts-expect-error swapped parts
flights.semiJoin(airports, (f) => [f.origin, f.delay], (a) => [a.runways, a.iata]);
// @ts-expect-error a comparer of strings
flights.semiJoin(airports, (f) => f.delay, (a) => a.runways, StringComparer.ordinal);
// @ts-expect-error the result is required
flights.join(airports, (f) => f.origin, (a) => a.iata);
// @ts-expect-error text is not summed
flights.summarize((g) => ({ x: g.sum((f) => f.origin) }));
// @ts-expect-error not sorted
flights.thenBy((f) => f.delay);

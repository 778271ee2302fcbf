import fc from 'fast-check';
import { Comparer, from, StringComparer } from 'hashlinq';
import { fromAsync, fromBatches } from 'hashlinq/async';
import { describe, expect, it } from 'vitest';
import { pagesOf, slowly } from '../async/support.js';
import { askDuckDb, rounded } from '../support/duckdb.js';
import { describeEngines } from '../support/engines.js';
import { flights } from '../support/flights.js';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const keyOf = (row) => row.key;
const v = (row) => row.v;
const { ordinalIgnoreCase } = StringComparer;

// Each serves both as the fields of a summary and as the `select` after a `groupBy`.
const ordered = (g) => ({
  count: g.count(),
  truthy: g.count(v),
  distinct: g.countDistinct(v),
  min: g.min(v),
  max: g.max(v),
  reversed: g.min(v, Comparer.reverse(Comparer.default)),
  minBy: g.minBy(v),
  maxBy: g.maxBy(v),
  first: g.first(),
  last: g.last(),
  all: g.toArray(),
});
const numeric = (g) => ({
  ...ordered(g),
  sum: g.sum(v),
  average: g.average(v),
  median: g.median(v),
  p90: g.quantile(0.9, v),
  variance: g.variance(v),
  deviation: g.standardDeviation(v),
});

describeEngines('summarizeBy', () => {
  it.each([
    [
      'numbers',
      fc.oneof(fc.integer(), fc.double({ min: -1e9, max: 1e9 }), fc.constantFrom(0, -0, NaN, Infinity)),
      numeric,
    ],
    ['bigints among integers', fc.oneof(fc.bigInt(), fc.maxSafeInteger()), numeric],
    ['strings', fc.string({ maxLength: 2 }), ordered],
    ['dates', fc.date({ noInvalidDate: true }), ordered],
  ])('gives what the terminals give on each group of %s', (_, value, fields) => {
    const row = fc.record({
      key: fc.constantFrom('a', 'b', null, 1, [1]),
      v: fc.oneof(value, fc.constantFrom(null, undefined)),
    });
    const agrees = (rows) => {
      const expected = from(rows)
        .groupBy(keyOf)
        .select((g) => ({ key: g.key, ...fields(g) }))
        .toArray();
      expect(from(rows).summarizeBy(keyOf, fields).toArray()).toEqual(expected);
      expect([...from(rows.values()).summarizeBy(keyOf, fields)]).toEqual(expected);
    };
    fc.assert(fc.property(fc.array(row, { maxLength: 30 }), agrees), { seed: 9, numRuns: 60 });
    agrees(fc.sample(row, { seed: 9, numRuns: 2500 }));
  });

  it('agrees with DuckDB on real flights', async () => {
    const rows = flights.map((f, i) => ({ ...f, delay: i % 7 === 0 ? null : f.delay }));
    const [expected] = await askDuckDb(
      { f: [{ origin: 'VARCHAR', destination: 'VARCHAR', delay: 'DOUBLE' }, rows] },
      `SELECT origin, count(*), count(*) FILTER (delay > 15), count(DISTINCT destination), coalesce(sum(delay), 0),
         avg(delay), min(delay), max(delay), median(delay), quantile_cont(delay, 0.95), var_samp(delay),
         stddev_samp(delay) FROM f GROUP BY origin ORDER BY min(i)`,
    );
    const delay = (f) => f.delay;
    const summaries = from(rows).summarizeBy(
      (f) => f.origin,
      (g) => ({
        flights: g.count(),
        late: g.count((f) => f.delay > 15),
        routes: g.countDistinct((f) => f.destination),
        ...Object.fromEntries(['sum', 'average', 'min', 'max', 'median'].map((name) => [name, g[name](delay)])),
        p95: g.quantile(0.95, delay),
        variance: g.variance(delay),
        deviation: g.standardDeviation(delay),
      }),
    );
    expect(expected.length).toBeGreaterThan(200);
    expect(rounded(summaries.select(Object.values).toArray())).toEqual(rounded(expected));
  });

  it('keeps the first spelling of a key, and takes comparers', () => {
    const fields = (g) => ({ spellings: g.countDistinct(), words: g.countDistinct(ordinalIgnoreCase) });
    expect(from(['Ab', 'aB', 'ab']).summarizeBy(String, fields, ordinalIgnoreCase).toArray()).toEqual([
      { key: 'Ab', spellings: 3, words: 1 },
    ]);
  });

  it('runs fields only while the query is written, and each selector once for each row, in order', () => {
    const seen = { fields: 0, key: [], sum: [], first: [], unused: [] };
    const spy =
      (name) =>
      (n, ...rest) =>
        seen[name].push(n, ...rest) && (n % 500 === 0 ? null : n % 3);
    const query = from(range(3000)).summarizeBy(spy('key'), (g) => {
      seen.fields++;
      g.max(spy('unused'));
      const sum = g.sum(spy('sum'));
      return { sum, again: sum, first: g.first(spy('first')) };
    });
    // The check for branching calls it more than once.
    const { fields } = seen;
    expect(query.last()).toEqual({ key: 0, sum: 0, again: 0, first: 0 });
    expect(query.count()).toBe(4);
    const twice = [...range(3000), ...range(3000)];
    expect(seen).toEqual({ fields, key: twice, sum: twice, first: twice, unused: [] });
  });

  it('reads a stream that reuses its row', () => {
    const row = { key: 0, v: 0 };
    const rows = range(2000).values();
    const stream = from(rows).select((n) => Object.assign(row, { key: n % 2, v: n }));
    const fields = (g) => ({ first: g.first(v), last: g.last(v), distinct: g.countDistinct(v) });
    expect(stream.summarizeBy(keyOf, fields).first()).toEqual({ key: 0, first: 0, last: 1998, distinct: 1000 });
  });

  it('gives each group a seed of its own, and lets a selector run a summary', () => {
    const fields = (g) => ({
      list: g.aggregate(
        () => [],
        (list, n) => list.push(n) && list,
      ),
      nested: g.sum((n) => from([n, n]).summarize((h) => ({ sum: h.sum() })).sum),
    });
    expect(
      from([1, 2, 3])
        .summarizeBy((n) => n % 2, fields)
        .toArray(),
    ).toEqual([
      { key: 1, list: [1, 3], nested: 8 },
      { key: 0, list: [2], nested: 4 },
    ]);
  });

  it('keeps its numbers while a selector sorts or sums others', () => {
    const rows = range(300);
    const nested = (n) =>
      from(rows)
        .orderByDescending((m) => m / 2)
        .toArray()[0] *
        0 +
      from(rows).summarize((h) => ({ sum: h.sum() })).sum * 0 +
      n;
    const sums = from(rows).summarizeBy(
      (n) => n % 2,
      (g) => ({ sum: g.sum(nested), max: g.max(nested) }),
    );
    expect(sums.toArray()).toEqual([
      { key: 0, sum: 22_350, max: 298 },
      { key: 1, sum: 22_500, max: 299 },
    ]);
    expect(from(rows).orderByDescending(nested).toArray()).toEqual(rows.toReversed());
  });

  it('is in the async entry', async () => {
    const rows = range(2500).map((n) => ({ key: n % 3, v: n }));
    const expected = from(rows).summarizeBy(keyOf, numeric).toArray();
    expect(
      await fromBatches(slowly(pagesOf(rows, 1100)))
        .summarizeBy(keyOf, numeric)
        .toArray(),
    ).toEqual(expected);
    expect(await fromAsync(slowly([1, 2])).summarize((g) => ({ n: g.count(), sum: g.sum() }))).toEqual({
      n: 2,
      sum: 3,
    });
    expect(await fromAsync(slowly([1, 2])).median()).toBe(1.5);
  });
});

describe('summarize', () => {
  it('has an answer for no rows', () => {
    const { count, truthy, distinct, sum, all, ...others } = from([]).summarize(numeric);
    expect([count, truthy, distinct, sum, all]).toEqual([0, 0, 0, 0, []]);
    expect(new Set(Object.values(others))).toEqual(new Set([null]));
    expect(from([]).summarize((g) => ({ seed: g.aggregate(() => 7, Math.max) }))).toEqual({ seed: 7 });
    expect(from([]).summarizeBy(keyOf, numeric).toArray()).toEqual([]);
  });

  it.each([
    [(g) => ({ mean: g.sum() / g.count() }), /later select/],
    [(g) => ({ text: `${g.count()}` }), /later select/],
    [(g) => ({ nested: { n: g.count() } }), /the field "nested" .* later select/],
    [() => ({ constant: 1 }), /the field "constant"/],
    [(g) => ({ key: g.count() }), /cannot be named "key".* later select/],
    [(g) => g.count(), /an object of fields/],
    [() => undefined, /an object of fields/],
    [async (g) => ({ n: g.count() }), /fields must be synchronous/],
    [(g) => ({ n: g.count(async () => false) }), /predicate must be synchronous/],
    [(g) => ({ n: g.sum('delay') }), /sum: selector must be a function/],
    [(g) => ({ n: g.aggregate(0, Math.max) }), /makeSeed must be a function/],
  ])('refuses wrong fields at the call (%#)', (fields, message) => {
    expect(() => from([1]).summarizeBy(String, fields)).toThrow(TypeError);
    expect(() => from([1]).summarizeBy(String, fields)).toThrow(message);
  });

  it('names a value that is no number, and a promise', () => {
    for (const name of ['sum', 'average', 'median', 'variance']) {
      expect(() => from([1, null, '2']).summarize((g) => ({ x: g[name]() }))).toThrow(
        `${name}: value 2 must be a number`,
      );
    }
    for (const name of ['count', 'countDistinct', 'max', 'minBy']) {
      expect(() => from([1]).summarize((g) => ({ x: g[name](() => Promise.resolve(1)) }))).toThrow(/hashlinq\/async/);
    }
  });
});

describe('statistics', () => {
  it('interpolates quantiles, with NaN as the smallest number', () => {
    expect([0, 0.25, 0.5, 1].map((q) => from([40, null, 10, 30n, 20]).quantile(q))).toEqual([10, 17.5, 25, 40]);
    expect([0, 0.5, 1].map((q) => from([2, NaN, 1]).quantile(q))).toEqual([NaN, 1, 2]);
    expect([from([Infinity, Infinity]).median(), from([-Infinity, 1]).median()]).toEqual([Infinity, -Infinity]);
    expect([from([-1.5e308, 1.5e308]).median(), from([]).median(), from([null]).median()]).toEqual([0, null, null]);
    for (const q of [-0.1, 1.1, NaN]) expect(() => from([1]).quantile(q)).toThrow(RangeError);
    expect(() => from([1]).quantile('0.5')).toThrow(TypeError);
  });

  it('keeps the digits of a variance when the mean is large', () => {
    expect(from([1, 2, 3, 4].map((n) => 1e15 + n)).variance()).toBeCloseTo(5 / 3, 14);
    expect(from([1n, 2n, 3n].map((n) => 10n ** 19n + n)).standardDeviation()).toBe(1);
    expect([from([5, null]).variance(), from([]).standardDeviation()]).toEqual([null, null]);
  });

  it('counts distinct values without the nulls', () => {
    expect(from([1, null, 1, [2], [2], undefined]).countDistinct()).toBe(2);
    expect(from(['a', 'A', null]).countDistinct((s) => s, ordinalIgnoreCase)).toBe(1);
    expect(from(['a', 'A']).countDistinct(ordinalIgnoreCase)).toBe(1);
  });
});

describe('integers among bigints', () => {
  const ways = (values) => [
    () => from(values).sum(),
    () => from(values.values()).sum(),
    () => from(values).summarize((g) => ({ sum: g.sum() })).sum,
  ];
  const MAX = Number.MAX_SAFE_INTEGER;

  it.each([
    [[0, 5n], 5n],
    [[5n, -7, null], -2n],
    [[MAX, MAX, 1, 1, 1, 1n], 2n * BigInt(MAX) + 4n],
    [[...Array(3000).fill(MAX), 0n], 3000n * BigInt(MAX)],
  ])('sum exactly, to a bigint (%#)', (values, sum) => {
    for (const way of ways(values)) expect(way()).toBe(sum);
  });

  it.each([[[0.5, 0.5, 1n]], [[1n, 0.5]], [[1n, NaN]], [[2 ** 60, 1n]]])('refuse %s', (values) => {
    for (const way of ways(values)) expect(way).toThrow(/sum: numbers among bigints must be safe integers/);
  });

  it('have a mean', () => {
    expect(from([1, 4n]).average()).toBe(2.5);
  });
});

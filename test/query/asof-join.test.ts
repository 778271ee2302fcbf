import fc from 'fast-check';
import { from, StringComparer } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { describe, expect, it } from 'vitest';
import { slowly } from '../async/support.js';
import { askDuckDb } from '../support/duckdb.js';
import { describeEngines } from '../support/engines.js';
import { flights } from '../support/flights.js';

const self = (item) => item;
const BY_TIME = { outerTime: self, innerTime: self };
const BY_KEY = { outerTime: (r) => r.t, innerTime: (r) => r.t, outerKey: (r) => r.k, innerKey: (r) => r.k };
const numbered = (rows) => rows.map((row, i) => ({ ...row, i }));
const sample = (seed, numRuns, keys) =>
  numbered(
    fc.sample(fc.record({ k: fc.option(fc.nat(keys).map((n) => `k${n}`)), t: fc.option(fc.nat(200)) }), {
      seed,
      numRuns,
    }),
  );
const matchesOf = (outer, inner, options) =>
  from(outer)
    .asofJoin(inner, options, (_, match) => match)
    .toArray();

describeEngines('asofJoin', () => {
  it.each([
    ['generated rows with ties, nulls and keys that the inner side lacks', sample(1, 2500, 60), sample(2, 1500, 50), 3],
    [
      'real flights',
      numbered(flights.slice(0, 3000).map((f) => ({ k: f.destination, t: f.date }))),
      numbered(
        flights
          .slice(0, 4000)
          .reverse()
          .map((f) => ({ k: f.origin, t: f.date })),
      ),
      3_600_000,
    ],
  ])('agrees with DuckDB on %s', async (_, outer, inner, limit) => {
    const columns = { k: 'VARCHAR', t: 'DOUBLE' };
    // DuckDB leaves the choice among equal times open, so it is made beforehand; and it takes a null time for the latest.
    const asof = (pick, test) =>
      `SELECT if(a.t IS NULL, NULL, b.i), abs(a.t - b.t) FROM a ASOF LEFT JOIN (SELECT k, t, ${pick}(i) AS i FROM b WHERE t IS NOT NULL GROUP BY k, t) b
       ON a.k = b.k AND a.t ${test} b.t ORDER BY a.i`;
    const [backward, forward] = await askDuckDb(
      { a: [columns, outer], b: [columns, inner] },
      asof('max', '>='),
      asof('min', '<='),
    );
    const nearest = backward.map((back, i) =>
      (back[1] ?? Infinity) <= (forward[i][1] ?? Infinity) ? back : forward[i],
    );
    expect(backward.filter(([match]) => match !== null).length).toBeGreaterThan(1000);

    for (const [direction, answers] of Object.entries({ backward, forward, nearest })) {
      for (const tolerance of [undefined, limit, 0]) {
        const expected = answers.map(([match, gap], i) => [i, gap > (tolerance ?? Infinity) ? null : match]);
        const query = from(outer).asofJoin(inner, { ...BY_KEY, direction, tolerance }, (a, b) => [a.i, b?.i ?? null]);
        expect(query.toArray()).toEqual(expected);
        expect([...query]).toEqual(expected);
      }
    }
  });

  it('keeps the nanoseconds of bigints', () => {
    const at = (n) => 1_700_000_000_000_000_000n + BigInt(n);
    const inner = [at(5), null, at(1), at(3)];
    expect(matchesOf([at(0), at(2), at(9), null], inner, BY_TIME)).toEqual([undefined, at(1), at(5), undefined]);
    expect(matchesOf([at(6), at(7)], inner, { ...BY_TIME, tolerance: 1 })).toEqual([at(5), undefined]);
    expect(matchesOf([at(4)], inner, { ...BY_TIME, direction: 'nearest', tolerance: 1n })).toEqual([at(3)]);
  });

  it('takes infinities, an empty inner side, and a comparer', () => {
    expect(matchesOf([Infinity, 0], [-Infinity, Infinity], BY_TIME)).toEqual([Infinity, -Infinity]);
    expect(from([1]).asofJoin([], BY_TIME).toArray()).toEqual([[1, undefined]]);
    const options = { ...BY_KEY, comparer: StringComparer.ordinalIgnoreCase };
    expect(matchesOf([{ k: 'a', t: 1 }], [{ k: 'A', t: 1 }], options)).toEqual([{ k: 'A', t: 1 }]);
  });

  it('runs no callback ahead of for…of', () => {
    const seen = [];
    const outerTime = (t) => seen.push(t) && t;
    const [first] = from([1, 2, 3]).asofJoin([1], { outerTime, innerTime: self });
    expect([first, seen]).toEqual([[1, 1], [1]]);
  });

  it('is in the async entry', async () => {
    const pairs = fromAsync(slowly([3, 0])).asofJoin(slowly([2, 1]), BY_TIME);
    expect(await pairs.toArray()).toEqual([
      [3, 2],
      [0, undefined],
    ]);
  });
});

describe('asofJoin refuses', () => {
  it.each([
    [[1], [new Date(1)], {}, TypeError, /outerTime must be a date, like the other times, but is 1/],
    [[1n], [1], {}, TypeError, /outerTime must be a number, like the other times/],
    [[1], [1, 2n], {}, TypeError, /innerTime must be a number/],
    [['2024-01-01'], [], {}, TypeError, /must be a number, a bigint or a date/],
    [[new Date(NaN)], [], {}, RangeError, /a valid time, or null, but is Invalid Date/],
    [[1], [NaN], {}, RangeError, /innerTime must be a valid time/],
    [[1], [1], { tolerance: -1 }, RangeError, /tolerance must be zero or more/],
    [[1], [1], { tolerance: NaN }, RangeError, /tolerance/],
    [[1], [1], { tolerance: '5m' }, TypeError, /tolerance must be a number or a bigint/],
    [[1], [1], { direction: 'back' }, RangeError, /direction/],
    [[1], [1], { outerKey: self }, TypeError, /innerKey must be a function/],
    [[1], [1], { tolerence: 1 }, TypeError, /"tolerence"/],
    [[1], [1], { outerTime: () => Promise.resolve(1) }, TypeError, /hashlinq\/async/],
  ])('case %#', (outer, inner, options, type, message) => {
    expect(() => matchesOf(outer, inner, { ...BY_TIME, ...options })).toThrow(type);
    expect(() => matchesOf(outer, inner, { ...BY_TIME, ...options })).toThrow(message);
  });
});

describeEngines('a strict asofJoin', () => {
  const ticks = (seed, numRuns) =>
    fc.sample(fc.record({ k: fc.option(fc.nat(25)), t: fc.option(fc.nat(12)) }), { seed, numRuns });
  const [outer, inner] = [ticks(1, 1500), ticks(2, 400)];
  const on = { outerKey: (r) => r.k, innerKey: (r) => r.k, outerTime: (r) => r.t, innerTime: (r) => r.t, strict: true };

  it.each([
    ['backward', 'b.t < a.t', 'b.t DESC, b.i DESC'],
    ['forward', 'b.t > a.t', 'b.t, b.i'],
    ['nearest', 'b.t <> a.t', 'abs(b.t - a.t), b.t, CASE WHEN b.t < a.t THEN -b.i ELSE b.i END'],
  ])('agrees with DuckDB: %s', async (direction, condition, order) => {
    const columns = { k: 'DOUBLE', t: 'DOUBLE' };
    const tolerances = [99, 2, 0];
    const answers = await askDuckDb(
      { a: [columns, outer], b: [columns, inner] },
      ...tolerances.map(
        (most) =>
          `SELECT (SELECT b.i FROM b WHERE b.k = a.k AND ${condition} AND abs(b.t - a.t) <= ${most} ORDER BY ${order} LIMIT 1) FROM a ORDER BY i`,
      ),
    );
    for (const [i, tolerance] of tolerances.entries()) {
      const query = from(outer).asofJoin(inner, { ...on, direction, tolerance }, (_, row) => [
        row ? inner.indexOf(row) : null,
      ]);
      expect(query.toArray()).toEqual(answers[i]);
      expect([...query]).toEqual(answers[i]);
    }
  });

  it('takes only a boolean', () => {
    expect(() => from(outer).asofJoin(inner, { ...on, strict: 1 })).toThrow('strict must be a boolean');
  });
});

import fc from 'fast-check';
import { from, StringComparer } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { describe, expect, it } from 'vitest';
import { slowly } from '../async/support.js';
import { askDuckDb } from '../support/duckdb.js';
import { describeEngines } from '../support/engines.js';

const self = (item) => item;
const orNull = (value) => fc.option(value, { freq: 8 });
const sample = (time, numRuns) =>
  fc.sample(
    fc.record({
      k: orNull(fc.nat(40).map((n) => `k${n}`)),
      t: orNull(time),
      v: orNull(fc.integer({ min: -400, max: 400 }).map((n) => n / 4)),
    }),
    { seed: 21, numRuns },
  );
/** Partitions of one row, and of nothing but nulls. */
const LONE = [
  { k: 'lone', t: 1, v: 1 },
  { k: 'void', t: null, v: null },
  { k: 'void', t: null, v: null },
];

const valuesOf = (values, field, options = {}) =>
  from(values)
    .over(options, (w) => ({ x: field(w) }))
    .select(([, { x }]) => x)
    .toArray();
const nearly = (rows) => rows.map((row) => row.map((value) => (value === null ? null : expect.closeTo(value, 7))));
const v = (row) => row.v;
const bound = (count) => (count === Infinity ? 'UNBOUNDED' : count);

describeEngines('frames', () => {
  const RANGES = [
    {},
    { preceding: 0 },
    { preceding: 3 },
    { preceding: 0.1, following: 2.5 },
    { preceding: 0, following: Infinity },
    { following: 4 },
    { preceding: 1000, following: 1000 },
  ];

  it.each([
    ['integers', sample(fc.nat(30), 2200), false],
    ['integers, descending', sample(fc.nat(30), 2200), true],
    [
      'tenths',
      sample(
        fc.integer({ min: -60, max: 60 }).map((n) => n / 10),
        1500,
      ),
      false,
    ],
    ['few rows', sample(fc.nat(9), 60), true],
  ])('by value agree with DuckDB on %s', async (_, generated, descending) => {
    const rows = [...generated, ...LONE];
    const by = `PARTITION BY k ORDER BY t ${descending ? 'DESC NULLS LAST' : 'NULLS FIRST'}`;
    const overs = RANGES.map(
      ({ preceding = Infinity, following = 0 }) =>
        `OVER (${by} RANGE BETWEEN ${bound(preceding)} PRECEDING AND ${bound(following)} FOLLOWING)`,
    );
    // DuckDB leaves ties in any order, so first and last are asked for the order key.
    const columns = [...overs, 'OVER (PARTITION BY k)'].map(
      (over) => `count(*) ${over}, coalesce(sum(v) ${over}, 0), avg(v) ${over}, min(v) ${over}, max(v) ${over},
        var_samp(v) ${over}, stddev_samp(v) ${over}`,
    );
    const ends = overs.map((over) => `first_value(t) ${over}, last_value(t) ${over}`);
    const [expected] = await askDuckDb(
      { r: [{ k: 'VARCHAR', t: 'DOUBLE', v: 'DOUBLE' }, rows] },
      `SELECT ${columns}, ${ends} FROM r ORDER BY i`,
    );
    const frames = RANGES.map((frame) => ({ ...frame, range: true }));
    const fields = (w) => ({
      ...[
        ...[...frames, 'partition'].flatMap((frame) => [
          w.count(frame),
          ...['sum', 'average', 'min', 'max', 'variance', 'standardDeviation'].map((name) => w[name](v, frame)),
        ]),
        ...frames.flatMap((frame) => [w.first((row) => row.t, frame), w.last((row) => row.t, frame)]),
      ],
    });
    const result = from(rows).over({ partitionBy: (row) => row.k, orderBy: (row) => row.t, descending }, fields);
    const actual = result.select(([, values]) => Object.values(values)).toArray();
    expect(actual).toEqual(nearly(expected));
  });

  it('by rows agree with DuckDB on first, last, fillDown, variance and defaults', async () => {
    const rows = [...sample(fc.nat(30), 1500), ...LONE];
    const by = 'PARTITION BY k ORDER BY t NULLS FIRST, i';
    const [running, moving] = [
      `OVER (${by} ROWS UNBOUNDED PRECEDING)`,
      `OVER (${by} ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING)`,
    ];
    const [expected] = await askDuckDb(
      { r: [{ k: 'VARCHAR', t: 'DOUBLE', v: 'DOUBLE' }, rows] },
      `SELECT first_value(v) ${running}, last_value(v) ${running}, last_value(v IGNORE NULLS) ${running}, var_samp(v) ${running},
         first_value(v) ${moving}, last_value(v) ${moving}, stddev_samp(v) ${moving},
         lag(v, 1, 7) OVER (${by}), lead(v, 3, -7) OVER (${by}) FROM r ORDER BY i`,
    );
    const frame = { preceding: 2, following: 1 };
    const result = from(rows).over({ partitionBy: (row) => row.k, orderBy: (row) => row.t }, (w) => ({
      ...[
        w.first(v),
        w.last(v, { preceding: Infinity }),
        w.fillDown(v),
        w.variance(v),
        w.first(v, frame),
        w.last(v, frame),
        w.standardDeviation(v, frame),
        w.lag(v, undefined, 7),
        w.lead(v, 3, -7),
      ],
    }));
    expect(result.select(([, values]) => Object.values(values)).toArray()).toEqual(nearly(expected));
  });

  it('measure dates in milliseconds and bigints exactly, and keep odd keys to their ties', () => {
    const counts = (keys, preceding) => valuesOf(keys, (w) => w.count({ range: true, preceding }), { orderBy: self });
    expect(
      counts(
        [0, 5, 6, 11].map((time) => new Date(time)),
        5,
      ),
    ).toEqual([1, 2, 2, 2]);
    for (const preceding of [2, 2.5])
      expect(
        counts(
          [0n, 2n, 3n].map((n) => n + 2n ** 62n),
          preceding,
        ),
      ).toEqual([1, 2, 2]);
    expect(counts([NaN, null, 1, Infinity, NaN, -Infinity, Infinity, undefined], 1e300)).toEqual([
      2, 2, 1, 2, 2, 1, 2, 2,
    ]);
  });

  it('include the ties of any key, and without an order all rows', () => {
    const options = { orderBy: self, orderComparer: StringComparer.ordinalIgnoreCase };
    expect(valuesOf(['b', 'A', 'B', 'a'], (w) => w.count({ range: true }), options)).toEqual([4, 2, 4, 2]);
    expect(valuesOf(['b', 'A', 'B', 'a'], (w) => w.rank(), { ...options, descending: true })).toEqual([1, 3, 1, 3]);
    expect(valuesOf([1, 2, 3], (w) => w.rowNumber(), { orderBy: self, orderComparer: (a, b) => b - a })).toEqual([
      3, 2, 1,
    ]);
    expect(valuesOf([[2], [1], [2]], (w) => w.count({ range: true, preceding: 0 }), { orderBy: self })).toEqual([
      2, 1, 2,
    ]);
    expect(valuesOf([1, 2], (w) => w.sum(self, { range: true }))).toEqual([3, 3]);
    expect(valuesOf([], (w) => w.sum(self, { range: true, preceding: 1 }), { orderBy: self })).toEqual([]);
  });

  it.each([0, 1e9])('keep a moving variance right near %d, and after an outlier', (base) => {
    for (const outlier of [1e15, -1e300, NaN, Infinity]) {
      const values = Array.from({ length: 40 }, (_, i) => (i === 9 ? outlier : base + (i % 3) / 4));
      for (const range of [false, true]) {
        const variances = valuesOf([...values.keys()], (w) => w.variance((i) => values[i], { preceding: 2, range }), {
          orderBy: self,
        });
        expect(variances[0]).toBeNull();
        for (const variance of [...variances.slice(2, 9), ...variances.slice(12)])
          expect(variance).toBeCloseTo(1 / 16, 14);
      }
    }
  });

  it('are in the async entry', async () => {
    const rows = fromAsync(slowly([1, 3, 4])).over({ orderBy: self }, (w) => ({
      all: w.sum(self, 'partition'),
      near: w.count({ range: true, preceding: 1 }),
    }));
    expect((await rows.toArray()).map(([, { all, near }]) => [all, near])).toEqual([
      [8, 1],
      [8, 1],
      [8, 2],
    ]);
  });
});

describe('a frame is refused', () => {
  const ordered = { orderBy: self };
  it.each([
    ['whole', {}, TypeError, /frame must be an object or "partition", but is "whole"/],
    [null, {}, TypeError, /frame must be an object/],
    [{ range: 1 }, ordered, TypeError, /range must be a boolean/],
    [{ range: true, preceding: -1 }, ordered, RangeError, /preceding must be zero or more/],
    [{ range: true, following: NaN }, ordered, RangeError, /following must be zero or more/],
    [{ range: true, preceding: '7' }, ordered, TypeError, /preceding must be a number/],
    [{ preceding: 7n }, ordered, TypeError, /preceding must be a number/],
    [{ range: true, preceding: 1 }, {}, TypeError, /needs an orderBy/],
    [
      { range: true, preceding: 1 },
      { ...ordered, orderComparer: (a, b) => b - a },
      TypeError,
      /without an orderComparer/,
    ],
    [{ range: true, following: 1 }, { orderBy: String }, TypeError, /a number, a bigint or a date, but is "1"/],
    [{}, { orderComparer: (a, b) => a - b }, TypeError, /orderComparer needs an orderBy/],
  ])('case %#', (frame, options, type, message) => {
    expect(() => valuesOf([1, 2], (w) => w.sum(self, frame), options)).toThrow(type);
    expect(() => valuesOf([1, 2], (w) => w.sum(self, frame), options)).toThrow(message);
  });
});

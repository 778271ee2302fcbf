import fc from 'fast-check';
import { from, StringComparer } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { describe, expect, it } from 'vitest';
import { slowly } from '../async/support.js';
import { askDuckDb, rounded } from '../support/duckdb.js';
import { describeEngines } from '../support/engines.js';
import { flights } from '../support/flights.js';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const self = (item) => item;
const orNull = (value) => fc.option(value, { freq: 8 });
const generated = fc.sample(
  fc.record({
    k: orNull(fc.nat(40).map((n) => `k${n}`)),
    t: orNull(fc.nat(30)),
    v: orNull(fc.integer({ min: -400, max: 400 }).map((n) => n / 4)),
  }),
  { seed: 14, numRuns: 2200 },
);
const real = flights.slice(0, 6000).map((f) => ({ k: f.origin, t: f.date, v: f.delay }));
const FRAMES = [
  {},
  { preceding: 3 },
  { preceding: 0, following: 0 },
  { preceding: 2, following: 5 },
  { preceding: 1, following: Infinity },
];

const valuesOf = (values, field, options = {}) =>
  from(values)
    .over(options, (w) => ({ x: field(w) }))
    .select(([, { x }]) => x)
    .toArray();

describeEngines('over', () => {
  it.each([
    ['generated rows with ties and nulls', generated, false],
    ['the same, descending', generated, true],
    ['rows in order already', range(1500).map((t) => ({ k: `k${t % 7}`, t: t >> 4, v: t % 11 })), false],
    ['real flights', real, true],
  ])('agrees with DuckDB on %s', async (_, rows, descending) => {
    const by = `PARTITION BY k ORDER BY t ${descending ? 'DESC NULLS LAST' : 'NULLS FIRST'}`;
    const bound = (count) => (count === Infinity ? 'UNBOUNDED' : count);
    const framed = FRAMES.map(({ preceding = Infinity, following = 0 }) => {
      const over = `OVER (${by}, i ROWS BETWEEN ${bound(preceding)} PRECEDING AND ${bound(following)} FOLLOWING)`;
      return `count(*) ${over}, coalesce(sum(v) ${over}, 0), avg(v) ${over}, min(v) ${over}, max(v) ${over}`;
    });
    const [expected] = await askDuckDb(
      { r: [{ k: 'VARCHAR', t: 'DOUBLE', v: 'DOUBLE' }, rows] },
      `SELECT row_number() OVER (${by}, i), rank() OVER (${by}), dense_rank() OVER (${by}), lag(v) OVER (${by}, i),
         lead(v, 2) OVER (${by}, i), ${framed} FROM r ORDER BY i`,
    );
    const v = (row) => row.v;
    const fields = (w) => ({
      ...[
        ...[w.rowNumber(), w.rank(), w.denseRank(), w.lag(v), w.lead(v, 2)],
        ...FRAMES.flatMap((frame) => [
          w.count(frame),
          w.sum(v, frame),
          w.average(v, frame),
          w.min(v, frame),
          w.max(v, frame),
        ]),
      ],
    });
    const result = from(rows)
      .over({ partitionBy: (row) => row.k, orderBy: (row) => row.t, descending }, fields)
      .toArray();
    expect(result.every(([row], i) => row === rows[i])).toBe(true);
    expect(rounded(result.map(([, values]) => Object.values(values)))).toEqual(rounded(expected));
  });

  it.each([
    ['odd numbers', fc.constantFrom(1, -2, 0, -0, NaN, Infinity, -Infinity), ['sum', 'average', 'min', 'max']],
    ['bigints', fc.option(fc.bigInt()), ['sum', 'average', 'min', 'max']],
    ['strings', fc.option(fc.string({ maxLength: 1 })), ['min', 'max']],
    ['dates', fc.option(fc.date({ noInvalidDate: true })), ['min', 'max']],
  ])('gives what the terminals give on each frame of %s', (_, value, names) => {
    const agrees = (values, preceding, following) => {
      for (const name of names) {
        const expected = values.map((_, i) =>
          from(values.slice(Math.max(0, i - preceding), i + following + 1))[name](),
        );
        expect(valuesOf(values, (w) => w[name](self, { preceding, following }))).toEqual(expected);
      }
    };
    fc.assert(fc.property(fc.array(value, { maxLength: 14 }), fc.nat(5), fc.nat(3), agrees), { seed: 14, numRuns: 80 });
  });

  it.each([NaN, Infinity, 1e300])('recovers a moving sum after %s has left its frame', (spike) => {
    const sums = valuesOf([1, 2, spike, 3, 4, 5, 6], (w) => w.sum(self, { preceding: 1 }));
    expect(sums).toEqual([1, 3, spike, spike, 7, 9, 11]);
  });

  it('takes a comparer for the partitions, and an array for the order', () => {
    const options = {
      partitionBy: ([name]) => name,
      orderBy: ([, a, b]) => [a, b],
      comparer: StringComparer.ordinalIgnoreCase,
    };
    expect(
      valuesOf(
        [
          ['a', 1, 2],
          ['A', 1, 1],
          ['b', 0, 0],
          ['A', 0, 9],
        ],
        (w) => w.rank(),
        options,
      ),
    ).toEqual([3, 2, 1, 1]);
  });

  it('has all rows tie without an order, and no result without rows', () => {
    expect([valuesOf([7, 5], (w) => w.rank()), valuesOf([7, 5], (w) => w.lag(self))]).toEqual([
      [1, 1],
      [undefined, 7],
    ]);
    expect(valuesOf([], (w) => w.max(self), { orderBy: self })).toEqual([]);
  });

  it('calls each selector once for each row, in source order', () => {
    const seen = [[], [], [], []];
    const [a, b, c, d] = seen.map((list) => (n) => list.push(n) && (n === 1500 ? null : -n));
    from(range(2000))
      .over({ partitionBy: a, orderBy: b }, (w) => ({ sum: w.sum(c), lag: w.lag(d) }))
      .toArray();
    expect(seen).toEqual(seen.map(() => range(2000)));
  });

  it('is in the async entry', async () => {
    const rows = fromAsync(slowly([2, 1])).over({ orderBy: self }, (w) => ({ n: w.rowNumber() }));
    expect(await rows.toArray()).toEqual([
      [2, { n: 2 }],
      [1, { n: 1 }],
    ]);
  });
});

describe('over refuses', () => {
  const ADVICE = /needs a frame. Pass 'partition'.*\{ preceding: Infinity \}/;

  it.each(['count', 'sum', 'average', 'min', 'max', 'variance', 'standardDeviation', 'last'])(
    '%s with neither an order nor a frame',
    (name) => {
      const fields = (w) => ({ x: name === 'count' ? w.count() : w[name](self) });
      expect(() => from([]).over({ partitionBy: self }, fields)).toThrow(TypeError);
      expect(() => fromAsync([]).over({}, fields)).toThrow(ADVICE);
    },
  );

  it('last without a frame, which would be the row itself', () => {
    expect(() => valuesOf([1, 2], (w) => w.last(self), { orderBy: self })).toThrow(ADVICE);
  });

  it('nothing that has one meaning', () => {
    const fields = [
      (w) => w.sum(self, 'partition'),
      (w) => w.sum(self, { preceding: Infinity }),
      (w) => w.first(self),
      (w) => w.fillDown(self),
    ];
    expect(fields.map((field) => valuesOf([1, null, 2], field).join())).toEqual(['3,3,3', '1,1,3', '1,1,1', '1,1,2']);
  });

  it.each([
    [
      (w) => w.sum(self, { preceding: -1 }),
      {},
      RangeError,
      /sum: following must be at least 1, or the frame has no row/,
    ],
    [(w) => w.count({ following: 1.5 }), {}, RangeError, /following must be an integer/],
    [(w) => w.max(self, { precedng: 1 }), {}, TypeError, /one of preceding, following, range, but is "precedng"/],
    [(w) => w.max(self, 3), {}, TypeError, /frame must be an object/],
    [(w) => w.lag(self, -1), {}, RangeError, /lag: offset must be zero or more/],
    [(w) => w.rank() + 1, {}, TypeError, /later select/],
    [(w) => w.sum(String, 'partition'), {}, TypeError, /sum: value 0 must be a number/],
    [(w) => w.sum((n) => (n === 1 ? 0.5 : 1n), 'partition'), {}, TypeError, /safe integers/],
    [(w) => w.rank(), { partition: self }, TypeError, /"partition"/],
    [(w) => w.rank(), { descending: true }, TypeError, /needs an orderBy/],
    [(w) => w.rank(), { orderBy: async () => 1 }, TypeError, /hashlinq\/async/],
    [(w) => w.rank(), { orderBy: (n) => (n === 1 ? 1 : new Date(0)) }, TypeError, /unlike kinds/],
  ])('case %#', (field, options, type, message) => {
    expect(() => valuesOf([1, 2], field, options)).toThrow(type);
    expect(() => valuesOf([1, 2], field, options)).toThrow(message);
  });
});

describe('scan', () => {
  const totals = (source) => source.scan(0, (total, n) => total + n);

  it('starts afresh each time, and skips no element for a later shortcut', () => {
    const query = totals(from([1, 2, 3]));
    expect([query.toArray(), query.last(), query.elementAt(1), query.skip(2).toArray()]).toEqual([
      [1, 3, 6],
      6,
      3,
      [6],
    ]);
    expect(totals(from([])).toArray()).toEqual([]);
  });

  it('is in the async entry', async () => {
    expect(await totals(fromAsync(slowly([1, 2, 3]))).toArray()).toEqual([1, 3, 6]);
  });
});

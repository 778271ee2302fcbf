import * as arrow from 'apache-arrow';
import { from, StringComparer } from 'hashlinq';
import { table } from 'hashlinq/columns';
import { expect, it, vi } from 'vitest';
import { Partitions } from '../../src/engine/windows/partitions.js';
import { describeEngines } from '../support/engines.js';
import { random } from '../support/keys.js';
import { asWritten, passingKeys } from '../support/planning.js';
import { inShortRanges } from '../support/ranges.js';

// The model is `from`, whose windows and as-of joins test/query checks. duckdb-windows.test.ts has DuckDB check both.

function rowsOf(seed, length) {
  const next = random(seed);
  const below = (count) => Math.floor(next() * count);
  const orNull = (value) => (next() < 0.1 ? null : value);
  return Array.from({ length }, (_, id) => ({
    id,
    shop: orNull(['a', 'A', 'b', 'c'][below(4)]),
    day: orNull(new Date(below(40) * 864e5)),
    n: orNull(below(12)),
    x: orNull(next() < 0.02 ? Number.NaN : next() * 100 - 50),
    big: orNull(2n ** 54n + BigInt(below(30))),
    name: orNull(`name ${below(50)}`),
  }));
}

const FRAMES = [
  'partition',
  { preceding: Infinity },
  { preceding: 2, following: 1 },
  { preceding: 3, following: -1 },
  { preceding: -2, following: Infinity },
  { range: true },
  { range: true, preceding: 0 },
];
const ORDERS = [
  { orderBy: (r) => r.day },
  { orderBy: (r) => r.x, descending: true },
  { orderBy: (r) => r.big },
  { orderBy: (r) => r.name, orderComparer: StringComparer.ordinalIgnoreCase },
  { orderBy: (r) => [r.n, r.name], descending: [true, false] },
  { orderBy: (r) => [r.n, r.day], descending: true },
];
const PARTITIONS = [
  {},
  { partitionBy: (r) => r.shop, comparer: StringComparer.ordinalIgnoreCase },
  { partitionBy: (r) => [r.shop, r.n] },
];

function expectAsOnRows(rows, options, fields) {
  const withNulls = (values) =>
    Object.fromEntries(
      Object.entries(values).map(([name, value]) => [name, name === 'bigs' ? BigInt(value) : (value ?? null)]),
    );
  const expected = from(rows)
    .over(options, fields)
    .select(([row, values]) => ({ ...row, ...withNulls(values) }));
  expect(table(rows).over(options, fields).toArray()).toEqual(expected.toArray());
}

describeEngines('over on a table', () => {
  const rows = rowsOf(1, 300);

  it('gives what it gives on rows', () => {
    for (const [i, order] of ORDERS.entries()) {
      for (const [j, frame] of FRAMES.entries()) {
        expectAsOnRows(rows, { ...order, ...PARTITIONS[(i + j) % 3] }, (w) => ({
          place: w.rowNumber(),
          rank: w.rank(),
          dense: w.denseRank(),
          before: w.lag((r) => r.name),
          after: w.lead((r) => r.n, 2, -1),
          filled: w.fillDown((r) => r.day),
          first: w.first((r) => r.name, frame),
          last: w.last((r) => r.big, frame),
          rows: w.count(frame),
          sum: w.sum((r) => r.x, frame),
          bigs: w.sum((r) => r.big, frame),
          mean: w.average((r) => r.n, frame),
          bigMean: w.average((r) => r.big, frame),
          least: w.min((r) => r.x, frame),
          latest: w.max((r) => r.day, frame),
          lastName: w.max((r) => r.name, frame),
          spread: w.standardDeviation((r) => r.n, frame),
        }));
      }
    }
  });

  it('measures ranges in numbers, bigints and milliseconds', () => {
    for (const [name, preceding] of Object.entries({ n: 2.5, x: 7, big: 3, day: 6 * 864e5 })) {
      for (const descending of [false, true]) {
        const options = { partitionBy: (r) => r.shop, orderBy: (r) => r[name], descending };
        expectAsOnRows(rows, options, (w) => ({ total: w.sum((r) => r.id, { range: true, preceding, following: 1 }) }));
      }
    }
  });

  it('sums decimals exactly, and takes no rows and the results of map', () => {
    const cents = arrow.makeVector(
      arrow.makeData({
        type: new arrow.Decimal(2, 18, 128),
        length: 3,
        data: Uint32Array.of(10, 0, 0, 0, 20, 0, 0, 0, 40, 0, 0, 0),
      }),
    );
    const running = (w) => ({ total: w.sum((r) => r.d, { preceding: Infinity }) });
    expect([...table({ d: cents }).over({}, running).toColumns().total]).toEqual([0.1, 0.3, 0.7]);
    expect(
      table([])
        .over({ orderBy: (r) => r.d }, running)
        .toArray(),
    ).toEqual([]);
    const mapped = (convert) =>
      table({ n: [1, 2] })
        .select((r) => ({ d: r.n.map(convert) }))
        .over({}, running);
    expect([...mapped(BigInt).toColumns().total]).toEqual([1n, 3n]);
    expect(() => mapped(String).toArray()).toThrow(/sum: it takes numbers/);
  });

  it('keeps the top of each group without sorting the rest', () => {
    const many = table(rowsOf(2, 5000));
    const sort = vi.spyOn(Partitions.prototype, 'sort');
    for (const ranking of ['rowNumber', 'rank', 'denseRank']) {
      for (const order of [...ORDERS, { orderBy: (r) => r.x }]) {
        const top = many
          .over({ partitionBy: (r) => r.shop, ...order }, (w) => ({ at: w[ranking]() }))
          .where((r) => r.at.le(3));
        const expected = asWritten(() => top.toArray());
        expect(inShortRanges(() => top.toArray(), { areApart: true })).toEqual(expected);
        if (order === ORDERS[1]) expect(sort.mock.contexts.at(-1).order.length).toBe(15);
      }
    }
    sort.mockRestore();
  });

  it('sees the rows that a later condition or join drops, unless whole partitions go', () => {
    const ranked = table(rows).over({ partitionBy: (r) => r.shop, orderBy: (r) => r.x }, (w) => ({
      at: w.rank(),
      next: w.lead((r) => r.id),
    }));
    const queries = [
      ranked.where((r) => r.n.eq(3)),
      ranked.where((r) => r.shop.eq('b').and(r.at.le(2))),
      ranked.semiJoin(
        table({ n: [3] }),
        (r) => r.n,
        (r) => r.n,
      ),
      ranked.semiJoin(
        table({ shop: ['b'] }),
        (r) => r.shop,
        (r) => r.shop,
      ),
    ];
    for (const query of queries) expect(passingKeys(() => query.toArray())).toEqual(asWritten(() => query.toArray()));
  });
});

it('over on a table names what it cannot take', () => {
  const rows = table({ n: [1], s: ['a'] });
  const rank = (w) => ({ at: w.rank() });
  expect(() => rows.over({}, (w) => ({ n: w.rank() }))).toThrow('over: the row has a column "n" already');
  expect(() => rows.over({}, (w) => ({ total: w.sum((r) => r.n) }))).toThrow(/needs a frame/);
  expect(() => rows.over({ orderBy: (r) => r.n }, (w) => ({ x: w.lag((r) => r.n) ?? w.rank() }))).toThrow(/branches/);
  expect(() => rows.over({ orderBy: (r) => r.n }, (w) => ({ x: w.lag((r) => r.n, 1, 'none') }))).toThrow(/^lag: /);
  expect(() => rows.over({}, (w) => ({ x: w.count({ preceding: 1, following: -2 }) }))).toThrow(/has no row/);
  expect(() =>
    rows.over({ orderBy: (r) => r.s }, (w) => ({ x: w.count({ range: true, preceding: 1 }) })).toArray(),
  ).toThrow(/s holds strings/);
  for (const source of [rows, from(rows)])
    expect(() => source.over({ orderBy: (r) => r.n, descending: [true, false] }, rank).toArray()).toThrow(
      /an array of/,
    );
});

describeEngines('asofJoin on a table', () => {
  const [outer, inner] = [rowsOf(3, 400), rowsOf(4, 150)];
  const ids = (l, r) => ({ left: l.id, right: r.id });

  it('gives what it gives on rows', () => {
    const keys = [
      {},
      { outerKey: (r) => r.shop, innerKey: (r) => r.shop, comparer: StringComparer.ordinalIgnoreCase },
      { outerKey: (r) => r.id, innerKey: (r) => r.id },
    ];
    for (const [time, tolerance] of Object.entries({ n: 1, day: 864e5, big: 2n })) {
      for (const direction of ['backward', 'forward', 'nearest']) {
        for (const [i, more] of [{}, { strict: true }, { tolerance }].entries()) {
          const options = {
            outerTime: (r) => r[time],
            innerTime: (r) => r[time],
            direction,
            ...more,
            ...keys[(i + direction.length + time.length) % 3],
          };
          const expected = from(outer).asofJoin(inner, options, (l, r) => ({ left: l.id, right: r?.id ?? null }));
          expect(table(outer).asofJoin(table(inner), options, ids).toArray()).toEqual(expected.toArray());
        }
      }
    }
  });

  it('tells nanoseconds apart, and takes an empty side', () => {
    const at = (...ticks) =>
      table({
        id: ticks,
        at: arrow.makeVector(
          arrow.makeData({
            type: new arrow.TimestampNanosecond(),
            length: ticks.length,
            data: BigInt64Array.from(ticks, (tick) => 1_700_000_000n * 10n ** 9n + BigInt(tick)),
          }),
        ),
      });
    const options = { outerTime: (r) => r.at, innerTime: (r) => r.at, tolerance: 0.000002 };
    expect(at(0, 2, 3, 4, 7).asofJoin(at(1, 7), options, ids).toColumns().right).toEqual([null, 1, 1, null, 7]);
    expect(at(0).asofJoin(table([]), options, ids).toArray()).toEqual([{ left: 0, right: null }]);
  });

  it('does not show a later condition an older row', () => {
    const options = { outerTime: (r) => r.at, innerTime: (r) => r.at };
    const prices = table({ at: [1, 2], price: [10, 99] });
    const joined = table({ at: [1, 3] }).asofJoin(prices, options, (l, r) => ({ ...r, ...l }));
    expect(joined.where((r) => r.price.lt(50)).toArray()).toEqual([{ at: 1, price: 10 }]);
  });

  it('refuses times that are NaN, or of unlike kinds', () => {
    const join = (left, right) => () =>
      table(outer)
        .asofJoin(table(inner), { outerTime: (r) => r[left], innerTime: (r) => r[right] }, ids)
        .toArray();
    expect(join('x', 'n')).toThrow(/outerTime must be a valid time/);
    expect(join('day', 'n')).toThrow(/day in the outer table holds dates, but n in the inner table holds numbers/);
    expect(join('name', 'name')).toThrow(/name holds strings/);
  });
});

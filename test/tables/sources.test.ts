import * as flechette from '@uwdata/flechette';
import * as arrow from 'apache-arrow';
import { table } from 'hashlinq/columns';
import { expect, it } from 'vitest';
import { chunked } from '../columns/support.js';
import { describeEngines } from '../support/engines.js';
import { exactVector } from './kinds.js';

const rowsOf = (length, rowAt) => Array.from({ length }, (_, row) => rowAt(row));
const column = (query, name = 'x') => query.toArray().map((row) => row[name]);

const decimals = (scale, units) => table({ x: exactVector(new arrow.Decimal(scale, 38, 128), units) });
const nanoseconds = (ticks) => table({ x: exactVector(new arrow.TimestampNanosecond(), ticks) });

describeEngines('a table of records', () => {
  it('has the fields of all of them, with null for what is missing', () => {
    const rows = [{ a: 1 }, { b: 'x', a: undefined }, { c: true, b: 'y', a: 2.5 }, {}];
    expect(table(rows).toArray()).toStrictEqual([
      { a: 1, b: null, c: null },
      { a: null, b: 'x', c: null },
      { a: 2.5, b: 'y', c: true },
      { a: null, b: null, c: null },
    ]);
  });

  it.each([
    ['ints, then a fraction', (row) => (row === 20_000 ? 0.5 : row)],
    [
      'ints at the edges of each width',
      (row) => [0, 255, 256, -1, 32_767, -32_768, 32_768, -32_769, -(2 ** 31)][Math.floor(row / 2400)],
    ],
    ['ints, then -0', (row) => (row === 1030 ? -0 : row)],
    ['nulls, then ints', (row) => (row < 5000 ? null : row)],
    ['ints, then nulls', (row) => (row < 5000 ? row : null)],
    ['few strings that look alike', (row) => (row % 97 === 0 ? null : ['', 'a0a0a', 'a1a0a', 'a0a1a', 'é'][row % 5])],
    ['many strings', (row) => `id-${row}-end`],
    ['dates', (row) => (row % 3 === 0 ? null : new Date(row * 1e9))],
    ['booleans', (row) => (row % 7 === 0 ? null : row % 2 === 0)],
    ['bigints, then one beyond 64 bits', (row) => (row === 3000 ? 2n ** 70n : BigInt(row))],
    ['strings, then a number', (row) => (row === 3000 ? 7 : row % 5 === 0 ? null : `${row}`)],
    ['dates, then text', (row) => (row === 3000 ? 'never' : new Date(row))],
    ['objects', (row) => ({ row })],
  ])('gives back %s, from an array and from a generator', (_, valueAt) => {
    const values = rowsOf(21_000, valueAt);
    const rows = values.map((x, id) => (x === null ? { id } : { id, x }));
    expect(column(table(rows))).toEqual(values);
    expect(column(table(rows.values()))).toEqual(values);
    expect(column(table({ x: values }))).toEqual(values);
  });

  it('copies them at the call, even from a cursor that has one record', () => {
    const record = { n: 0 };
    function* cursor() {
      for (record.n = 1; record.n <= 3; record.n++) yield record;
    }
    const values = [1, 2];
    const [fromCursor, fromArray] = [table(cursor()), table({ n: values })];
    values[0] = 9;
    expect([column(fromCursor, 'n'), column(fromArray, 'n')]).toEqual([
      [1, 2, 3],
      [1, 2],
    ]);
  });

  it('has the columns that names picks, getters and absent ones too', () => {
    class Point {
      y = 2;
      get x() {
        return 1;
      }
    }
    expect(table([new Point()], ['x', 'z', 'constructor']).toArray()).toEqual([{ x: 1, z: null, constructor: null }]);
    expect(table({ a: [1], b: [2] }, ['b']).toArray()).toEqual([{ b: 2 }]);
    expect(table({ a: [1, 2] }, []).count()).toBe(2);
    expect(table(table([{ a: 1, b: 2 }]), ['b']).toArray()).toEqual([{ b: 2 }]);
  });

  it('takes any name for data', () => {
    const rows = JSON.parse('[{ "__proto__": 1, "then": 2, "equals": 3, "0": 4 }]');
    const [row] = table(rows)
      .select((r) => ({ ...r }))
      .distinct()
      .toArray();
    expect(Object.entries(row)).toEqual(Object.entries(rows[0]));
    expect(
      table(rows)
        .select((r) => r)
        .toArray(),
    ).toEqual(rows);
  });

  it('takes any name for a column if there are none', () => {
    const none = table([]);
    const query = none
      .where((r) => r.a.gt(1))
      .select((r) => ({ ...r, b: r.c.plus(1) }))
      .orderBy((r) => r.d);
    expect(
      query
        .summarizeBy(
          (r) => r.e,
          (g) => ({ n: g.sum((r) => r.f) }),
        )
        .toArray(),
    ).toEqual([]);
    expect(
      none.summarize((g) => ({
        n: g.count(),
        sum: g.sum((r) => r.a),
        top: g.max((r) => r.a),
        first: g.first((r) => r.a),
      })),
    ).toEqual({ n: 0, sum: 0, top: null, first: null });
    expect(
      table([{ k: 1 }])
        .leftJoin(
          none,
          (a) => a.k,
          (b) => b.k,
          (a, b) => ({ k: a.k, v: b.v }),
        )
        .toArray(),
    ).toEqual([{ k: 1, v: null }]);
    expect(
      none
        .concat(table([{ k: 1 }]))
        .distinct()
        .toArray(),
    ).toEqual([{ k: 1 }]);
    expect(none.distinct().count()).toBe(0);
  });

  it('carries an odd column along, and names its first odd row when it is computed on', () => {
    const rows = [
      { k: 1, x: 5 },
      { k: 2, x: null },
      { k: 3, x: '6' },
      { k: 4, x: [7] },
    ];
    const sorted = table(rows)
      .where((r) => r.k.gt(1))
      .orderByDescending((r) => r.k);
    expect(column(sorted)).toEqual([[7], '6', null]);
    expect(sorted.summarize((g) => ({ x: g.first((r) => r.x) })).x).toBe(rows[3].x);
    const message = /row 2 of the column "x" has "6", which comes after numbers/;
    expect(() => sorted.where((r) => r.x.gt(1))).toThrow(message);
    expect(() => sorted.distinct()).toThrow(message);
    expect(() => sorted.summarize((g) => ({ n: g.sum((r) => r.x) }))).toThrow(message);
  });

  it.each([
    [null, /source must be an iterable of records/],
    ['text', /source must be/],
    [Promise.resolve([]), /an instance of Promise/],
    [[1], /row 0 must be a record, but is 1/],
    [[{ a: 1 }, null], /row 1 must be a record, but is null/],
    [[new Map()], /the rows have no fields/],
    [{ a: 1 }, /the column "a" must be a typed array/],
    [{ a: [1], b: [1, 2] }, /the column "b" has a length of 2, but "a" has a length of 1/],
  ])('refuses %o', (source, message) => {
    expect(() => table(source)).toThrow(message);
  });
});

describeEngines('a table of Arrow', () => {
  const columns = {
    small: chunked([1, null, -3], new arrow.Int8()),
    big: chunked([1n, null, 2n ** 64n - 1n], new arrow.Uint64()),
    text: chunked(['é', null, ''], new arrow.LargeUtf8()),
    flag: chunked([true, null, false], new arrow.Bool()),
    day: chunked([new Date(864e5), null, new Date(-864e5)], new arrow.DateDay()),
    second: chunked([2000, null, -1000], new arrow.TimestampSecond()),
    none: chunked([null, null, null], new arrow.Null()),
  };
  const expected = [
    { small: 1, big: 1n, text: 'é', flag: true, day: new Date(864e5), second: new Date(2000), none: null },
    { small: null, big: null, text: null, flag: null, day: null, second: null, none: null },
    {
      small: -3,
      big: 2n ** 64n - 1n,
      text: '',
      flag: false,
      day: new Date(-864e5),
      second: new Date(-1000),
      none: null,
    },
  ];

  it('reads apache-arrow and Flechette alike', () => {
    const source = new arrow.Table(columns);
    for (const each of [source, flechette.tableFromIPC(arrow.tableToIPC(source))]) {
      expect(table(each).toArray()).toEqual(expected);
      expect(
        table(each, ['big'])
          .where((r) => r.big.gt(2n ** 63n))
          .toArray(),
      ).toEqual([{ big: 2n ** 64n - 1n }]);
    }
    expect(table(source.slice(1)).toArray()).toEqual(expected.slice(1));
  });

  it('takes a null entry of a dictionary for a null', () => {
    const dictionary = arrow.vectorFromArray(['a', null], new arrow.Utf8());
    const x = arrow.makeVector({
      type: new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()),
      length: 3,
      data: Int8Array.of(1, 0, 1),
      dictionary,
    });
    expect(table({ x }).count((r) => r.x.isNull())).toBe(2);
  });

  it('refuses a code outside its dictionary', () => {
    const dictionary = arrow.vectorFromArray(['a'], new arrow.Utf8());
    const x = arrow.makeVector({
      type: new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()),
      length: 2,
      data: Int8Array.of(0, 5),
      dictionary,
    });
    expect(() => table({ x }).distinct().count()).toThrow(/entry 5 of a dictionary of 1/);
  });

  it('carries lists along', () => {
    const lists = table({ x: arrow.vectorFromArray([[1], null, [2, 3]]), k: [3, 2, 1] });
    expect(column(lists.orderBy((r) => r.k)).map((list) => list && [...list])).toEqual([[2, 3], null, [1]]);
    expect(() => lists.where((r) => r.x.eq(1))).toThrow(/the column "x" has, from row 0 on, an Arrow type/);
  });

  it('adds the units of decimals', () => {
    const sum = (query) => query.summarize((g) => ({ x: g.sum((r) => r.x) })).x;
    expect(sum(decimals(2, [10n, null, 20n]))).toBe(0.3);
    expect(sum(decimals(2, [10n, null]).select((r) => ({ x: r.x.orElse(0.2) })))).toBe(0.3);
    expect(sum(decimals(2, [10n, null]).select((r) => ({ x: r.x.orElse(0.0002) })))).toBe(0.1002);
    expect(sum(decimals(1, [1n]).concat(decimals(18, [2n * 10n ** 17n])))).toBe(0.3);
    expect(sum(decimals(2, Array(10_000).fill(10n ** 15n - 1n)))).toBe(99999999999999900n);
    expect(sum(decimals(2, [10n ** 25n + 1n, 10n]))).toEqual({ decimal: '100000000000000000000000.11' });
    const byValue = decimals(2, [10n, 20n, 10n]).summarizeBy(
      (r) => r.x,
      (g) => ({ x: g.sum((r) => r.x) }),
    );
    expect([sum(byValue), byValue.summarize((g) => ({ x: g.average((r) => r.x) })).x]).toEqual([0.4, 0.2]);
  });

  it('keeps long decimals apart in filters, joins, orders and extremes', () => {
    const long = decimals(20, [10n ** 19n + 2n, 10n ** 19n, null, 10n ** 19n + 1n]);
    const [next, last] = [{ decimal: '0.10000000000000000001' }, { decimal: '0.10000000000000000002' }];
    expect(column(long.where((r) => r.x.gt(0.1)))).toEqual([last, next]);
    expect(column(long.where((r) => r.x.eq(0.1)))).toEqual([0.1]);
    expect(column(long.orderBy((r) => r.x))).toEqual([null, 0.1, next, last]);
    expect(
      column(
        long.semiJoin(
          decimals(2, [10n]),
          (a) => a.x,
          (b) => b.x,
        ),
      ),
    ).toEqual([0.1]);
    expect(
      long
        .join(
          long,
          (a) => a.x,
          (b) => b.x,
          (a) => a,
        )
        .count(),
    ).toBe(3);
    expect(
      long.concat(decimals(1, [1n])).summarize((g) => ({ low: g.min((r) => r.x), high: g.max((r) => r.x) })),
    ).toEqual({ low: 0.1, high: last });
  });

  it('keeps nanoseconds apart, in blocks of any form', () => {
    const start = 1_700_000_000_000_000_000n;
    const ticks = rowsOf(
      9000,
      (row) => start + (row < 4096 ? BigInt(row) * 1000n : BigInt(row) * 1000n - 950n * BigInt(row % 2)),
    );
    const times = nanoseconds(ticks);
    expect(times.distinct().count()).toBe(9000);
    expect(times.where((r) => r.x.gt(new Date(Number(start / 1_000_000n)))).count()).toBe(8999);
    const latest = times.summarizeBy(
      (r) => r.x.year(),
      (g) => ({ x: g.max((r) => r.x) }),
    );
    expect(
      times
        .semiJoin(
          latest,
          (a) => a.x,
          (b) => b.x,
        )
        .count(),
    ).toBe(1);
    expect(
      times
        .semiJoin(
          times.orderByDescending((r) => r.x).take(3),
          (a) => a.x,
          (b) => b.x,
        )
        .count(),
    ).toBe(3);
    const micro = table({
      x: exactVector(new arrow.TimestampMicrosecond(), [
        start / 1000n + 1n,
        start / 1000n + 8998n,
        start / 1000n + 8999n,
      ]),
    });
    expect(
      times
        .semiJoin(
          micro,
          (a) => a.x,
          (b) => b.x,
        )
        .count(),
    ).toBe(2);
  });

  it('gives the millisecond in which an instant lies', () => {
    const end = table({
      x: exactVector(new arrow.TimestampMicrosecond(), [253402300799999999n, -1n, -62135596800000001n]),
    });
    expect(column(end)).toEqual([new Date(253402300799999), new Date(-1), new Date(-62135596800001)]);
    expect(column(end.select((r) => ({ x: r.x.year() })))).toEqual([9999, 1969, 0]);
  });
});

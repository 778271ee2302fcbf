import { inspect } from 'node:util';
import { CapacityError, EqualityComparer, from, StringComparer } from 'hashlinq';
import { table } from 'hashlinq/columns';
import { afterEach, expect, it, vi } from 'vitest';
import { exhaustKernelAt, usesPlainSteps } from '../columns/support.js';
import { describeEngines } from '../support/engines.js';

const ints = (length, valueAt = (row) => row) => Int32Array.from({ length }, (_, row) => valueAt(row));
const values = (query, name = 'x') => query.toArray().map((row) => row[name]);
const compute = (x, build) => values(table({ x }).select((r) => ({ x: build(r.x) })));
const MAX = 2n ** 63n - 1n;

afterEach(() => vi.restoreAllMocks());

describeEngines('a query on tables', (engine) => {
  it('runs in the engine that was chosen', () => {
    const rows = table([
      { k: 'a', n: 1 },
      { k: 'b', n: 2 },
    ]);
    const query = rows
      .where((r) => r.n.gt(1))
      .join(
        rows,
        (a) => a.k,
        (b) => b.k,
        (a) => a,
      )
      .summarizeBy(
        (r) => r.k,
        (g) => ({ n: g.count() }),
      );
    expect(usesPlainSteps(() => query.toArray())).toBe(engine === 'js');
  });

  it('calls each callback at the call, and never while it runs', () => {
    const predicate = vi.fn((r) => r.x.gt(0));
    const query = table({ x: ints(10_000) }).where(predicate);
    expect(predicate).toHaveBeenCalled();
    predicate.mockClear();
    expect([query.count(), query.count()]).toEqual([9999, 9999]);
    expect(predicate).not.toHaveBeenCalled();
  });

  it('gives new typed arrays for numbers and bigints without nulls, and arrays for the rest', () => {
    const source = {
      a: Int8Array.of(1, 2),
      b: [1n, 2n],
      c: [1, null],
      d: ['x', 'y'],
      e: [new Date(0), new Date(1)],
      f: Float64Array.of(1, 2),
    };
    const columns = table(source)
      .select((r) => ({ ...r, twin: r.f }))
      .toColumns();
    expect(columns).toEqual({ ...source, a: Float64Array.of(1, 2), b: BigInt64Array.of(1n, 2n), twin: source.f });
    expect(new Set([source.f, columns.f, columns.twin].map(({ buffer }) => buffer)).size).toBe(3);
    expect(table(source).take(1).toColumns().c).toEqual(Float64Array.of(1));
    expect(table(source, ['a', 'b', 'd']).take(0).toColumns()).toEqual({
      a: new Float64Array(0),
      b: new BigInt64Array(0),
      d: [],
    });
  });

  it('is iterable, and holds no instance for an iterator that is abandoned', () => {
    const rows = table({ x: ints(5000) }).where((r) => r.x.gt(10));
    expect(
      from(rows)
        .select((r) => r.x)
        .sum(),
    ).toBe((5000 * 4999) / 2 - 55);
    const iterators = Array.from({ length: 40 }, () => rows[Symbol.iterator]());
    expect(iterators.map((iterator) => iterator.next().value.x)).toEqual(Array(40).fill(11));
    expect(usesPlainSteps(() => rows.count())).toBe(engine === 'js');
  });

  it('compares with a constant as JavaScript does, at every edge', () => {
    const edges = [
      0,
      -0,
      5e-324,
      -5e-324,
      1,
      1.5,
      -1.5,
      2 ** 31,
      -(2 ** 31) - 1,
      Number.MAX_VALUE,
      Infinity,
      -Infinity,
      Number.NaN,
    ];
    const tests = {
      eq: (a, b) => a === b,
      ne: (a, b) => a !== b,
      lt: (a, b) => a < b,
      le: (a, b) => a <= b,
      gt: (a, b) => a > b,
      ge: (a, b) => a >= b,
    };
    for (const x of [edges, [0, 1, 2, -1, -2, 2 ** 31 - 1, -(2 ** 31)]]) {
      for (const [name, test] of Object.entries(tests)) {
        for (const edge of edges)
          expect(
            compute(x, (e) => e[name](edge)),
            `${name} ${edge}`,
          ).toEqual(x.map((value) => test(value, edge)));
      }
    }
    expect(compute([2n ** 53n + 1n, 2n ** 53n], (x) => x.gt(2 ** 53))).toEqual([true, false]);
  });

  it('refuses a bigint beyond 64 bits, unless no result needs it', () => {
    expect(() => compute([1n, MAX], (x) => x.plus(1n))).toThrow(
      /plus: x.plus\(1n\) does not fit.*9223372036854775807n and 1n/,
    );
    expect(() => compute([-MAX - 1n], (x) => x.abs())).toThrow(RangeError);
    expect(() => compute([2n ** 64n], (x) => x.minus(1n))).toThrow(RangeError);
    expect(() => compute([2n ** 53n], (x) => x.toNumber())).toThrow(/toNumber: x has 9007199254740992n/);
    expect(compute([1n, MAX], (x) => x.lt(9n).choose(x.toNumber(), null))).toEqual([1, null]);
    expect(compute([1n, MAX], (x) => x.lt(9n).and(x.times(2n).eq(2)))).toEqual([true, false]);
    expect(
      values(
        table({ x: [1n, MAX] })
          .where((r) => r.x.lt(9))
          .select((r) => ({ x: r.x.times(2n) })),
      ),
    ).toEqual([2n]);
    const sum = (x) => table({ x }).summarize((g) => ({ x: g.sum((r) => r.x) })).x;
    expect(sum([MAX, null, MAX, -MAX])).toBe(MAX);
    expect(() => sum([MAX, 1n])).toThrow(/the sum of x does not fit.*9223372036854775808n/);
    expect(
      table({ x: [1n] })
        .take(0)
        .summarize((g) => ({ x: g.sum((r) => r.x) })).x,
    ).toBe(0n);
  });

  it('gives map each distinct value once, and only those that reach it', () => {
    const convert = vi.fn((text) => text.length);
    const rows = table({ x: Array.from({ length: 10_000 }, (_, row) => ['a', 'bb', null, 'ccc'][row % 4]) });
    const query = rows.where((r) => r.x.ne('ccc')).select((r) => ({ n: r.x.map(convert) }));
    expect(query.where((r) => r.n.gt(1)).summarize((g) => ({ n: g.sum((r) => r.n) })).n).toBe(5000);
    expect(convert.mock.calls).toEqual([['a'], ['bb']]);
  });

  it('lets a function of map throw, or run a query of its own', () => {
    const rows = table({ x: ints(9000, (row) => row % 5) });
    const nested = (depth) => (x) =>
      depth === 0 ? x : rows.count((r) => r.x.eq(x).and(r.x.map(nested(x === 0 ? depth - 1 : 0)).ge(0)));
    expect(values(rows.select((r) => ({ x: r.x.map(nested(20)) })).distinct())).toEqual([1800]);
    const error = new Error('mine');
    for (let i = 0; i < 20; i++) {
      expect(() =>
        rows.count((r) =>
          r.x.map(() => {
            throw error;
          }),
        ),
      ).toThrow(error);
    }
    expect(usesPlainSteps(() => rows.distinct().count())).toBe(engine === 'js');
  });

  it('checks what map gives when it runs', () => {
    const rows = table({ x: [1, 2] });
    expect(() => rows.count((r) => r.x.map(String))).toThrow(/where: it takes booleans, but x.map\(…\) holds strings/);
    expect(() => compute([1, 2], (x) => x.map(String).plus(1))).toThrow(/plus: it takes numbers or bigints/);
    expect(() => compute([1, 2], (x) => x.map((n) => n > 1 || 'no'))).toThrow(
      /must give values of one kind, but gave true after strings/,
    );
    expect(() => compute([1, 2], (x) => x.map((n) => Promise.resolve(n)))).toThrow(/must be synchronous/);
    expect(() =>
      rows
        .semiJoin(
          rows,
          (a) => a.x.map((n) => new Date(n)),
          (b) => b.x,
        )
        .count(),
    ).toThrow(/outer table holds dates, but x in the inner table holds numbers/);
    expect(() => rows.concat(rows.select((r) => ({ x: r.x.map((n) => new Date(n)) }))).toArray()).toThrow(
      /concat: x in the first table holds numbers/,
    );
    expect(() => rows.orderBy((r) => r.x.map((n) => [n])).toArray()).toThrow(/can only be carried along/);
    expect(compute([1, 2], (x) => x.map((n) => [n]))).toEqual([[1], [2]]);
  });

  it('checks the kinds of a concat before its second side comes, and those of keys part by part', () => {
    const rows = table({ x: [1, 2], s: ['1', 'a'] });
    const mixed = rows.select((r) => ({ ...r, x: r.x.map(String) })).concat(rows);
    expect(() =>
      mixed
        .where((r) => r.x.gt(0))
        .take(1)
        .toArray(),
    ).toThrow(/concat: .*numbers.*strings/);
    expect(
      rows
        .semiJoin(
          rows,
          (a) => a.x,
          (b) => b.s,
          EqualityComparer.by(String),
        )
        .count(),
    ).toBe(1);
    const pairs = EqualityComparer.tuple(StringComparer.ordinal, EqualityComparer.default);
    const byDate = rows.semiJoin(
      rows,
      (a) => [a.s, a.x.map((n) => new Date(n))],
      (b) => [b.s, b.x],
      pairs,
    );
    expect(() => byDate.count()).toThrow(/outer table holds dates, but x in the inner table holds numbers/);
  });

  it('takes comparers as the row operators do', () => {
    const { ordinalIgnoreCase, invariantCulture } = StringComparer;
    const rows = [
      { a: 'x', d: new Date(0) },
      { a: 'X', d: new Date(5) },
      { a: 'é', d: new Date(0) },
      { a: 'x', d: new Date(864e5) },
      { a: null, d: null },
    ];
    const both = table(rows);
    const sameDay = EqualityComparer.by((date) => date?.getUTCDate());
    const record = EqualityComparer.record({ d: sameDay, a: ordinalIgnoreCase });
    for (const comparer of [
      record,
      EqualityComparer.record({ a: ordinalIgnoreCase }),
      EqualityComparer.by((row) => row.d),
    ]) {
      expect(both.distinct(comparer).toArray()).toEqual(from(rows).distinct(comparer).toArray());
    }
    for (const comparer of [
      EqualityComparer.tuple(ordinalIgnoreCase, sameDay),
      EqualityComparer.by(([a, d]) => a.toLowerCase() + d.getUTCDate()),
    ]) {
      expect(
        both
          .join(
            both,
            (r) => [r.a, r.d],
            (r) => [r.a, r.d],
            (r) => r,
            comparer,
          )
          .count(),
      ).toBe(6);
    }
    expect(
      both
        .semiJoin(
          both.take(1),
          (r) => ({ a: r.a, d: r.d }),
          (r) => ({ d: r.d, a: r.a }),
          record,
        )
        .count(),
    ).toBe(2);
    expect(
      values(
        both.summarizeBy(
          (r) => r.a,
          (g) => ({ n: g.count() }),
          ordinalIgnoreCase,
        ),
        'key',
      ),
    ).toEqual(['x', 'é', null]);
    expect(
      both
        .orderBy((r) => r.a, invariantCulture)
        .take(3)
        .toArray(),
    ).toEqual(
      from(rows)
        .orderBy((r) => r.a, invariantCulture)
        .take(3)
        .toArray(),
    );
    const fields = (g) => ({
      low: g.min((r) => r.a, invariantCulture),
      late: g.min(
        (r) => r.d,
        (p, q) => q.getTime() - p.getTime(),
      ),
      days: g.countDistinct((r) => r.d, sameDay),
    });
    expect(both.summarize(fields)).toEqual(from(rows).summarize(fields));
  });

  it('gives the pairs of a join that overflow many blocks, in order', () => {
    const left = table({ k: ints(5, (row) => row % 3), x: ints(5) });
    const right = table({ k: ints(20_000, (row) => 1 + (row % 3)), y: ints(20_000) });
    const expected = from(left).fullJoin(
      right,
      (a) => a.k,
      (b) => b.k,
      (a, b) => ({ x: a?.x ?? null, y: b?.y ?? null }),
    );
    expect(
      left
        .fullJoin(
          right,
          (a) => a.k,
          (b) => b.k,
          (a, b) => ({ x: a.x, y: b.y }),
        )
        .toArray(),
    ).toEqual(expected.toArray());
  });

  it('refuses to hold a join that is too large, and stays usable', () => {
    const side = table({ x: new Int32Array(20_000) });
    const pairs = side.join(
      side,
      (a) => a.x,
      (b) => b.x,
      (a, b) => ({ a: a.x, b: b.x }),
    );
    expect(() => pairs.toArray()).toThrow(CapacityError);
    expect(() => pairs.orderBy((r) => r.a).count()).toThrow(/A join gives more than \d+ rows/);
    expect(pairs.take(2).toArray()).toEqual([
      { a: 0, b: 0 },
      { a: 0, b: 0 },
    ]);
  });

  it('keeps only the top rows of a sort under take', () => {
    const compare = vi.fn((a, b) => a - b);
    const rows = table({ x: ints(100_000, (row) => (row * 7919) % 100_000) });
    expect(
      values(
        rows
          .orderBy((r) => r.x, compare)
          .skip(1)
          .take(2),
      ),
    ).toEqual([1, 2]);
    expect(compare.mock.calls.length).toBeLessThan(300_000);
    expect(
      values(
        table({ x: ints(100_000) })
          .orderByDescending((r) => r.x)
          .take(1, 3),
      ),
    ).toEqual([99_998, 99_997]);
  });

  it('runs what it has memoized once', () => {
    const convert = vi.fn((x) => x * 2);
    const kept = table({ x: [1, 2] })
      .select((r) => ({ x: r.x.map(convert) }))
      .memoize();
    expect(convert).not.toHaveBeenCalled();
    kept.toColumns().x.fill(0);
    expect(values(kept.concat(kept))).toEqual([2, 4, 2, 4]);
    expect(convert).toHaveBeenCalledTimes(2);
  });

  it('starts again in TypeScript when the kernel has no more memory', () => {
    const calls = exhaustKernelAt(3);
    expect(
      values(
        table({ x: ints(9000, (row) => row % 3) })
          .where((r) => r.x.gt(0))
          .distinct(),
      ),
    ).toEqual([1, 2]);
    expect(calls()).toBe(engine === 'wasm' ? 3 : 0);
  });

  it('computes a term that is used twice once', () => {
    const doubled = (x) => Array.from({ length: 60 }).reduce((sum) => sum.plus(sum), x);
    expect(compute([1], doubled)).toEqual([2 ** 60]);
  });
});

it('a table shows its plan and its columns, and runs nothing for that', () => {
  const fail = () => expect.unreachable();
  const flights = table([{ origin: 'OSL', delay: 40, at: new Date(0), unread: 1n }]);
  const query = flights
    .where((f) => f.delay.gt(15).and(f.origin.map(fail)))
    .join(
      table([{ iata: 'OSL', state: 'NO' }]),
      (f) => f.origin,
      (a) => a.iata,
      (f, a) => ({ state: a.state, hours: f.delay.dividedBy(60) }),
    )
    .summarizeBy(
      (r) => r.state,
      (g) => ({ mean: g.average((r) => r.hours) }),
    )
    .orderByDescending((r) => r.mean)
    .take(10);
  expect(query.explain()).toMatchInlineSnapshot(`
    "take from row 0 up to 10
      orderBy average(delay.dividedBy(60)) descending
        summarizeBy state
          join origin to a hash table of iata
            where delay.gt(15) and origin.map(…)
              table of 1 rows, reads delay, origin
            table of 1 rows, reads iata, state"
  `);
  expect(inspect(flights)).toBe('Table { origin: string, delay: number, at: date, unread: bigint }');
  expect(inspect(query)).toBe('Table { key: string, mean: number }');
  expect(() => JSON.stringify(query)).toThrow(/call toArray/);
});

const rows = table([{ n: 1, s: 'a', big: 1n, ok: true, at: new Date(0) }]);
let escaped: unknown;
rows.where((r) => {
  escaped = r.n;
  return r.ok;
});

it.each([
  [() => rows.where((r) => r.nn.gt(1)), /where: there is no column "nn". The columns are n, s, big, ok, at/],
  [() => rows.select((r) => ({ n: r.n })).orderBy((r) => r.s), /no column "s"/],
  [() => rows.where((r) => r.n.eq('1')), /eq: n holds numbers, but "1" is a string/],
  [() => rows.where((r) => r.at.between(new Date(0), 5)), /between: at holds dates, but 5 is a number/],
  [() => rows.where((r) => r.s.isIn(['a', 1])), /isIn: "a" is a string, but 1 is a number/],
  [() => rows.where((r) => r.s.isIn([1])), /isIn: s holds strings, but 1 is a number/],
  [() => rows.where((r) => r.s.isIn('ab')), /isIn: values must be a list/],
  [() => rows.where((r) => r.s.isIn([null])), /use isNull/],
  [() => rows.where((r) => r.n.eq(null)), /use isNull/],
  [() => rows.where((r) => r.n.gt(undefined)), /gt: each operand must be an expression, or a number.*undefined/],
  [() => rows.where((r) => r.n > 15), /n is an expression, not yet a value/],
  [() => rows.where((r) => r.s === 'a'), /the result of predicate must be an expression \(use eq.*false/],
  [() => rows.where((r) => !r.ok), /must be an expression/],
  [() => rows.where((r) => r.n), /where: it takes booleans, but n holds numbers/],
  [() => rows.where(async (r) => r.ok), /must be synchronous/],
  [() => rows.select((r) => ({ x: r.n.plus(r.n, 1) })), /plus: it takes one argument. For more, chain the calls/],
  [() => rows.select((r) => ({ x: r.n.orElse(r.n, 1) })), /orElse: it takes one argument/],
  [() => rows.select((r) => ({ x: r.n.floor(2) })), /floor: it takes no argument/],
  [() => rows.where((r) => r.n.between(1, 2, 3)), /between: it takes at most 2 arguments/],
  [
    () =>
      rows.summarize((g) => ({
        x: g.sum(
          (r) => r.n,
          (r) => r.n,
        ),
      })),
    /sum: it takes one argument/,
  ],
  [() => rows.concat(rows, rows), /concat: it takes one argument/],
  [
    () =>
      rows.where(
        (r) => r.ok,
        (r) => r.ok,
      ),
    /where: it takes one argument/,
  ],
  [() => rows.select((r) => Object.assign(r, { x: r.n })), /a row cannot be changed/],
  [() => rows.select((r) => ({ x: r.n.plus(r.big) })), /n holds numbers, but big holds bigints. Use toNumber/],
  [
    () => rows.select((r) => ({ x: r.big.dividedBy(2) })),
    /dividedBy: it takes numbers, but big holds bigints. Use toNumber/,
  ],
  [() => rows.select((r) => ({ x: r.ok.choose(1, 'no') })), /choose: 1 is a number, but "no" is a string/],
  [() => rows.select((r) => ({ x: r.s.year() })), /year: it takes dates, but s holds strings/],
  [() => rows.select((r) => ({ x: r.at.startOf('decade') })), /period must be one of year, quarter/],
  [() => rows.select(() => ({ x: 1 })), /the field "x" must be an expression \(wrap a plain value in constant/],
  [() => rows.select((r) => ({ row: r })), /the field "row" must be an expression/],
  [() => rows.select((r) => r.n), /must be a record of expressions/],
  [() => rows.take(1).where(() => escaped.gt(1)), /belongs to another table/],
  [() => rows.take(1).where((r) => r.n.gt(escaped)), /belongs to another table/],
  [
    () =>
      rows.join(
        [{ n: 1 }],
        (a) => a.n,
        (b) => b.n,
        (a) => a,
      ),
    /inner must be a table/,
  ],
  [
    () =>
      rows.join(
        rows,
        (a) => a.n,
        (b) => b.n,
      ),
    /resultSelector must be a function/,
  ],
  [
    () =>
      rows.semiJoin(
        rows,
        (a) => a.n,
        (b) => b.s,
      ),
    /semiJoin: n in the outer table holds numbers, but s in the inner table holds strings/,
  ],
  [
    () =>
      rows.semiJoin(
        rows,
        (a) => [a.n, a.s],
        (b) => [b.n],
      ),
    /keys must have one shape, but are an array of 2 and an array of 1/,
  ],
  [
    () =>
      rows.semiJoin(
        rows,
        (a) => ({ n: a.n }),
        (b) => ({ m: b.n }),
      ),
    /but are \{ n \} and \{ m \}/,
  ],
  [
    () =>
      rows.summarizeBy(
        (r) => r.s,
        (g) => ({ key: g.count() }),
      ),
    /both the key and the summary have the name "key"/,
  ],
  [
    () =>
      rows.summarizeBy(
        (r) => [r.s, r.n],
        (g) => ({ n: g.count() }),
      ),
    /must be a record/,
  ],
  [() => rows.summarize((g) => ({ n: g.sum((r) => r.s) })), /sum: it takes numbers or bigints, but s holds strings/],
  [
    () => rows.concat(table([{ n: 'x' }])),
    /concat: n in the first table holds numbers, but n in the second holds strings/,
  ],
  [() => rows.take(1.5), /count must be an integer/],
  [() => rows.take(0, -1), /zero or more/],
])('refuses %s', (write, message) => {
  expect(write).toThrow(message);
});

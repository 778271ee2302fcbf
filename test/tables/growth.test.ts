// What a query costs follows its job: chains of any length, wide tables, and joins that are too large to hold.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { CapacityError } from 'hashlinq';
import { constant, table } from 'hashlinq/columns';
import { afterEach, expect, it, vi } from 'vitest';
import { Machine } from '../../src/columnar/machine/machine.js';
import { PlanRun } from '../../src/columnar/run/run.js';
import { describeEngines } from '../support/engines.js';

const range = (length) => Array.from({ length }, (_, i) => i);
const repeat = (rounds, first, step) => range(rounds).reduce(step, first);
const ROUNDS = 20_000;

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

/** The most memory that a machine gives out during some work. */
function machineBytes(work) {
  const { close } = Machine.prototype;
  let most = 0;
  vi.spyOn(Machine.prototype, 'close').mockImplementation(function () {
    most = Math.max(most, this.used);
    close.call(this);
  });
  work();
  return most;
}

afterEach(() => vi.restoreAllMocks());

describeEngines('a long chain', () => {
  const rows = table({ x: [1, 2, 3] });

  it.each([
    ['concat', (t) => t.concat(rows), 6 * (ROUNDS + 1)],
    ['concat from the left', (t) => rows.concat(t), 6 * (ROUNDS + 1)],
    ['where', (t, i) => t.where((r) => r.x.ne(i + 3)), 3],
    ['select', (t) => t.select((r) => ({ x: r.x.plus(1) })), 6 + 3 * ROUNDS],
    ['take', (t, i) => t.take(ROUNDS + 1 - i), 3],
    ['concat and where', (t, i) => (i % 100 ? t.concat(rows) : t.where((r) => r.x.lt(3))), 3 * 19_801 + 3 * 99],
  ])('of %s runs, and explains itself', (_, step, sum) => {
    const query = repeat(ROUNDS, rows, step);
    expect(query.summarize((g) => ({ sum: g.sum((r) => r.x) })).sum).toBe(sum);
    expect(query.explain().length).toBeLessThan(ROUNDS * 300);
  });

  it.each([
    ['orderBy', (t) => t.orderBy((r) => r.x)],
    ['distinct', (t) => t.distinct()],
    ['memoize', (t) => t.memoize()],
    [
      'join',
      (t) =>
        t.join(
          rows,
          (a) => a.x,
          (b) => b.x,
          (_, b) => b,
        ),
    ],
  ])('of %s runs', (_, step) => {
    expect(repeat(ROUNDS / 4, rows, step).toArray()).toEqual(rows.toArray());
  });

  it('of or runs', () => {
    const any = (r) => repeat(ROUNDS, constant(false), (either, i) => either.or(r.x.eq(i * 2)));
    expect(rows.where(any).toArray()).toEqual([{ x: 2 }]);
  });

  it('of choices on the result of map needs little memory', () => {
    const texts = table({ s: range(100).map((n) => `s${n}`) }).select((r) => ({ s: r.s.map((s) => s) }));
    const longs = table({ s: range(100).map(BigInt) });
    const queries = [
      repeat(130, texts, (t, i) => t.select((r) => ({ s: r.s.eq(`s${i}`).choose(`t${i}`, r.s) }))),
      repeat(130, longs, (t, i) => t.select((r) => ({ s: r.s.eq(BigInt(i)).choose(r.s.minus(1000n), r.s) }))),
    ];
    const bytes = machineBytes(() =>
      expect(queries.map((query) => query.toArray().map(({ s }) => s))).toEqual([
        range(100).map((n) => `t${n}`),
        range(100).map((n) => BigInt(n - 1000)),
      ]),
    );
    expect(bytes).toBeLessThan(2 ** 24);
  });

  it.each([
    ['with', (t) => t.memoize()],
    ['without', (t) => t],
  ])('of joins to itself, %s memoize, runs each once', (_, end) => {
    const query = repeat(270, rows, (t) =>
      end(
        t.semiJoin(
          t,
          (a) => a.x,
          (b) => b.x,
        ),
      ),
    );
    const feeds = vi.spyOn(PlanRun.prototype, 'feed');
    expect(query.count()).toBe(3);
    expect(feeds.mock.calls.length).toBeLessThanOrEqual(271 * 4);
  });

  it('of concat and memoize lets its earlier copies go', () => {
    const batch = table({ x: Float64Array.from(range(1000), Math.sqrt) });
    const held = () => {
      collect();
      collect();
      return process.memoryUsage().arrayBuffers;
    };
    const before = held();
    const live = repeat(200, batch, (t, i) => {
      const next = t.concat(batch).memoize();
      expect(next.count()).toBe((i + 2) * 1000);
      return next;
    });
    expect(held() - before).toBeLessThan(live.count() * 8 * 4);
  });
});

describeEngines('a wide table', () => {
  const wide = (columns, rows) =>
    table(Object.fromEntries(range(columns).map((column) => [`c${column}`, range(rows).map((row) => column - row)])));

  it('has each column summed in little memory', () => {
    const fields = (g) => Object.fromEntries(range(3000).map((i) => [`c${i}`, g.sum((r) => r[`c${i}`])]));
    const bytes = machineBytes(() =>
      expect(Object.values(wide(3000, 2).summarize(fields))).toEqual(range(3000).map((i) => i * 2 - 1)),
    );
    expect(bytes).toBeLessThan(2 ** 24);
  });

  it('is sorted in little memory', () => {
    const bytes = machineBytes(() => {
      const [first] = wide(10_000, 100)
        .orderBy((r) => r.c0)
        .toArray();
      expect(Object.values(first)).toEqual(range(10_000).map((i) => i - 99));
    });
    expect(bytes).toBeLessThan(2 ** 26);
  });
});

describeEngines('a join of 400 million rows', () => {
  const rows = table({ key: new Int32Array(20_000), x: Float64Array.from(range(20_000), Math.sqrt) });
  const pairs = rows.join(
    rows,
    (a) => a.key,
    (b) => b.key,
    (a, b) => ({ x: a.x.plus(b.x) }),
  );

  it.each([
    ['median', () => pairs.summarize((g) => ({ middle: g.median((r) => r.x) }))],
    ['toColumns', () => pairs.toColumns()],
    [
      'orderBy',
      () =>
        pairs
          .orderBy((r) => r.x)
          .skip(1)
          .toArray(),
    ],
  ])('is refused by %s before it has taken much memory', (_, run) => {
    expect(machineBytes(() => expect(run).toThrow(CapacityError))).toBeLessThan(2 ** 29);
  });
});

it('a plan is plain data, and its copy runs', () => {
  const rows = table([
    { s: 'a', at: new Date(0), n: 1n },
    { s: 'b', at: new Date(5), n: 2n },
  ]);
  const query = rows
    .where((r) =>
      r.s
        .map((s) => s !== 'c')
        .and(r.at.ge(new Date(0)))
        .and(r.n.isIn([1n, 2n])),
    )
    .join(
      rows,
      (a) => a.s,
      (b) => b.s,
      (a, b) => ({ s: a.s, n: b.n }),
    )
    .summarizeBy(
      (r) => r.s,
      (g) => ({ n: g.sum((r) => r.n) }),
    )
    .orderByDescending((r) => r.n);
  const { prepare } = PlanRun.prototype;
  const spy = vi.spyOn(PlanRun.prototype, 'prepare');
  const expected = query.toArray();
  const [{ plan, externals }] = spy.mock.contexts;
  const copy = structuredClone(plan);
  expect(copy).toEqual(plan);
  spy.mockImplementation(function () {
    return prepare.call(Object.assign(this, new PlanRun(this.machine, { plan: copy, externals })));
  });
  expect([query.toArray(), expected.length]).toEqual([expected, 2]);
});

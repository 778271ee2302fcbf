import { transformSync } from 'esbuild';
import { from } from 'hashlinq';
import { constant, summarizeBy, table } from 'hashlinq/columns';
import { expect, it, vi } from 'vitest';

const records = [
  { a: 1, b: 20, n: null, s: 'x', ok: true, at: new Date(0) },
  { a: -1, b: 3, n: 5, s: '', ok: false, at: new Date(1) },
];
const rows = table(records);
const orZero = (value) => value ?? 0;
const next = (value) => value.plus(1);
const options = { least: undefined, names: ['a', 'b'], s: 'x', text: ' x ' };
const [YES, NO] = [constant('yes'), constant('no')];
const leftJoin = (result) =>
  rows.leftJoin(
    rows,
    (l) => l.a,
    (r) => r.b,
    result,
  );

const PREDICATES = [
  (r) => r.a.gt(0) || r.b.gt(15),
  (r) => r.a.gt(0) && r.b.gt(15),
  (r) => r.s.eq('x') || r.s.eq('y'),
  (r) => r.a.gt(r.b) || r.b.gt(r.a),
  (r) => r.ok && r.a.gt(0),
  (r) => r.s && r.a.gt(0),
  (r) => (r.a.gt(0) && r.b.gt(0)).not(),
  (r) => (r.a.gt(0) || r.b.gt(0)).and(r.ok),
  (r) => r.s.map((s) => s > 'a') && r.a.lt(5),
  (r) => r.a.gt(r.n ?? 0),
  (r) => r.a.gt(r.ok ? 1 : 2),
  (r) => r.a.gt(r.ok ? 1 : 2).and(r.at.lt(new Date())),
  (r) => {
    const [p, q] = [r.s.eq('x'), r.s.eq('y')];
    return p || q;
  },
  (r) => {
    if (r.ok) return r.a.gt(0);
    return r.b.gt(0);
  },
  (r) => r.a.gt(0) ?? constant(true),
  (r) => r.a.gt(0) || constant(false),
  (r) => r.ok ?? constant(true),
  (r) => {
    const large = r.n.gt(1);
    return large ?? constant(true);
  },
  (r) => {
    const large = r.n.gt(1);
    return large.not().or(large || r.ok);
  },
];
const SELECTORS = [
  (r) => ({ x: r.n ?? 0 }),
  (r) => ({ x: r.n ?? r.a }),
  (r) => ({ x: r.n ? r.a : r.b }),
  (r) => ({ ...r, x: r.ok ? r.a : r.b }),
  (r) => ({ ...r, x: r.n === null ? r.b : r.n }),
  (r) => ({ x: r.n === undefined ? r.b : r.n }),
  (r) => ({ x: r.ok === true ? r.a : r.b }),
  (r) => ({ x: r.a.plus(r.n ?? r.a) }),
  ({ ok, a, b }) => ({ ok, a, b, x: ok ? a : b }),
  ({ n, b }) => ({ x: n === null ? b : n }),
  (r) => Object.fromEntries(Object.entries(r).map(([name, value]) => [name, value ?? 0])),
  (r) => ({ a: r.a, ...(r.ok && { b: r.b }) }),
  (r) => ({ x: r.n ?? constant(0) }),
  (r) => ({ x: r.n.plus(1) ?? constant(0) }),
  ({ a, b }) => ({ p: a.plus(1), x: a ?? b }),
  ({ a, b }) => ({ x: a ?? b, p: a.plus(1) }),
  ({ a, b }) => ({ p: a.plus(1), x: a || b }),
  ({ a, b }) => ({ p: a.plus(1), x: a && b }),
  ({ a, b }) => ({ p: a.plus(1), x: !a ? b : a }),
  ({ a: first, b }) => ({ p: first.plus(1), x: first === null ? b : first }),
  ({ a, b }) => ({ p: a.plus(1), x: undefined !== a ? a : b }),
  ({ a, b }) => ({ p: next(a), x: a ? a : b }),
  ({ s, a }) => ({ p: s.map((s) => s || '/'), x: s ? s : a }),
  (r) => {
    const a = r.a;
    return { p: a.plus(1), x: a ?? r.b };
  },
  (r) => {
    const { a, b } = r;
    const p = a.plus(1);
    if (a) return { p };
    return { p: b };
  },
  (r) => {
    const column = r[options.names[0]];
    return { p: column.plus(1), x: column ?? r.b };
  },
  new Function('row', 'var a = row.a, b = row.b; return { p: a.plus(1), x: a !== null && a !== void 0 ? a : b };'),
  (r) => ({ x: r.s === 'x' ? r.a : r.b }),
  (r) => ({ x: 'x' !== r.s ? r.a : r.b }),
  (r) => ({ ...r, x: r.a.plus(1) === -1 ? r.a : r.b }),
  ({ s, a, b }) => ({ s, x: s === 'x' ? a : b }),
  (r) => {
    switch (r.s) {
      case 'x':
        return { x: r.a };
      default:
        return { x: r.b };
    }
  },
];
const downLevelled = (callback) =>
  new Function(
    'constant',
    'next',
    'options',
    'operand',
    'rows',
    // Vitest reaches an import through the object of its module.
    transformSync(`return ${callback}`.replace(/__vi\w+\./g, ''), { target: 'es2015', minify: true }).code,
  )(constant, next, options, operand, rows);
const BRANCHES = /branches on .* Use and for &&, or for \|\|, orElse for \?\?, choose for \? :/;

it.each([...PREDICATES.map((each) => ['where', each]), ...SELECTORS.map((each) => ['select', each])])(
  '%s refuses %s, also when it is minified and down-levelled',
  (operator, callback) => {
    for (const form of [callback, downLevelled(callback)]) {
      for (let again = 0; again < 30; again++) expect(() => rows[operator](form)).toThrow(BRANCHES);
    }
  },
);

it.each([
  [() => rows.select((r) => ({ x: orZero(r.n) })), /select: the callback branches on n,/],
  [() => rows.select((r) => ({ x: r.ok ? YES : NO })), /branches on ok,/],
  [() => rows.select((r) => ({ x: r.ok ? constant('yes') : constant('no') })), /branches on ok,/],
  [() => rows.orderBy((r) => [r.a, r.n ?? r.b]), /orderBy: the callback branches on n,/],
  [() => leftJoin((l, r) => ({ x: r.a ?? l.a })), /leftJoin: the callback branches on a,/],
  [() => leftJoin((l, r) => ({ x: r?.a ?? l.b })), /leftJoin: the callback/],
  [() => leftJoin((l, r) => ({ x: r ? r.a : l.a })), /leftJoin: the callback tests a row/],
  [() => leftJoin((_, r) => ({ x: r === undefined ? constant(0) : r.a })), /tests a row/],
  [() => rows.summarize((g) => ({ x: g.count((r) => r.ok && r.a.gt(1)) })), /count: the callback branches on ok,/],
  [() => rows.summarize((g) => ({ x: g.max((r) => r.n) ?? 0 })), /branches on max\(n\),/],
  [() => rows.summarize((g) => ({ x: g.count().gt(1) ? g.count() : constant(0) })), /on count\(\).gt\(1\),/],
  [
    () =>
      rows.summarize((g) => {
        const most = g.max((r) => r.n);
        return { p: most.plus(1), x: most ?? g.count() };
      }),
    /branches on max\(n\),/,
  ],
  [() => leftJoin((l, { b }) => ({ p: b.plus(1), x: b ?? l.b })), /leftJoin: the callback branches on b,/],
  [() => from(records).over({ orderBy: (r) => r.a }, (w) => ({ x: w.lag((r) => r.b) ?? 0 })), /over: .*fallback/],
  [() => from(records).summarize((g) => ({ x: g.max((r) => r.n) || g.count() })), /summarize: .* a later select/],
  [
    () =>
      from(records).summarizeBy(
        (r) => r.s,
        (g) => ({ x: g.count() ? g.first() : g.last() }),
      ),
    /branches/,
  ],
  [() => summarizeBy([1], (g) => ({ x: g.max([1]) ?? 0 })), /branches on an aggregate/],
])('refuses %s', (write, message) => {
  expect(write).toThrow(TypeError);
  expect(write).toThrow(message);
});

const operand = (value) => (typeof value?.eq === 'function' ? value : constant(value));

it.each([
  [(r) => r.b.gt(options.least ?? 5), 1],
  [(r) => r.s.map((s) => s || 'none').eq('none'), 1],
  [(r) => r.at.lt(new Date()).and(r.a.lt(2 + Math.random())), 2],
  [(r) => ({ late: r.a.gt(0), far: r.b.gt(0) }).far, 2],
  [(r) => [r.ok, options.least && r.a.gt(5), r.b.gt(0)].filter(Boolean).reduce((all, part) => all.and(part)), 1],
  [(r) => options.names.reduce((c, name) => (c ? c.and(r[name].gt(0)) : r[name].gt(0)), undefined), 1],
  [(r) => options.names.reduce((c, name) => c?.or(r[name].gt(9)) ?? r[name].gt(9), null), 1],
  [(r) => options.names.reduce((sum, name) => (sum ?? constant(0)).plus(r[name]), undefined).gt(2), 1],
  [(r) => operand(r.a).gt(operand(0)), 1],
  [(r) => r.n?.gt(1), 1],
  [(r) => r.a.isIn(options.names.keys()), 1],
  [(r) => r.b.gt(rows.summarize((g) => ({ mean: g.average((r) => r.b) })).mean), 1],
  [({ ok: _, ...rest }) => rest.a.gt(0), 1],
  [({ s }) => s.map((s) => s || 'none').eq('none'), 1],
  [({ s }) => s.map(new Function('s', 'return s || "none"')).eq('none'), 1],
  [({ s }) => s.map(({ length: s }) => (s ? 1 : 0)).eq(0), 1],
  [({ s }) => s.eq('s ?? "s" || s').or(s.map((t) => /s ?x|[/'] s || s/.test(t) /* s ? 1 : 2 */)), 2],
  [({ s }) => s.eq(`${options.s ? `s ? 1 : 2` : ''}`), 0],
  [({ s }) => s.eq(options.s === 'x' ? options.s : ''), 1],
  [({ a }) => a.gt(0).and(a?.lt(5)), 1],
  // biome-ignore lint/complexity/useOptionalChain: it is what is tested
  [({ a }) => a && a.gt(0), 1],
  [({ a, b }) => a.gt(-5).and(((options.least && a) || b).gt(2)), 2],
  [({ a, b }) => [a, b].find((column) => (column !== a ? column : null)).gt(a.abs()), 2],
  [({ a }) => a.gt(typeof a === 'object' && a instanceof Object ? 0 : 5), 1],
  [(r) => r.s.eq(options.names.map((r) => (r.s === 'x' ? 'y' : 'x'))[0]), 1],
  [(r) => (options.least === undefined ? r.a.gt(0) : undefined) ?? constant(true), 1],
  [
    (r) => {
      let condition = null;
      for (const name of options.names) condition = condition ? condition.and(r[name].gt(0)) : r[name].gt(0);
      return condition ?? constant(true);
    },
    1,
  ],
  [
    (r) => {
      const large = options.s ? r.b.gt(5) : undefined;
      return (large ?? constant(true)).and(r.a.gt(-5));
    },
    1,
  ],
  [
    (r) => {
      let column = r.a;
      const positive = column.gt(0);
      [column] = options.least ? [column] : [];
      return column ? column.gt(5) : positive;
    },
    1,
  ],
  [
    (r) => {
      const column = r[options.names[0]];
      if (!column) throw new TypeError('no such column');
      return column.gt(0).and(r.b.gt(0));
    },
    1,
  ],
])('accepts %s, also when it is minified and down-levelled', (predicate, count) => {
  expect(rows.count(predicate)).toBe(count);
  expect(rows.count(downLevelled(predicate))).toBe(count);
});

it('keeps what the first call described', () => {
  const values = [1].values();
  const result = {};
  const query = rows.where((r) => r.a.isIn(values)).select((r) => Object.assign(result, { b: r.b }));
  expect(query.toArray()).toEqual([{ b: 20 }]);
});

it('tells the callbacks behind one text apart', () => {
  const count = (build) => rows.count((r) => build(r.a, r.b));
  expect(count((a) => a.gt(0))).toBe(1);
  expect(() => count((a, b) => a.gt(0) || b.gt(0))).toThrow(BRANCHES);
});

it('calls a callback that is often repeated just once', () => {
  const seen = vi.fn();
  const query = () =>
    rows.where((r) => {
      seen();
      return r.a.gt(0);
    });
  for (let i = 0; i < 30; i++) query();
  seen.mockClear();
  query();
  expect(seen).toHaveBeenCalledOnce();
});

it('bounds the replays of a huge callback, and still finds a branch after its spread', () => {
  const wide = table([Object.fromEntries(Array.from({ length: 5000 }, (_, i) => [`c${i}`, i]))]);
  const seen = vi.fn();
  wide.select((r) => seen() ?? { ...r });
  expect(seen.mock.calls.length).toBeLessThanOrEqual(10);
  expect(() => wide.select((r) => ({ ...r, x: r.c1 ?? 0 }))).toThrow(BRANCHES);
});

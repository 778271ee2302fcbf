import { describe, expect, it } from 'vitest';
import { fromAsync, fromBatches } from '../../src/async/index.js';
import { Dictionary, from, InvalidOperationError, MultiDictionary, SortedDictionary } from '../../src/index.js';
import { describeEngines } from '../support/engines.js';

const range = (count) => Array.from({ length: count }, (_, n) => n);
const byText = (a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b));

/** Each makes a selector that fills one object. */
const REFILLING = {
  array:
    (key = [0, 'a']) =>
    (n) =>
      key.fill(n, 0, 1),
  record:
    (key = { n: 0 }) =>
    (n) =>
      Object.assign(key, { n }),
  date:
    (key = new Date(0)) =>
    (n) =>
      [key, key.setTime(n)][0],
  'date in a new array':
    (day = new Date(0)) =>
    (n) => ['a', REFILLING.date(day)(n)],
  'array in a new record':
    (part = [0]) =>
    (n) => ({ part: part.fill(n) }),
};

/** These share nothing in sight with the key before, so only samples show that an earlier key has changed. */
const HIDDEN = {
  'two arrays in turn': () => inTurn(2, REFILLING.array),
  'three records in turn': () => inTurn(3, REFILLING.record),
  'an array far back in a new array':
    (part = [0]) =>
    (n) => [0, 0, 0, 0, 0, 0, part.fill(n)],
};

function inTurn(count, refilling) {
  const selectors = range(count).map(() => refilling());
  let calls = 0;
  return (n) => selectors[calls++ % count](n);
}

const copying = (key) => (n) => structuredClone(key(n));
const counted = (g) => ({ rows: g.count() });
const tableOf = (Type, fresh, ...comparer) =>
  new Type(
    range(3).map((n) => [fresh(n), n]),
    ...comparer,
  );

/** Each takes the query, the selector to try, and one that makes new keys. */
const OPERATORS = {
  groupBy: (q, key) => q.groupBy(key).select((g) => [g.key, g.count()]),
  countBy: (q, key) => q.countBy(key),
  aggregateBy: (q, key) => q.aggregateBy(key, 0, (total, n) => total + n),
  summarizeBy: (q, key) => q.summarizeBy(key, counted),
  'g.countDistinct': (q, key) =>
    q.summarizeBy(
      () => 0,
      (g) => ({ keys: g.countDistinct(key) }),
    ),
  'g.summarizeBy': (q, key) =>
    q.summarizeBy(
      () => 0,
      (g) => ({ parts: g.summarizeBy(key, counted) }),
    ),
  'g.maxBy': (q, key) =>
    q.summarizeBy(
      () => 0,
      (g) => ({ top: g.maxBy(key, byText) }),
    ),
  maxBy: async (q, key) => from([await q.maxBy(key, byText)]),
  toLookup: async (q, key) => from((await q.toLookup(key)).keys()),
  toDictionary: async (q, key) => from(await q.distinct().toDictionary(key)),
  distinctBy: (q, key) => q.distinctBy(key),
  distinctLastBy: (q, key) => q.distinctLastBy(key),
  unionBy: (q, key) => q.unionBy([7], key),
  intersectBy: (q, key, fresh) => q.intersectBy([fresh(1)], key),
  exceptBy: (q, key, fresh) => q.exceptBy([fresh(1)], key),
  'the outer side of join': (q, key, fresh) => q.join(range(3), key, fresh),
  'the inner side of join': (q, key, fresh) => q.join(range(3), fresh, key),
  groupJoin: (q, key, fresh) => q.groupJoin(range(2), key, fresh, (_, matches) => matches.count()),
  explainJoin: async (q, key, fresh) => from([await q.explainJoin(range(2), key, fresh)]),
  'joinTo a Dictionary': (q, key, fresh) => q.joinTo(tableOf(Dictionary, fresh), key),
  'joinTo a MultiDictionary': (q, key, fresh) => q.joinTo(tableOf(MultiDictionary, fresh), key),
  'joinTo a SortedDictionary': (q, key, fresh) => q.joinTo(tableOf(SortedDictionary, fresh, byText), key),
  orderBy: (q, key) => q.orderBy(key, byText),
  thenBy: (q, key) => q.orderBy(() => 0).thenByDescending(key, byText),
  'the first in an order': async (q, key) => from([await q.orderByDescending(key, byText).first()]),
  partitionBy: (q, key) => q.over({ partitionBy: key, orderBy: (n) => n }, (w) => ({ at: w.rowNumber() })),
  'the order of a window': (q, key) => q.over({ orderBy: key, orderComparer: byText }, (w) => ({ at: w.rowNumber() })),
};

const EXTREMES = Object.fromEntries(
  ['min', 'max'].flatMap((name) => [
    [name, (q, value) => q[name](value)],
    [`${name} with a comparer`, (q, value) => q[name](value, byText)],
    [`select and ${name}`, (q, value) => q.select(value)[name]()],
    [`g.${name}`, (q, value) => q.summarize((g) => ({ best: g[name](value) }))],
    [`g.${name} with a comparer`, (q, value) => q.summarize((g) => ({ best: g[name](value, byText) }))],
    [`w.${name}`, (q, value) => q.over({}, (w) => ({ best: w[name](value, 'partition') })).toArray()],
  ]),
);

const SOURCES = {
  array: (rows) => from(rows),
  stream: (rows) => from(rows.values()),
  'async array': (rows) => fromAsync(rows),
  'async pages of one row': (rows) => fromBatches(rows.map((row) => [row])),
};

const ROWS = [
  [0, 1, 2, 0],
  range(1500).map((n) => n % 3),
  // The first change comes late, and is undone.
  range(1500).map((n) => Number(n > 1100 && n < 1110)),
];

describeEngines('a selector that fills one object', () => {
  describe.each(Object.entries(OPERATORS))('in %s', (_name, apply) => {
    const run = async (query, key, fresh) => (await apply(query, key, fresh)).toArray();

    it.each([
      ...Object.entries(REFILLING).map((kind) => [...kind, ROWS]),
      ...Object.entries(HIDDEN).map((kind) => [...kind, [[0, 1, 2, 3, 0], range(1500).map((n) => n % 7)]]),
    ])('is refused, or gives what new keys give: %s', async (_kind, refilling, inputs) => {
      const fresh = copying(refilling());
      for (const [source, open] of Object.entries(SOURCES)) {
        for (const rows of inputs) {
          const expected = await run(open(rows), fresh, fresh);
          const outcome = await run(open(rows), refilling(), fresh).catch((error) => error);
          if (outcome instanceof InvalidOperationError) expect(outcome.message).toMatch('A key was changed');
          else expect(outcome, `${source} of ${rows.length}`).toEqual(expected);
        }
      }
    });

    it('differs from rows that share keys which stay as they are', async () => {
      const fresh = (n) => [new Date(n), 'a'];
      const shared = range(8).map(fresh);
      for (const open of Object.values(SOURCES)) {
        const expected = await run(open(ROWS[2]), fresh, fresh);
        expect(await run(open(ROWS[2]), (n) => shared[n], fresh)).toEqual(expected);
        expect(await run(open(ROWS[2]), (n) => [shared[n][0], 'a'], fresh)).toEqual(expected);
      }
    });
  });

  it.each(Object.entries(EXTREMES))('is refused in %s', async (_name, apply) => {
    for (const open of Object.values(SOURCES)) {
      for (const rows of ROWS) {
        await expect(async () => apply(open(rows), REFILLING.date())).rejects.toThrow('A key was changed');
        const days = [0, 1, 2].map((n) => new Date(n));
        expect(await apply(open(rows), (n) => days[n])).toEqual(await apply(open(rows), (n) => new Date(n)));
      }
    }
  });

  it.each(['outerTime', 'innerTime'])('is refused as the %s of asofJoin', (side) => {
    const times = { outerTime: (n) => new Date(n), innerTime: (n) => new Date(n), [side]: REFILLING.date() };
    expect(() => from(range(3)).asofJoin(range(3), times).toArray()).toThrow('A key was changed');
  });

  it.each(Object.entries(REFILLING))('is noticed in a hot summary: %s', (_kind, refilling) => {
    const rows = range(200_000).map((n) => Number(n > 150_000));
    expect(() => from(rows).countBy(refilling()).toArray()).toThrow('A key was changed');
  });

  it.each(['groupBy', 'orderBy', 'toLookup'])('is noticed by %s in a long turn, and after a late start', (name) => {
    const late = REFILLING.date();
    for (const key of [inTurn(50, REFILLING.date), (n) => (n < 2000 ? new Date(n) : late(n))]) {
      expect(() => [...from(range(4000))[name](key)]).toThrow('A key was changed');
    }
  });

  it.each([Dictionary, SortedDictionary])('is noticed by a collection in a long turn', (Type) => {
    const key = inTurn(50, REFILLING.date);
    const days = new Type();
    expect(() => {
      for (const n of range(200)) days.set(key(n), n);
    }).toThrow('A key was changed');
  });

  it('is noticed after keys that are null', () => {
    const key = REFILLING.record();
    const query = from(range(3000)).groupBy((n) => (n < 2000 ? null : key(n % 3)));
    expect(() => query.toArray()).toThrow('A key was changed');
  });

  it('may probe a join from a stream, which holds no key', () => {
    const key = REFILLING.array();
    const matched = from(range(5).values()).join([1, 3], key, copying(key), (n) => n);
    expect(matched.toArray()).toEqual([1, 3]);
  });

  it('is called once for each row, and its first object stays the key', () => {
    const key = { shop: 'north' };
    const seen = [];
    const groups = from(range(3000)).countBy((n) => seen.push(n) && key);
    const [[first, count]] = groups.toArray();
    expect([first === key, count, seen]).toEqual([true, 3000, range(3000)]);
  });
});

import fc from 'fast-check';
import { configure, DuplicateKeyError, EqualityComparer, from, List, StringComparer } from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { calls, expectServedBy } from '../support/kernel-spy.js';
import { anyKeyOrNull, KEY_MAKERS, random, spell } from '../support/keys.js';

const keyOf = (row) => row.key;
const idOf = (row) => row?.id;
const ids = (a, b) => [idOf(a), idOf(b)];
const toRows = (keys, first) => keys.map((key, i) => ({ key, text: spell(key), id: first + i }));

function gather(rows) {
  const groups = new Map();
  for (const row of rows) groups.set(row.text, [...(groups.get(row.text) ?? []), row]);
  return groups;
}

/** What each operator should give, from the text of the keys alone. */
function reference(left, right) {
  const leftGroups = gather(left);
  const rightGroups = gather(right);
  const matches = (row, groups) => (row.key === null || row.key === undefined ? [] : (groups.get(row.text) ?? []));
  const orMissing = (rows) => (rows.length > 0 ? rows : [undefined]);
  const leftJoin = left.flatMap((a) => orMissing(matches(a, rightGroups)).map((b) => ids(a, b)));
  const groups = [...leftGroups.values()];
  const firsts = groups.map((group) => group[0]);
  return {
    join: leftJoin.filter((pair) => pair[1] !== undefined),
    leftJoin,
    rightJoin: right.flatMap((b) => orMissing(matches(b, leftGroups)).map((a) => ids(a, b))),
    fullJoin: [...leftJoin, ...right.filter((b) => matches(b, leftGroups).length === 0).map((b) => ids(undefined, b))],
    groupJoin: left.map((a) => [a.id, matches(a, rightGroups).map(idOf)]),
    semiJoin: left.filter((a) => matches(a, rightGroups).length > 0).map(idOf),
    antiJoin: left.filter((a) => matches(a, rightGroups).length === 0).map(idOf),
    groupBy: groups.map((group) => [group[0].text, group.map(idOf)]),
    toLookup: right.map((b) => (leftGroups.get(b.text) ?? []).map(idOf)),
    countBy: groups.map((group) => [group[0].text, group.length]),
    aggregateBy: groups.map((group) => `${group[0].text}${group.map((row) => `,${row.id}`).join('')}`),
    distinctBy: firsts.map(idOf),
    distinctLastBy: left.filter((a) => leftGroups.get(a.text).at(-1) === a).map(idOf),
    unionBy: [...gather([...left, ...right]).values()].map((group) => group[0].id),
    intersectBy: firsts.filter((a) => rightGroups.has(a.text)).map(idOf),
    exceptBy: firsts.filter((a) => !rightGroups.has(a.text)).map(idOf),
    union: [...new Set([...left, ...right].map((row) => row.text))],
    intersect: [...leftGroups.keys()].filter((text) => rightGroups.has(text)),
    except: [...leftGroups.keys()].filter((text) => !rightGroups.has(text)),
    distinct: [...leftGroups.keys()],
    toHashSet: [...leftGroups.keys()],
  };
}

function queries(left, right, comparer) {
  const l = from(left);
  const keys = l.select(keyOf);
  const rightKeys = from(right).select(keyOf);
  const joins = ['join', 'leftJoin', 'rightJoin', 'fullJoin'].map((name) => [
    name,
    l[name](right, keyOf, keyOf, ids, comparer),
  ]);
  const lookup = l.toLookup(keyOf, idOf, comparer);
  return {
    ...Object.fromEntries(joins),
    groupJoin: l.groupJoin(right, keyOf, keyOf, (a, group) => [a.id, group.select(idOf).toArray()], comparer),
    semiJoin: l.semiJoin(right, keyOf, keyOf, comparer).select(idOf),
    antiJoin: l.antiJoin(right, keyOf, keyOf, comparer).select(idOf),
    groupBy: l.groupBy(keyOf, idOf, (key, group) => [spell(key), group.toArray()], comparer),
    toLookup: rightKeys.select((key) => lookup.get(key).toArray()),
    countBy: l.countBy(keyOf, comparer).select(([key, count]) => [spell(key), count]),
    aggregateBy: l.aggregateBy(keyOf, spell, (text, row) => `${text},${row.id}`, comparer).select((entry) => entry[1]),
    distinctBy: l.distinctBy(keyOf, comparer).select(idOf),
    distinctLastBy: l.distinctLastBy(keyOf, comparer).select(idOf),
    unionBy: l.unionBy(right, keyOf, comparer).select(idOf),
    intersectBy: l.intersectBy(rightKeys, keyOf, comparer).select(idOf),
    exceptBy: l.exceptBy(rightKeys, keyOf, comparer).select(idOf),
    union: keys.union(rightKeys, comparer).select(spell),
    intersect: keys.intersect(rightKeys, comparer).select(spell),
    except: keys.except(rightKeys, comparer).select(spell),
    distinct: keys.distinct(comparer).select(spell),
    toHashSet: from(keys.toHashSet(comparer)).select(spell),
  };
}

const stream = (rows) => ({ [Symbol.iterator]: () => rows.values() });
const WAYS = [
  [(rows) => rows, (query) => query.toArray()],
  [(rows) => rows, (query) => [...query]],
  [stream, (query) => query.toArray()],
  [
    (rows) =>
      from(new List(rows.slice(0, 700)))
        .concat(stream(rows.slice(700, 710)))
        .concat(rows.slice(710)),
    (query) => query.toArray(),
  ],
];

function check(leftKeys, rightKeys, comparer, ways = WAYS) {
  const left = toRows(leftKeys, 0);
  const right = toRows(rightKeys, 100_000);
  const expected = reference(left, right);
  for (const [source, read] of ways) {
    for (const [name, query] of Object.entries(queries(source(left), source(right), comparer))) {
      const actual = read(query);
      if (JSON.stringify(actual) !== JSON.stringify(expected[name])) expect(actual, name).toEqual(expected[name]);
    }
  }
}

function draw(count, distinct, makeKey, seed) {
  const next = random(seed);
  return Array.from({ length: count }, () => makeKey(Math.floor(next() * distinct)));
}

describeEngines('hash operators', (engine) => {
  const keys = fc.array(anyKeyOrNull, { maxLength: 25, size: 'max' });

  it('agree with a naive reference on mixed keys', () => {
    const property = fc.property(keys, keys, (left, right) => check(left, right));
    expectServedBy(engine, () => fc.assert(property, { seed: 7, numRuns: 100 }));
  });

  it('agree with it when every hash is the same', () => {
    const comparer = { equals: (a, b) => spell(a) === spell(b), hashCode: () => 0 };
    const property = fc.property(keys, keys, (left, right) => check(left, right, comparer));
    expectServedBy('js', () => fc.assert(property, { seed: 8, numRuns: 30 }));
  });

  it.each(Object.entries(KEY_MAKERS))('agree with it across growth and blocks: %s keys', (_, makeKey) => {
    expectServedBy(engine, () =>
      check(draw(3100, 3000, makeKey, 1), draw(2100, 3000, makeKey, 2), undefined, [WAYS[0], WAYS[3]]),
    );
  });

  it.each([1023, 1024, 1025, 1026, 2049])('agree with it on %i rows with unique inner keys and nulls', (count) => {
    const unique = Array.from({ length: count }, (_, n) => n);
    const holed = (n) => (n % 100 === 1 ? null : n);
    check(draw(count, count * 1.2, holed, 3), unique, undefined, [WAYS[0]]);
    check(unique, unique.map(holed), undefined, [WAYS[0]]);
  });

  it('agree with it when the matches of one row fill several blocks', () => {
    check(
      [1, 2, 1, 3, 1],
      draw(5000, 3, (n) => n, 4),
    );
  });

  it('read the holes of an array as undefined', () => {
    const holed = Object.assign(new Array(3), { 0: 1, 2: 3 });
    const self = (n) => n;
    const all = (source) =>
      [
        from(source).groupJoin([1], self, self, (_, group) => group.count()),
        from(source).fullJoin(source, self, self),
        from(source).antiJoin([1], self, self),
        from(source).countBy(self),
        from(source).except(source),
        from(from(source).toHashSet()),
      ].map((query) => query.toArray());
    expect(all(holed)).toStrictEqual(all([1, undefined, 3]));
  });

  it('yield pairs without a result selector, and take the comparer in its place', () => {
    const same = (text) => text;
    const loose = StringComparer.ordinalIgnoreCase;
    expect(from(['a', 'b']).fullJoin(['A', 'C'], same, same, loose).toArray()).toEqual([
      ['a', 'A'],
      ['b', undefined],
      [undefined, 'C'],
    ]);
    expect(
      from(['a', 'A'])
        .groupBy(same, loose)
        .select((group) => [group.key, group.count()])
        .toArray(),
    ).toEqual([['a', 2]]);
    expect(
      from([['a', 1]])
        .toDictionary(loose)
        .get('A'),
    ).toBe(1);
    expect(from(['a']).toLookup(same, loose).has('A')).toBe(true);
  });

  it('never show a null join key to the comparer', () => {
    const comparer = EqualityComparer.create(
      (a, b) => a.length === b.length,
      () => 0,
    );
    const rows = ['a', null, undefined, 'b'];
    expect(
      from(rows)
        .join(
          rows,
          (s) => s,
          (s) => s,
          comparer,
        )
        .count(),
    ).toBe(4);
  });

  it('survive callbacks that run queries of their own', () => {
    const big = draw(3000, 3000, KEY_MAKERS.ascii, 5);
    const nested = (n) => (n % 400 === 0 ? from(big).distinct().count() : from([[n], [n]]).toHashSet().size);
    const keyFor = (n) => ({
      text: `k${n % 1000}`,
      get busy() {
        return nested(n) > 0;
      },
    });
    const numbers = Array.from({ length: 2500 }, (_, n) => n);
    const joined = from(numbers).join(numbers.slice(0, 1000), keyFor, keyFor, (a, b) => nested(a) && a - b);
    expect(joined.toArray()).toEqual(numbers.map((n) => n - (n % 1000)));
  });

  it('pass on what a comparer throws, and work afterwards', () => {
    const numbers = Array.from({ length: 3000 }, (_, n) => n);
    const failing = EqualityComparer.by((n) => (n === 2000 ? expect.fail('comparer') : n));
    for (let i = 0; i < 50; i++) expect(() => from(numbers).distinct(failing).count()).toThrow('comparer');
    expectServedBy(engine, () => expect(from(numbers).distinct().count()).toBe(3000));
  });

  it('never read a stream ahead of the callbacks', () => {
    function* cursor() {
      const row = { key: 0 };
      for (row.key = 0; row.key < 3000; row.key++) yield row;
    }
    const inner = Array.from({ length: 3000 }, (_, key) => ({ key }));
    const joined = from(cursor())
      .where(() => true)
      .join(inner, keyOf, keyOf, (a, b) => a.key + b.key);
    expect(joined.toArray()).toEqual(inner.map((row) => row.key * 2));
  });

  it('name the duplicate that stops toDictionary', () => {
    const numbers = [...Array(2000).keys(), 77];
    for (const source of [numbers, stream(numbers)]) {
      expect(() => from(source).toDictionary((n) => n)).toThrow(
        new DuplicateKeyError('toDictionary: the key 77 is already present'),
      );
    }
  });
});

describe("'auto'", () => {
  it('sends a large join to the kernel by the block, also after where and select', () => {
    configure({ engine: 'auto' });
    for (const makeKey of [KEY_MAKERS.scattered, KEY_MAKERS.ascii, KEY_MAKERS.tuple]) {
      const rows = toRows(
        Array.from({ length: 50_000 }, (_, n) => makeKey(n)),
        0,
      );
      const staged = from(rows)
        .where((row) => row.id % 2 === 0)
        .select((row) => row.key);
      const before = calls.kernel;
      expectServedBy('wasm', () => expect(staged.join(rows, (key) => key, keyOf).count()).toBe(25_000));
      expect(calls.kernel - before).toBeLessThan(200);
    }
  });

  it('stays on the block path when hardly a row matches', () => {
    configure({ engine: 'auto' });
    const rows = from(Array(50_000).keys()).toArray();
    const same = (n) => n;
    const selective = [
      from(rows).join([49_999], same, same),
      from(rows).semiJoin([49_999], same, same),
      from(rows).intersect([49_999]),
    ];
    const before = calls.kernel;
    expectServedBy('wasm', () => expect(selective.map((query) => query.count())).toEqual([1, 1, 1]));
    expect(calls.kernel - before).toBeLessThan(200);
  });

  it('keeps a tiny one in TypeScript', () => {
    configure({ engine: 'auto' });
    expectServedBy('js', () =>
      from([1, 2])
        .join(
          [2],
          (n) => n,
          (n) => n,
        )
        .count(),
    );
  });
});

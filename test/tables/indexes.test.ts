import * as arrow from 'apache-arrow';
import { EqualityComparer, StringComparer } from 'hashlinq';
import { constant, table } from 'hashlinq/columns';
import { expect, it, vi } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { random } from '../support/keys.js';
import { passingKeys } from '../support/planning.js';
import { inShortRanges } from '../support/ranges.js';
import { exactVector, KINDS, upTo } from './kinds.js';

const SERVES = 'by the index';
const ROWS = 3000;
const k = (r) => r.k;
const pair = (a, b) => ({ at: a.row, row: b.row, k: b.k, x: b.x });
const total = (g) => ({ n: g.count(), x: g.sum((r) => r.x) });

/** The column `k` has what `keyOf` makes of some ids, and nulls. */
function rowsOf(ids, keyOf) {
  return table({
    k: keyOf(ids.map((id, row) => (row % 23 === 5 ? null : id))),
    part: ids.map((id, row) => (row % 31 === 7 ? null : id % 3)),
    row: ids.map((_, row) => row),
    x: ids.map((_, row) => Math.sin(row)),
  });
}

/** Each key of the inner side has about two rows. A third of the outer ones have none. */
function sidesOf(keyOf, outerKeyOf = keyOf, rows = ROWS) {
  const next = random(1);
  const draw = (length, ids) => [...upTo(8), ...upTo(length - 8, () => Math.floor(next() * ids))];
  return [rowsOf(draw(40, rows * 0.7), outerKeyOf), rowsOf(draw(rows, rows / 2), keyOf)];
}

const joinsOf = (outer, key, comparer) => ({
  join: (inner) => outer.join(inner, key, key, pair, comparer),
  leftJoin: (inner) => outer.leftJoin(inner, key, key, pair, comparer),
  rightJoin: (inner) => inner.rightJoin(outer, key, key, (b, a) => pair(a, b), comparer),
  semiJoin: (inner) => outer.semiJoin(inner, key, key, comparer),
  antiJoin: (inner) => outer.antiJoin(inner, key, key, comparer),
  asofJoin: (inner) =>
    outer.asofJoin(
      inner,
      { outerKey: key, innerKey: key, comparer, outerTime: (r) => r.x.round(), innerTime: (r) => r.x.round() },
      pair,
    ),
});

function expectSame(query, plain, indexed, serves = true) {
  const [expected, actual] = [query(plain), query(indexed)];
  expect(actual.explain().includes(SERVES), actual.explain()).toBe(serves);
  const rows = expected.toArray();
  expect(actual.toArray()).toEqual(rows);
  expect(passingKeys(() => actual.toArray())).toEqual(rows);
  const sum = (rows) => inShortRanges(() => rows.summarize(total), { areApart: false });
  expect(sum(actual)).toEqual(sum(expected));
  return rows;
}

function expectSameJoins([outer, inner], key, comparer) {
  const indexed = inner.indexBy(key, comparer);
  for (const [name, query] of Object.entries(joinsOf(outer, key, comparer)))
    expect(expectSame(query, inner, indexed).length, name).toBeGreaterThan(0);
  expectSame((rows) => outer.fullJoin(rows, key, key, pair, comparer), inner, indexed, false);
}

function counting() {
  const hashCode = vi.fn((key) => key);
  return [EqualityComparer.create((a, b) => a === b, hashCode), hashCode.mock];
}

describeEngines('an index', () => {
  it.each(Object.keys(KINDS))('on %s changes no join', (kind) => {
    const sides = sidesOf(KINDS[kind], KINDS[kind], kind === 'booleans' ? 60 : ROWS);
    expectSameJoins(sides, k);
    expectSameJoins(sides, (r) => [r.part, r.k]);
  });

  it.each(Object.keys(KINDS).filter((kind) => kind !== 'binary'))('on %s changes no condition', (kind) => {
    const [outer, inner] = sidesOf(KINDS[kind]);
    const values = outer.toArray().flatMap((row) => row.k ?? []);
    const [single, double] = [inner.indexBy(k), inner.indexBy((r) => ({ k: r.k, part: r.part }))];
    const where = (predicate) => (rows) => rows.where(predicate);
    for (const value of values.slice(0, 10))
      expectSame(
        where((r) => r.k.eq(value)),
        inner,
        single,
      );
    const queries = [values, []].map((list) => where((r) => r.part.eq(1).and(r.k.isIn(list))));
    for (const indexed of [single, double])
      expect(queries.map((query) => expectSame(query, inner, indexed).length > 0)).toEqual([true, false]);
  });

  it.each([
    ['ints', 'bigints'],
    ['bigints', 'floats'],
    ['floats', 'decimals'],
    ['decimals', 'ints'],
    ['wide decimals', 'bigints'],
    ['dates', 'nanoseconds'],
    ['nanoseconds', 'dates'],
    ['strings', 'Arrow strings'],
    ['Arrow dictionaries', 'strings'],
  ])('on %s finds the equals of %s', (inner, outer) => expectSameJoins(sidesOf(KINDS[inner], KINDS[outer]), k));

  const lastDigits = (n) => `…${n % 1000}`;
  it.each([
    ['a record', (r) => ({ k: r.k, part: r.part })],
    ['arithmetic', (r) => r.k.times(3).plus(r.part)],
    ['a default', (r) => r.k.orElse(1)],
    ['a map', (r) => r.k.map(lastDigits)],
    ['a constant part', (r) => [constant('a'), r.k]],
  ])('on %s changes no join', (_, key) => expectSameJoins(sidesOf(KINDS.ints), key));

  const { ordinal, ordinalIgnoreCase, invariantCultureIgnoreCase } = StringComparer;
  const words = (spell) => (ids) => ids.map((id) => (id === null ? null : spell(`${id % 2 ? 'é' : 'k'}y${id}`)));
  it.each([
    ['ordinal', k, ordinal],
    ['ordinalIgnoreCase', k, ordinalIgnoreCase],
    ['a culture', k, invariantCultureIgnoreCase],
    ['by', k, EqualityComparer.by((text) => text.slice(1))],
    ['byValue', (r) => [r.k, r.part], EqualityComparer.byValue],
    ['reference', k, EqualityComparer.reference],
    ['tuple', (r) => [r.k, r.part], EqualityComparer.tuple(ordinalIgnoreCase, EqualityComparer.default)],
    ['record', (r) => ({ k: r.k, part: r.part }), EqualityComparer.record({ k: ordinalIgnoreCase })],
    ['sequence', (r) => [r.k, r.k], EqualityComparer.sequence(ordinalIgnoreCase)],
    ['set', (r) => [r.k, r.part], EqualityComparer.set()],
    ['an object', k, { equals: (a, b) => a.slice(2) === b.slice(2), hashCode: (text) => text.slice(2) / 7 }],
    ['one hash for all', k, EqualityComparer.create(Object.is, () => -1)],
  ])('under %s changes no join or condition', (name, key, comparer) => {
    const shout = (text) => (text.length % 2 ? text.toUpperCase() : text);
    const [outer, all] = sidesOf(words(String), words(shout));
    const inner = name === 'one hash for all' ? all.take(200).memoize() : all;
    expectSameJoins([outer, inner], key, comparer);
    const query = (rows) => rows.where((r) => r.k.isIn(['ky2', 'KY4']).and(r.part.eq(2)));
    expectSame(query, inner, inner.indexBy(key, comparer), key === k);
  });

  it('shows a comparer dates, and not their instants', () => {
    const comparer = EqualityComparer.by((date) => date.toISOString());
    expectSameJoins(sidesOf(KINDS.dates), k, comparer);
  });

  it('serves no join on another key or comparer', () => {
    const [outer, inner] = sidesOf(words(String));
    expectSame(joinsOf(outer, k, ordinalIgnoreCase).join, inner, inner.indexBy(k), false);
    expectSame(joinsOf(outer, k).join, inner, inner.indexBy(k, ordinalIgnoreCase), false);
    const byPair = inner.indexBy((r) => [r.k, r.part]);
    expectSame(joinsOf(outer, k).join, inner, byPair, false);
  });

  it('serves a join on more parts, or on its parts in another order', () => {
    const [outer, inner] = sidesOf(KINDS.ints);
    const { leftJoin } = joinsOf(outer, (r) => ({ part: r.part, k: r.k }));
    for (const key of [k, (r) => [r.k, r.part]]) expectSame(leftJoin, inner, inner.indexBy(key));
  });

  it('serves through a where and a select, and under a chain of joins', () => {
    const [outer, inner] = sidesOf(KINDS.strings);
    const renamed = (rows) => rows.where((r) => r.x.gt(-0.5)).select((r) => ({ id: r.k, y: r.x.times(2) }));
    const step = (from, rows) =>
      from.leftJoin(
        renamed(rows),
        k,
        (r) => r.id,
        (a, b) => ({ k: a.k, x: b.y.plus(a.x) }),
      );
    expectSame((rows) => step(step(outer, rows).skip(3), rows), inner, inner.indexBy(k));
  });

  it('gives the same rows when most of the table is asked for', () => {
    const [outer, inner] = sidesOf(KINDS.ints);
    const part = (r) => r.part;
    expectSame(joinsOf(inner, k).leftJoin, inner, inner.indexBy(k));
    expectSame(joinsOf(outer.take(3), part).join, inner, inner.indexBy(part));
  });

  it('gives every kind of column back', () => {
    const ids = upTo(70_000, (row) => (row % 11 === 3 ? null : row));
    const columns = Object.fromEntries(Object.entries(KINDS).map(([name, make]) => [name, make(ids)]));
    const inner = table({ ...columns, k: Int32Array.from(ids.keys()), x: ids, odd: ids.map((id) => id && [id]) });
    const indexed = inner.indexBy(k);
    for (const keys of [[3], [0, 1, 2, 3, 4, 5, 6, 7], [69_999, 14, -1, 65_536, 2]])
      expectSame((rows) => table({ k: keys }).leftJoin(rows, k, k, (_, b) => b), inner, indexed);
  });

  it('hashes each row once, and then only the keys that are asked for', () => {
    const [comparer, hashed] = counting();
    const outer = table({ k: [5, 19_999, 20_004] });
    let live = table({ k: upTo(20_000) }).indexBy(k, comparer);
    const matches = () => outer.semiJoin(live, k, k, comparer).count();
    expect(hashed.calls.length).toBe(0);
    expect([live.count(), hashed.calls.length]).toEqual([20_000, 20_000]);
    expect(matches()).toBe(2);
    live = live.concat(table({ k: upTo(10, (i) => 20_000 + i) })).memoize();
    expect(matches()).toBe(3);
    live = live.indexBy((r) => r.k.abs());
    expect(outer.semiJoin(live, k, k, comparer).memoize().count()).toBe(3);
    expect(hashed.calls.length).toBeLessThan(20_050);
  });

  it('is filled for a query that is kept', () => {
    const [comparer, hashed] = counting();
    const inner = table({ k: upTo(5000) }).indexBy(k, comparer);
    for (const id of upTo(5))
      expect(
        table({ k: [id] })
          .semiJoin(inner, k, k, comparer)
          .memoize()
          .count(),
      ).toBe(1);
    expect(hashed.calls.length).toBeLessThan(5050);
  });

  it('hashes each row a few times at most, however the appends branch', () => {
    const [comparer, hashed] = counting();
    let live = table({ k: upTo(5000) }).indexBy(k, comparer);
    for (let id = 5000; id < 5300; id++) {
      const has = (rows) =>
        table({ k: [id, -id, 7] })
          .semiJoin(rows, k, k, comparer)
          .toArray();
      expect(has(live.concat(table({ k: [-id] })))).toEqual([{ k: -id }, { k: 7 }]);
      live = live.concat(table({ k: [id] }));
      expect(has(live)).toEqual([{ k: id }, { k: 7 }]);
    }
    expect(hashed.calls.length).toBeLessThan(5000 + 300 * 40);
  });

  it('still serves an earlier table when a larger one has outgrown it', () => {
    const hashCode = vi.fn((key) => key);
    const comparer = EqualityComparer.create(Object.is, hashCode);
    const earlier = table({ k: upTo(5000) }).indexBy(k, comparer);
    earlier.count();
    hashCode.mockImplementationOnce(() => {
      throw new Error('stopped');
    });
    expect(() => earlier.concat(table({ k: upTo(20_000) })).count()).toThrow('stopped');
    hashCode.mockClear();
    expect(
      table({ k: [1] })
        .semiJoin(earlier, k, k, comparer)
        .count(),
    ).toBe(1);
    expect(hashCode.mock.calls.length).toBeLessThan(10);
  });

  it('can be chained, also on a table that starts with no records', () => {
    const [outer, inner] = sidesOf(KINDS.strings);
    const row = (r) => r.row;
    const empty = table([]).indexBy(k).indexBy(row);
    expect(empty.where((r) => r.k.eq('a')).toArray()).toEqual([]);
    expect(outer.antiJoin(empty, k, k).count()).toBe(40);
    const live = empty.concat(table([])).concat(inner.take(100)).concat(inner.skip(100).memoize());
    for (const key of [k, row]) expectSame(joinsOf(outer, key).leftJoin, inner, live);
  });

  it('keeps the rows that a typed array had', () => {
    const [first, small, large] = [10, 10, 20_000].map((length) => new Int32Array(length).fill(1));
    const live = table({ k: first })
      .indexBy(k)
      .concat(table({ k: small }))
      .concat(table({ k: large }));
    small.fill(2);
    large.fill(2);
    expect(live.count((r) => r.k.eq(1))).toBe(20_020);
    first.fill(2);
    expect(live.count((r) => r.k.lt(2))).toBe(20_020);
  });

  it('reads a table of Arrow batches', () => {
    const batch = (from) =>
      new arrow.Table({
        k: exactVector(
          new arrow.Decimal(2, 38, 128),
          upTo(500, (i) => BigInt(from + i)),
        ),
        x: arrow.vectorFromArray(upTo(500, Math.sin)),
      }).batches[0];
    const inner = table([batch(0), batch(250), batch(500)]);
    const query = (rows) => rows.where((r) => r.k.isIn([2.51, 9.99]));
    expect(expectSame(query, inner, inner.indexBy(k)).map(k)).toEqual([2.51, 2.51, 9.99]);
  });

  it('refuses what a join refuses', () => {
    const rows = table({ k: upTo(1000), odd: upTo(1000, () => ({})) });
    expect(() => rows.indexBy('k')).toThrow(/^indexBy: key/);
    expect(() => rows.indexBy((r) => r.nope)).toThrow(/^indexBy: there is no column/);
    expect(() => rows.indexBy((r) => r.odd)).toThrow(/^indexBy: .*odd/);
    expect(() => rows.indexBy(k, 'ordinal')).toThrow(/^indexBy: comparer/);
    expect(() => rows.indexBy((r) => r.k.map((n) => [n])).count()).toThrow(TypeError);
    const text = (r) => r.k.map(String);
    for (const inner of [rows, rows.indexBy(text)]) {
      expect(() =>
        table({ k: [-1] })
          .semiJoin(inner, k, text)
          .count(),
      ).toThrow(TypeError);
      expect(() => inner.count((r) => text(r).eq(-1))).toThrow(TypeError);
    }
  });
});

import * as arrow from 'apache-arrow';
import { InvalidOperationError } from 'hashlinq';
import { column, table } from 'hashlinq/columns';
import { expect, it } from 'vitest';
import { askDuckDb } from '../support/duckdb.js';
import { describeEngines } from '../support/engines.js';
import { random } from '../support/keys.js';

const next = random(31);
const valuesOf = (x, build) =>
  table({ x })
    .select((r) => ({ y: build(r.x) }))
    .toArray()
    .map(({ y }) => y);
const amounts = Array.from({ length: 20_000 }, () => (next() < 0.05 ? null : (next() * 10 ** (next() * 9)).toFixed(3)));
const [answer, [[total]]] = await askDuckDb(
  { amounts: [{ s: 'VARCHAR' }, amounts.map((s) => ({ s }))] },
  `SELECT d::DOUBLE, round(d, 2)::DOUBLE, round(d, -1)::DOUBLE, ceil(d)::DOUBLE, sqrt(d), (-d * 1000)::BIGINT % 7
   FROM (SELECT i, s::DECIMAL(18, 3) AS d FROM amounts) ORDER BY i`,
  'SELECT sum(s::DECIMAL(18, 3))::VARCHAR FROM amounts',
);

describeEngines('the methods of numbers', () => {
  it('give what DuckDB gives', () => {
    const builds = [
      (d) => d,
      (d) => d.round(2),
      (d) => d.round(-1),
      (d) => d.ceil(),
      (d) => d.sqrt(),
      (d) => d.times(-1000).map(BigInt).modulo(7n).toNumber(),
    ];
    for (const x of [amounts, arrow.vectorFromArray(amounts, new arrow.Utf8()), amounts.map((s) => s && Number(s))]) {
      for (const [i, build] of builds.entries())
        expect(
          valuesOf(x, (s) => build(s.toDecimal(3))),
          String(build),
        ).toEqual(answer.map((row) => row[i]));
      expect(table({ x }).summarize((g) => ({ sum: g.sum((r) => r.x.toDecimal(3)) })).sum).toBe(Number(total));
    }
  });

  it('round halves up', () => {
    const numbers = [1.005, -1.005, -0.001, 1e300, Number.NaN, 0.1 + 0.2];
    expect(valuesOf(numbers, (x) => x.round(2))).toEqual([1.01, -1, -0, 1e300, Number.NaN, 0.3]);
    expect(() => valuesOf([1], (x) => x.round(0.5))).toThrow(/places must be an integer/);
    expect(() => valuesOf([1], (x) => x.toDecimal())).toThrow(/places must be a number/);
  });

  it('read any spelling of a decimal, and refuse the rest', () => {
    const spellings = [
      ['-.5', -0.5],
      ['+1', 1],
      ['1e2', 100],
      ['9.500000000000000000000', 9.5],
      ['-0.00', 0],
      ['.0', 0],
      ['7.', 7],
      ['12345678901234567.89', { decimal: '12345678901234567.89' }],
    ];
    for (const [text, value] of spellings) expect(valuesOf([text], (x) => x.toDecimal(2))).toEqual([value]);
    for (const text of ['', '-', '.', '1.2.3', '1,5', ' 1', 'NaN'])
      expect(() => valuesOf(['1', text], (x) => x.toDecimal(2))).toThrow(`x has "${text}", which is no decimal`);
    for (const value of ['1.005', 1.005, 0.1 + 0.2, '1.0000000000000000001'])
      expect(() => valuesOf([value], (x) => x.toDecimal(2))).toThrow(
        new RegExp(`${value}"?, which has more places than 2`),
      );
  });

  it('fail only for the rows that need them', () => {
    expect(valuesOf(['n/a', '2.5'], (x) => x.ne('n/a').choose(x.toDecimal(1), 0))).toEqual([0, 2.5]);
    expect(valuesOf([0n, -1n, 5n], (x) => x.ne(0n).choose(x.plus(7n).modulo(x), null))).toEqual([null, 0n, 2n]);
    expect(() => valuesOf([0n], (x) => x.modulo(x))).toThrow(/divides by 0n/);
    const known = table({ k: [1, 2], s: ['1', 'n/a'] }).semiJoin(
      table({ k: [1] }),
      (l) => l.k,
      (r) => r.k,
    );
    expect(known.count((r) => r.s.toDecimal(0).gt(0))).toBe(1);
  });
});

describeEngines('odd columns', () => {
  it('can be tested for nulls, and repaired', () => {
    const mixed = [1, '2', null, 1n, [3], new Date(4), 1, undefined];
    expect(valuesOf(mixed, (x) => x.isNotNull())).toEqual(mixed.map((x) => x != null));
    expect(valuesOf(mixed, (x) => x.map(Number).plus(1))).toEqual([2, 3, null, 2, 4, 5, 2, null]);
    expect(valuesOf([1, 1n], (x) => x.map((value) => typeof value))).toEqual(['number', 'bigint']);
    expect(valuesOf(['a,b', null], (x) => x.map((s) => s.split(',')).map((parts) => parts.length))).toEqual([2, null]);
    const lists = arrow.vectorFromArray([[1, 2], null, []], new arrow.List(new arrow.Field('item', new arrow.Int32())));
    expect(valuesOf(lists, (x) => x.map((list) => list.length))).toEqual([2, null, 0]);
  });

  it('can be keys if they are binary', () => {
    const ids = [[255, 0], [1, 2], null, [255, 0], [254, 0]].map((bytes) => bytes && Uint8Array.from(bytes));
    const many = Array.from({ length: 20_000 }, (_, i) => ids[i % 5]);
    const rows = table({ id: arrow.vectorFromArray(many, new arrow.FixedSizeBinary(2)) });
    const wanted = table({ id: arrow.vectorFromArray([ids[0]], new arrow.Binary()) });
    expect(
      rows
        .join(
          wanted,
          (l) => l.id,
          (r) => r.id,
          (l) => l,
        )
        .count(),
    ).toBe(8000);
    expect(
      rows
        .distinct()
        .orderBy((r) => r.id)
        .toColumns().id,
    ).toEqual([null, ids[1], ids[4], ids[0]]);
    expect(
      rows
        .summarizeBy(
          (r) => r.id,
          (g) => ({ n: g.count() }),
        )
        .first(),
    ).toEqual({ key: ids[0], n: 8000 });
    const summary = rows.summarize((g) => ({
      n: g.countDistinct((r) => r.id),
      least: g.min((r) => r.id),
      most: g.max((r) => r.id),
    }));
    expect(summary).toEqual({ n: 3, least: ids[1], most: ids[0] });
    expect(rows.count((r) => r.id.map((bytes) => bytes[0]).eq(254))).toBe(4000);
  });
});

it('gives the first row', () => {
  const rows = table({ n: [1, 2] });
  const none = (r) => r.n.gt(2);
  expect([rows.first(), rows.first((r) => r.n.gt(1)), rows.firstOrDefault(0)]).toEqual([{ n: 1 }, { n: 2 }, { n: 1 }]);
  expect([rows.firstOrDefault(none), rows.firstOrDefault(none, 0), rows.skip(2).firstOrDefault(null)]).toEqual([
    undefined,
    0,
    null,
  ]);
  expect(() => rows.first(none)).toThrow(InvalidOperationError);
});

it('has a schema, and columns by name', () => {
  const rows = table([{ s: '1', list: [], none: null }]).select((r) => ({
    ...r,
    d: r.s.toDecimal(0),
    m: r.s.map(Number),
  }));
  expect(rows.schema.map(({ name, kind }) => `${name} ${kind}`)).toEqual([
    's string',
    'list other',
    'none null',
    'd decimal',
    'm unknown',
  ]);
  expect(rows.count((r) => column(r, 'd').eq(1))).toBe(1);
  expect(rows.select((r) => ({ x: column(r, 's') })).first()).toEqual({ x: '1' });
  expect(() => rows.count((r) => column(r, '__proto__').isNull())).toThrow(/there is no column "__proto__"/);
  expect(() => column('s', 's')).toThrow(/row must be the row that a callback/);
});

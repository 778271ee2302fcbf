import fc from 'fast-check';
import { from, StringComparer } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { expect, it } from 'vitest';
import { slowly } from '../async/support.js';
import { askDuckDb, rounded } from '../support/duckdb.js';
import { describeEngines } from '../support/engines.js';

const orNull = (value) => fc.option(value, { freq: 8 });
const rows = fc.sample(
  fc.record({
    a: orNull(fc.nat(12)),
    b: orNull(fc.constantFrom('x', 'X', 'y', 'z')),
    c: orNull(fc.nat(3)),
    v: orNull(fc.nat(50)),
  }),
  { seed: 21, numRuns: 3000 },
);
const [a, b, c, v] = ['a', 'b', 'c', 'v'].map((name) => (row) => row[name]);
const totals = (g) => ({ n: g.count(), sum: g.sum(v), middle: g.median(v), kinds: g.countDistinct(v) });
const rollUp = (query) =>
  query.summarizeBy(a, (g) => ({
    ...totals(g),
    parts: g.summarizeBy(b, (g) => ({ ...totals(g), parts: g.summarizeBy(c, totals) })),
  }));

describeEngines('g.summarizeBy', () => {
  it("gives DuckDB's ROLLUP, from arrays and streams", async () => {
    const [expected] = await askDuckDb(
      { r: [{ a: 'DOUBLE', b: 'VARCHAR', c: 'DOUBLE', v: 'DOUBLE' }, rows] },
      `SELECT 3 - bit_count(grouping(a, b, c)) AS depth, a, b, c, count(*), coalesce(sum(v), 0), median(v), count(DISTINCT v)
       FROM r GROUP BY ROLLUP (a, b, c) HAVING depth > 0`,
    );
    const flatten = (records, keys = []) =>
      records.flatMap(({ key, parts = [], ...values }) => [
        [keys.length + 1, ...[...keys, key, null, null].slice(0, 3), ...Object.values(values)],
        ...flatten(parts, [...keys, key]),
      ]);
    const result = rollUp(from(rows)).toArray();
    const sorted = (lines) =>
      rounded(lines)
        .map((line) => JSON.stringify(line))
        .sort();
    expect(sorted(flatten(result))).toEqual(sorted(expected));
    expect(rollUp(from(rows.values())).toArray()).toEqual(result);
    expect(await rollUp(fromAsync(slowly(rows.slice(0, 300)))).toArray()).toEqual(
      rollUp(from(rows.slice(0, 300))).toArray(),
    );
  });

  it.each([
    ['strings without case', b, StringComparer.ordinalIgnoreCase],
    ['a culture', b, StringComparer.invariantCultureIgnoreCase],
    ['tuples', (row) => [row.b, row.c], undefined],
  ])('gives what each group gives, in its own order and spelling: %s', (_, key, comparer) => {
    const fields = (g) => ({ first: g.first(), all: g.toArray(v), best: g.maxBy(v) });
    const expected = from(rows)
      .groupBy(a)
      .select((group) => ({ key: group.key, parts: group.summarizeBy(key, fields, comparer).toArray() }));
    for (const source of [rows, rows.values()]) {
      const actual = from(source).summarizeBy(a, (g) => ({ parts: g.summarizeBy(key, fields, comparer) }));
      expect(actual.toArray()).toEqual(expected.toArray());
    }
  });

  it('calls each selector once for each row, and is empty for no rows', () => {
    const seen = [[], []];
    const [key, value] = seen.map((list) => (row) => list.push(row) % 3);
    const fields = (g) => ({ parts: g.summarizeBy(key, (g) => ({ sum: g.sum(value) })) });
    from(rows).summarize(fields);
    expect(seen).toEqual([rows, rows]);
    expect(from([]).summarize(fields)).toEqual({ parts: [] });
  });

  it('refuses a field of the outer group, a field named key, and a promised key', () => {
    const run = (parts, source = rows) => from(source).summarize((g) => ({ parts: parts(g) }));
    expect(() => run((g) => g.summarizeBy(a, () => ({ n: g.count() })))).toThrow(
      /made by a method of the callback's argument/,
    );
    expect(() => run((g) => g.summarizeBy(a, (g) => ({ key: g.count() })))).toThrow(/cannot be named "key"/);
    for (const source of [rows, rows.values()]) {
      expect(() => run((g) => g.summarizeBy(() => Promise.resolve(1), totals), source)).toThrow(/returns a promise/);
    }
  });
});

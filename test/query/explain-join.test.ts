import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { fromAsync, fromBatches } from '../../src/async/index.js';
import { EqualityComparer, from, keyOrNull, StringComparer } from '../../src/index.js';
import { numbers, Probe, pagesOf, self, slowly } from '../async/support.js';
import { askDuckDb as askInSql } from '../support/duckdb.js';
import { describeEngines } from '../support/engines.js';

const duckdb = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
const ignoreCase = StringComparer.ordinalIgnoreCase;
const explain = (outer, inner, comparer?) => from(outer).explainJoin(inner, self, self, comparer);
const hintsOf = (outer, inner, comparer?) => explain(outer, inner, comparer).hints;
const saying = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

async function askDuckDb(outer, inner) {
  const table = (keys) => `select unnest([${keys.map((key) => (key === null ? 'null' : `'${key}'`))}]::text[]) as k`;
  const alone = (a, b) => `from ${a} anti join ${b} using (k)`;
  const many = (a, b) => `select count(*) > count(distinct k) from ${a} semi join ${b} using (k)`;
  const loose = (a, b) =>
    `select count(*) from (${alone(a, b)}) where upper(trim(k)) in (select upper(trim(k)) from ${b})`;
  const result = await duckdb.runAndReadAll(`with o as (${table(outer)}), i as (${table(inner)}) select
    (select count(*) from o join i using (k)), (select count(*) ${alone('o', 'i')}), (select count(*) ${alone('i', 'o')}),
    (${many('o', 'i')}), (${many('i', 'o')}), (${loose('o', 'i')}), (${loose('i', 'o')})`);
  return result.getRows()[0].map(Number);
}

describeEngines('explainJoin', () => {
  it('counts as DuckDB does', async () => {
    const keys = fc.array(fc.constantFrom(null, 'a', 'A', ' a', 'b', 'B ', 'c', 'é', 'É', 'd'), { maxLength: 8 });
    const property = fc.asyncProperty(keys, keys, async (outer, inner) => {
      const [resultRows, unmatchedOuter, unmatchedInner, left, right, ...more] = await askDuckDb(outer, inner);
      const { hints, ...counts } = explain(outer, inner);
      const relation = `${left ? 'many' : 'one'}To${right ? 'Many' : 'One'}`;
      const sizes = { outerRows: outer.length, innerRows: inner.length };
      expect(counts).toEqual({ ...sizes, resultRows, unmatchedOuter, unmatchedInner, relation });
      const promised = /Another (\d+) outer and (\d+) inner/.exec(hints.join())?.slice(1).map(Number);
      expect(promised ?? [0, 0]).toEqual(more);
    });
    await fc.assert(property, { seed: 14, numRuns: 60 });
  });

  it.each([
    ['numbers', (n) => n, undefined],
    ['codes', (n) => (n % 2 ? `k${n}` : `K${n - 1}`), ignoreCase],
    ['pairs', (n) => [n % 7 || null, `${n}`], undefined],
    ['records', (n) => ({ n, day: new Date(n % 3) }), undefined],
    [
      'keys of a custom comparer',
      (n) => n,
      EqualityComparer.create(
        (a, b) => a >> 1 === b >> 1,
        (n) => n >> 1,
      ),
    ],
  ])('agrees with the joins on %s, from any source', async (_, make, comparer) => {
    const key = (n) => (n % 97 === 0 ? null : make(n));
    const outer = numbers(5000).map((n) => (n * 7) % 1900);
    const inner = numbers(3000).map((n) => 500 + ((n * 11) % 2100));
    const report = from(outer).explainJoin(inner, key, key, comparer);
    expect(report).toMatchObject({
      outerRows: 5000,
      innerRows: 3000,
      resultRows: from(outer).join(inner, key, key, comparer).count(),
      unmatchedOuter: from(outer).antiJoin(inner, key, key, comparer).count(),
      unmatchedInner: from(inner).antiJoin(outer, key, key, comparer).count(),
    });
    expect(from(outer.values()).explainJoin(inner.values(), key, key, comparer)).toEqual(report);
    const paged = (rows) => fromBatches(slowly(pagesOf(rows, 700)));
    expect(await paged(outer).explainJoin(paged(inner), key, key, comparer)).toEqual(report);
  });

  it('counts ten billion rows without making them', () => {
    const key = vi.fn(() => 'same');
    const rows = numbers(100_000);
    expect(from(rows).explainJoin(rows, key, key)).toMatchObject({
      resultRows: 1e10,
      relation: 'manyToMany',
      hints: saying(/100000 outer rows into 10000000000 \("same" occurs 100000 times\).*distinctBy/),
    });
    expect(key).toHaveBeenCalledTimes(200_000);
  });

  it('has no hint for a sound join, or for rows that simply have no partner', () => {
    expect(hintsOf([], [])).toEqual([]);
    expect(hintsOf(['a'], [])).toEqual([]);
    expect(hintsOf([1, 1, 2], [1, 3, 3])).toEqual([]);
    expect(hintsOf([Buffer.of(1), Buffer.of(2)], [Uint8Array.of(1), Uint8Array.of(3)])).toEqual([]);
    expect(hintsOf([{ a: 1, b: 'x' }], [{ b: 'y', a: 1 }])).toEqual([]);
    expect(hintsOf([1, 2], ['1', '3'], EqualityComparer.by(String))).toEqual([]);
    expect(hintsOf([{ a: 1, b: 1 }], [{ a: 2, b: '' }], EqualityComparer.record({ a: undefined }))).toEqual([]);
  });

  it.each([
    [[1, 2], ['1'], /The key is .*\(outer number, inner string\), so 2 outer and 1 inner rows.*convert/],
    [[1], [1n], /outer number, inner bigint/],
    [[1, '2', '2'], [1, 2], /outer number or string, inner number\), so 2 outer and 0 inner/],
    [[new Date(0)], [0], /outer Date, inner number/],
    [[[1, 2]], [[1, 2, 3]], /outer array of 2, inner array of 3/],
    [[{ id: 1 }], [{ ID: 1 }], /outer \{ id \}, inner \{ ID \}/],
    [[['a', 1]], [['a', '1']], /The key\[1\] is .*outer number, inner string/],
    [[{ at: [new Date(0)] }], [{ at: ['1970'] }], /The key\.at\[0\] is .*outer Date, inner string/],
  ])('tells the kinds of %o and %o apart', (outer, inner, pattern) => {
    expect(hintsOf(outer, inner)).toEqual(saying(pattern));
  });

  it('looks at the parts under a tuple or record comparer', () => {
    const tuple = EqualityComparer.tuple(ignoreCase, EqualityComparer.default);
    expect(hintsOf([['a', 1]], [['A', '1']], tuple)).toEqual(saying(/key\[1\] is of unlike kinds/));
    expect(hintsOf([['a ', 1]], [['A', 1]], tuple)).toEqual(saying(/ignoring surrounding space: trim/));
    const record = EqualityComparer.record({ id: StringComparer.ordinal });
    const row = (id) =>
      new (class {
        id = id;
      })();
    expect(hintsOf([row('a')], [row('A')], record)).toEqual(saying(/ignoring case: /));
  });

  it('says how many rows case and space hide', () => {
    expect(hintsOf(['a', 'a', 'b'], ['A', 'b'])).toEqual(saying(/2 outer and 1 inner .* case: .*ordinalIgnoreCase/));
    expect(hintsOf([{ c: ['a\u00a0'] }], [{ c: ['a'] }])).toEqual(saying(/ignoring surrounding space: trim/));
    expect(hintsOf([' a'], ['A'])).toEqual(saying(/case and surrounding space: .*ordinalIgnoreCase.*trim/));
    expect(hintsOf(['straße'], ['STRASSE'])).toEqual([]);
  });

  it('shows a comparer of the user only keys that are there', () => {
    const hashCode = vi.fn(() => 0);
    hintsOf([' a'], ['b'], { equals: Object.is, hashCode });
    expect(new Set(hashCode.mock.calls.flat())).toEqual(new Set([' a', 'b']));
  });

  it('counts null keys and null parts', () => {
    expect(hintsOf([null, undefined, 1], [null, 1])).toEqual(saying(/null .* 2 outer and 1 inner.*matches nothing/));
    expect(hintsOf([[1, null]], [[1, undefined]])).toEqual(saying(/key\[1\] is null .* 1 outer and 1 inner.*\?\?/));
  });

  it('notices objects that are compared by reference', () => {
    class Id {}
    const shared = new Id();
    expect(hintsOf([new Id(), new Id()], [new Id()])).toEqual(saying(/by reference in 2 outer and 1 inner.*byValue/));
    expect(hintsOf([[1, new Id()]], [[1, new Id()]])).toEqual(saying(/key\[1\] is an object compared by reference/));
    expect(hintsOf([{}], [{}], EqualityComparer.reference)).toEqual(saying(/by reference/));
    expect(hintsOf([shared, new Id()], [shared])).toEqual([]);
  });

  it('checks its arguments, and closes both sides after an error', async () => {
    expect(() => from([]).explainJoin(7, self, self)).toThrow(/explainJoin: inner/);
    expect(() => from([]).explainJoin([], self)).toThrow(/explainJoin: innerKey/);
    expect(() => from([1]).explainJoin([1], async () => 1, self)).toThrow(TypeError);
    const inner = new Probe();
    const outer = new ReadableStream();
    const failing = fromAsync(outer).explainJoin(inner, self, () => JSON.parse('{'));
    await expect(failing).rejects.toThrow(SyntaxError);
    expect([inner.closed, await outer.getReader().read()]).toEqual([true, { done: true, value: undefined }]);
  });
});

describeEngines('hints about spelling', () => {
  const hintsOf = (outer, inner, comparer?) =>
    from(outer).explainJoin(
      inner,
      (key) => key,
      (key) => key,
      comparer,
    ).hints;

  it('name Unicode normalization, alone or with the other differences', () => {
    expect(hintsOf(['Jos\u00e9'], ['Jose\u0301'])).toEqual([
      'Another 1 outer and 1 inner rows would match ignoring Unicode normalization: normalize() the keys.',
    ]);
    expect(hintsOf([[1, 'JOS\u00c9 ']], [[1, 'jose\u0301']])[0]).toContain(
      'ignoring Unicode normalization and case and surrounding space:',
    );
    expect(hintsOf(['Jos\u00e9'], ['Jose'])).toEqual([]);
  });

  it('are the same under byValue, which compares no object by reference', () => {
    const { byValue } = EqualityComparer;
    for (const sides of [
      [[1], ['1']],
      [[{ id: [1] }], [{ id: ['1'] }]],
      [['a'], ['A']],
      [[[1, 'a']], [[1, ' A']]],
    ]) {
      expect(hintsOf(...sides, byValue)).toEqual(hintsOf(...sides));
      expect(hintsOf(...sides)).toHaveLength(1);
    }
    expect(hintsOf([[new Set([1]), 'a']], [[new Set([1]), 'A']], byValue)).toEqual(hintsOf(['a'], ['A']));
  });
});

describeEngines('null parts of a key', () => {
  const rows = (seed) =>
    fc.sample(fc.record({ a: fc.option(fc.nat(5)), b: fc.option(fc.nat(5)) }), { seed, numRuns: 700 });
  const [outer, inner] = [rows(1), rows(2)];

  it('match by keyOrNull as in DuckDB, and explainJoin counts the other pairs', async () => {
    const columns = { a: 'DOUBLE', b: 'DOUBLE' };
    const [pairs] = await askInSql(
      { x: [columns, outer], y: [columns, inner] },
      'SELECT x.i, y.i FROM x JOIN y USING (a, b) ORDER BY ALL',
    );
    const strict = ([, r]) => keyOrNull(r.a, r.b);
    expect(
      from(outer.entries())
        .join([...inner.entries()], strict, strict, ([i], [j]) => [i, j])
        .toArray(),
    ).toEqual(pairs);

    for (const loose of [(r) => [r.a, r.b], (r) => ({ a: r.a, more: [r.b] })]) {
      const { resultRows, hints } = from(outer).explainJoin(inner, loose, loose);
      expect(hints[0]).toMatch(
        new RegExp(`^${resultRows - pairs.length} result rows match only through a null part.*keyOrNull`),
      );
      expect(hints.join()).not.toContain('??');
    }
    expect(from(outer.entries()).explainJoin(inner.entries(), strict, strict).hints.join()).not.toContain('keyOrNull');
    expect([keyOrNull(0, '', false, NaN), keyOrNull(1, undefined)]).toEqual([[0, '', false, NaN], null]);
  });
});

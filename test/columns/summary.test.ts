import fc from 'fast-check';
import { StringComparer } from 'hashlinq';
import { groupIds, groupSum, summarizeBy } from 'hashlinq/columns';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { anyLength, BOOLEAN_FORMS, columnOf, keyOf, NUMBER_FORMS, positions, TEXT_FORMS } from './support.js';

const NUMERIC = ['sum', 'average', 'min', 'max', 'median', 'variance', 'standardDeviation', 'countDistinct'];
const everyField = (g, values) => ({
  ...Object.fromEntries(NUMERIC.map((name) => [name, g[name](values)])),
  n: g.count(),
  p90: g.quantile(0.9, values),
});

describeEngines('summarizeBy', () => {
  const summable = NUMBER_FORMS.map(([value, make]) => [value.filter((n) => !(Math.abs(n) > 2 ** 41)), make]);

  it.each([
    ['numbers', [NUMBER_FORMS], undefined],
    ['text without case', [TEXT_FORMS], StringComparer.ordinalIgnoreCase],
    ['several columns', [BOOLEAN_FORMS, TEXT_FORMS], undefined],
  ])('agrees with the row operator, by %s', (_, forms, comparer) => {
    const table = anyLength.chain((length) => fc.tuple(keyOf(forms, fc.constant(length)), columnOf(summable, length)));
    const property = fc.property(table, ([{ key, rows }, { values, column }]) => {
      const fields = (g) => ({ ...everyField(g, (row) => values[row]), firstRows: g.first() });
      const expected = positions(rows)
        .summarizeBy((row) => rows[row], fields, comparer)
        .toArray();
      const summary = summarizeBy(key, (g) => everyField(g, column), { comparer });
      expect(Object.keys(summary)).toEqual(['firstRows', ...NUMERIC, 'n', 'p90']);
      for (const [name, result] of Object.entries(summary)) {
        const Kind = ['firstRows', 'n', 'countDistinct'].includes(name) ? Int32Array : Float64Array;
        // Adding 0 drops the sign of a zero, which a quantile takes from either of two that tie.
        expect(
          result.map((value) => value + 0),
          name,
        ).toEqual(Kind.from(expected, (group) => (group[name] ?? Number.NaN) + 0));
        expect(result.buffer.byteLength).toBe(result.byteLength);
      }
    });
    fc.assert(property, { seed: 9, numRuns: 30, endOnFailure: true });
  });

  it('counts distinct values under a comparer of their own', () => {
    const names = ['a', 'A', null, 'b'];
    const fields = (g) => ({
      exact: g.countDistinct(names),
      loose: g.countDistinct(names, StringComparer.ordinalIgnoreCase),
    });
    expect(summarizeBy([1, 1, 2, 1], fields)).toMatchObject({ exact: Int32Array.of(3, 0), loose: Int32Array.of(2, 0) });
  });

  it('refuses to round 64-bit integers, but takes their mean', () => {
    const halves = BigInt64Array.of(2n ** 52n, 2n ** 52n + 2n);
    expect(() => summarizeBy([0, 0], (g) => ({ total: g.sum(halves) }))).toThrow(/sum of group 0.*column of total/);
    expect(summarizeBy([0, 0], (g) => ({ mean: g.average(halves) })).mean).toEqual(Float64Array.of(2 ** 52 + 1));
  });

  it.each([
    [(g) => ({ total: g.sum([1]) }), RangeError, /the column of total has a length of 1, but keys has a length of 2/],
    [(g) => ({ total: g.sum([1, 'x']) }), TypeError, /the column of total\[1\] must be a number/],
    [(g) => ({ total: g.sum((row) => row) }), TypeError, /the column of total must be a typed array/],
    [(g) => ({ n: g.count([1, null]) }), TypeError, /takes no argument/],
    [(g) => ({ n: g.count() / 2 }), TypeError, /an aggregate has no value yet/],
    [(g) => ({ firstRows: g.count() }), TypeError, /has firstRows already/],
    [(g) => ({ p: g.quantile(95, [1, 2]) }), RangeError, /from 0 to 1, but is 95/],
    [(g) => ({ p: g.quantile([1, 2], 0.5) }), TypeError, /the q of quantile\(q, column\) must be a number/],
    [() => ({ n: 1 }), TypeError, /the field n must be an aggregate/],
    [(g) => g.count(), TypeError, /the result of fields must be an object/],
    [async (g) => ({ n: g.count() }), TypeError, /the result of fields must be an object/],
    [{}, TypeError, /fields must be a function/],
  ])('explains bad input (%#)', (fields, type, message) => {
    expect(() => summarizeBy([0, 1], fields)).toThrow(type);
    expect(() => summarizeBy([0, 1], fields)).toThrow(message);
  });
});

describeEngines('groups that are put together by hand', () => {
  const { firstRows } = groupIds([0, 1]);

  it('may leave a row out with -1, but may not name a group that is not there', () => {
    expect(groupSum({ ids: Int32Array.of(1, -1, 1), firstRows }, [1, 2, 4])).toEqual(Float64Array.of(0, 5));
    for (const id of [2, -2]) {
      expect(() => groupSum({ ids: Int32Array.of(0, id), firstRows }, [1, 2])).toThrow(
        /each of groups.ids must be below/,
      );
    }
  });
});

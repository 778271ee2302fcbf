import fc from 'fast-check';
import { EqualityComparer, StringComparer } from 'hashlinq';
import { groupCount, groupIds, groupMax, groupMean, groupMin, groupSum } from 'hashlinq/columns';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { anyLength, BOOLEAN_FORMS, columnOf, keyOf, NUMBER_FORMS, positions, TEXT_FORMS } from './support.js';

describeEngines('groupIds', () => {
  it.each([
    ['numbers', [NUMBER_FORMS], undefined],
    ['text', [TEXT_FORMS], undefined],
    ['text without case', [TEXT_FORMS], StringComparer.ordinalIgnoreCase],
    ['booleans', [BOOLEAN_FORMS], undefined],
    ['several columns', [TEXT_FORMS, NUMBER_FORMS, BOOLEAN_FORMS], undefined],
  ])('agrees with groupBy on %s', (_, forms, comparer) => {
    const property = fc.property(keyOf(forms), ({ key, rows }) => {
      const expected = positions(rows)
        .groupBy((row) => rows[row], comparer)
        .toArray();
      const ids = new Int32Array(rows.length);
      for (const [id, group] of expected.entries()) for (const row of group) ids[row] = id;
      const groups = groupIds(key, { comparer });
      expect(groups).toEqual({ ids, firstRows: Int32Array.from(expected, (group) => group.first()) });
      expect(groupCount(groups)).toEqual(Int32Array.from(expected, (group) => group.count()));
    });
    fc.assert(property, { seed: 4, numRuns: 40, endOnFailure: true });
  });

  it('lets a comparer equate null with another key', () => {
    const comparer = EqualityComparer.create(
      (a, b) => (a ?? '') === (b ?? ''),
      (text) => text.length,
    );
    expect(groupIds([null, 'a', ''], { comparer }).ids).toEqual(Int32Array.of(0, 1, 0));
  });
});

describeEngines('the aggregates', () => {
  it('agree with those of the row operators', () => {
    const summable = NUMBER_FORMS.map(([value, make]) => [value.filter((n) => !(Math.abs(n) > 2 ** 41)), make]);
    const table = anyLength.chain((length) => fc.tuple(columnOf(TEXT_FORMS, length), columnOf(summable, length)));
    const property = fc.property(table, ([keys, { values, column }]) => {
      const groups = groupIds(keys.column);
      const byRows = positions(values).groupBy(
        (row) => keys.values[row],
        (row) => values[row],
      );
      const expected = (name) => Float64Array.from(byRows, (group) => group[name]() ?? Number.NaN);
      expect(groupSum(groups, column)).toEqual(expected('sum'));
      expect(groupMean(groups, column)).toEqual(expected('average'));
      expect(groupMin(groups, column)).toEqual(expected('min'));
      expect(groupMax(groups, column)).toEqual(expected('max'));
    });
    fc.assert(property, { seed: 5, numRuns: 60, endOnFailure: true });
  });

  it('refuse to round 64-bit integers', () => {
    const groups = groupIds([0, 0]);
    expect(() => groupMax(groups, BigInt64Array.of(1n, 2n ** 53n + 1n))).toThrow(/values\[1\] must be a safe integer/);
    expect(() => groupMin(groups, BigUint64Array.of(1n, 2n ** 64n - 1n))).toThrow(RangeError);
    expect(() => groupSum(groups, BigInt64Array.of(2n ** 52n, 2n ** 52n + 1n))).toThrow(/sum of group 0/);
  });

  it('explain bad input', () => {
    const groups = groupIds([0, 1]);
    expect(() => groupSum(groups, [1])).toThrow(/groupSum: values has a length of 1, but groups.ids has a length of 2/);
    expect(() => groupSum(groups, [1, '2'])).toThrow(/groupSum: values\[1\] must be a number/);
    expect(() => groupMean(groups.ids, [1, 2])).toThrow(/groupMean: groups must be the result of groupIds/);
    expect(() => groupCount(undefined)).toThrow(/groupCount: groups/);
  });
});

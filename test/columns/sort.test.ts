import fc from 'fast-check';
import { StringComparer } from 'hashlinq';
import { sortIndices } from 'hashlinq/columns';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { BOOLEAN_FORMS, keyOf, NUMBER_FORMS, positions, TEXT_FORMS } from './support.js';

describeEngines('sortIndices', () => {
  it.each([
    ['numbers', NUMBER_FORMS, undefined],
    [
      'numbers by a function',
      NUMBER_FORMS,
      (a, b) =>
        String(a ?? '')
          .slice(0, 1)
          .localeCompare(String(b ?? '').slice(0, 1)),
    ],
    ['text', TEXT_FORMS, undefined],
    ['text without case', TEXT_FORMS, StringComparer.ordinalIgnoreCase],
    ['booleans', BOOLEAN_FORMS, undefined],
  ])('agrees with orderBy on %s', (_, forms, comparer) => {
    const property = fc.property(keyOf([forms]), fc.boolean(), ({ key, rows }, descending) => {
      const expected = positions(rows)[descending ? 'orderByDescending' : 'orderBy']((row) => rows[row], comparer);
      expect(sortIndices(key, { descending, comparer })).toEqual(Int32Array.from(expected));
    });
    fc.assert(property, { seed: 6, numRuns: 40, endOnFailure: true });
  });

  it('takes a direction and a comparer for each column', () => {
    const { ordinalIgnoreCase } = StringComparer;
    const property = fc.property(keyOf([NUMBER_FORMS, TEXT_FORMS]), ({ key, rows }) => {
      const expected = positions(rows)
        .orderByDescending((row) => rows[row][0])
        .thenBy((row) => rows[row][1], ordinalIgnoreCase);
      const options = { descending: [true, false], comparer: [undefined, ordinalIgnoreCase] };
      expect(sortIndices(key, options)).toEqual(Int32Array.from(expected));
    });
    fc.assert(property, { seed: 7, numRuns: 40, endOnFailure: true });
  });

  it('orders 64-bit integers exactly', () => {
    const top = 2n ** 63n - 1n;
    expect(sortIndices(BigInt64Array.of(top, top - 1n, -top, -1n))).toEqual(Int32Array.of(2, 3, 1, 0));
    expect(sortIndices(BigUint64Array.of(top + 2n, top + 1n, 5n))).toEqual(Int32Array.of(2, 1, 0));
  });

  it('explains bad input', () => {
    expect(() => sortIndices([1], { descending: [true, false] })).toThrow(/descending has a length of 2/);
    expect(() => sortIndices([1], { descending: 'yes' })).toThrow(/descending must be a boolean/);
    expect(() => sortIndices([1], (a, b) => a - b)).toThrow(/options must be/);
    expect(() => sortIndices([1, 'a'])).toThrow(/Cannot order/);
  });
});

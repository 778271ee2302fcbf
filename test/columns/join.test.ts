import fc from 'fast-check';
import { CapacityError, configure, EqualityComparer, from, StringComparer } from 'hashlinq';
import { joinIndices } from 'hashlinq/columns';
import { describe, expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { BOOLEAN_FORMS, JOIN_KINDS, keyOf, NUMBER_FORMS, positions, TEXT_FORMS, usesPlainSteps } from './support.js';

const { ordinalIgnoreCase, invariantCultureIgnoreCase } = StringComparer;

function byRowOperators(left, right, kind, comparer) {
  const sides = [positions(right), (row) => left[row], (row) => right[row]];
  if (kind === 'anti')
    return positions(left)
      .antiJoin(...sides, comparer)
      .select((row) => [row, -1]);
  if (kind === 'semi') return from(byRowOperators(left, right, 'inner', comparer)).distinctBy(([row]) => row);
  return positions(left)[kind === 'inner' ? 'join' : `${kind}Join`](...sides, (a, b) => [a ?? -1, b ?? -1], comparer);
}

function pairs(...args) {
  const { left, right } = joinIndices(...args);
  expect([left, right].map((side) => side instanceof Int32Array && side.buffer.byteLength)).toEqual(
    Array(2).fill(left.length * 4),
  );
  return Array.from(left, (row, i) => `${row}:${right[i]}`).join(' ');
}

describeEngines('joinIndices', (engine) => {
  const sameLength = EqualityComparer.create(
    (a, b) => a.length === b.length,
    () => 0,
  );

  it.each([
    ['numbers of any two types', [NUMBER_FORMS], undefined],
    ['text', [TEXT_FORMS], undefined],
    ['text without case', [TEXT_FORMS], ordinalIgnoreCase],
    ['text by a culture', [TEXT_FORMS], invariantCultureIgnoreCase],
    ['text by a user comparer', [TEXT_FORMS], sameLength],
    ['booleans', [BOOLEAN_FORMS], undefined],
    ['unlike kinds', [[...NUMBER_FORMS, ...TEXT_FORMS, ...BOOLEAN_FORMS]], undefined],
    ['three columns', [BOOLEAN_FORMS, NUMBER_FORMS, BOOLEAN_FORMS], undefined],
    [
      'a tuple comparer',
      [TEXT_FORMS, BOOLEAN_FORMS],
      EqualityComparer.tuple(ordinalIgnoreCase, EqualityComparer.default),
    ],
    ['a comparer of whole keys', [TEXT_FORMS, BOOLEAN_FORMS], EqualityComparer.by(([text, flag]) => `${text}${!flag}`)],
  ])('agrees with the row operators on %s', (_, forms, comparer) => {
    const property = fc.property(keyOf(forms), keyOf(forms, fc.nat(30)), fc.boolean(), (a, b, swap) => {
      const [left, right] = swap ? [b, a] : [a, b];
      for (const kind of JOIN_KINDS) {
        const expected = byRowOperators(left.rows, right.rows, kind, comparer).select((pair) => pair.join(':'));
        expect(pairs(left.key, right.key, { kind, comparer })).toBe(expected.toArray().join(' '));
      }
    });
    fc.assert(property, { seed: 3, numRuns: 16, endOnFailure: true });
  });

  it.each([
    ['dense', (n) => n],
    ['scattered', (n) => Math.imul(n, 0x9e3779b1)],
  ])('joins many blocks of unique %s integers on the chosen engine', (_, keyAt) => {
    const right = Int32Array.from({ length: 50_000 }, (_, row) => keyAt(row));
    const left = Int32Array.from({ length: 100_000 }, (_, row) => keyAt(99_999 - row));
    const run = () => {
      const result = joinIndices(left, right);
      expect(result.left.length).toBe(50_000);
      expect(result.left.every((row, i) => row === 50_000 + i && result.right[i] === 49_999 - i)).toBe(true);
    };
    expect(usesPlainSteps(run)).toBe(engine === 'js');
  });

  it('joins two columns with more combinations than an int32 can count', () => {
    const ids = Int32Array.from({ length: 70_000 }, (_, row) => row);
    const probe = [Int32Array.of(69_999, 69_999, 70_000), Int32Array.of(69_999, 0, 0)];
    expect(pairs(probe, [ids, ids])).toBe('0:69999');
  });

  it('tells apart 64-bit integers that a float would merge', () => {
    const left = BigInt64Array.of(2n ** 53n, 2n ** 53n + 1n, -1n);
    expect(pairs(left, Float64Array.of(2 ** 53))).toBe('0:0');
    expect(pairs(left, BigUint64Array.of(2n ** 53n + 1n, 2n ** 64n - 1n))).toBe('1:0');
  });

  it('joins keys that the kernel cannot take', () => {
    const [a, b] = [Symbol('a'), new Map()];
    expect(pairs([b, 1, a], [1, a, b])).toBe('0:2 1:0 2:1');
  });

  it('takes a wrapped column of arrays as one column', () => {
    expect(pairs([[[1, 2], [3]]], [[[3]]])).toBe('1:0');
  });

  it('refuses a result that is too large, before it allocates one', () => {
    const same = new Int32Array(100_000);
    expect(() => joinIndices(same, same)).toThrow(CapacityError);
    expect(() => joinIndices(same, same)).toThrow(/has 10000000000 rows/);
    expect(joinIndices(same, same, { kind: 'semi' }).left.length).toBe(100_000);
  });

  it.each([
    [[null, [1]], TypeError, /joinIndices: left must be a typed array/],
    [[[1], new DataView(new ArrayBuffer(4))], TypeError, /right must be a typed array/],
    [
      [
        [[1], [1, 2]],
        [[1], [1]],
      ],
      RangeError,
      /left\[1\] has a length of 2, but left\[0\] has a length of 1/,
    ],
    [[[[1], [1]], [1]], RangeError, /same number of columns/],
    [[[1], [1], { kind: 'outer' }], RangeError, /kind must be one of/],
    [[[1], [1], { how: 'left' }], TypeError, /name of an option/],
    [[[1], [1], ordinalIgnoreCase], TypeError, /options must be an object such as/],
    [[[1], [1], { comparer: 1 }], TypeError, /comparer must be/],
    [[Int32Array.of(1), ['1'], { comparer: ordinalIgnoreCase }], TypeError, /must be a string/],
  ])('explains bad input (%#)', (args, type, message) => {
    expect(() => joinIndices(...args)).toThrow(type);
    expect(() => joinIndices(...args)).toThrow(message);
  });
});

describe("joinIndices under 'auto'", () => {
  const keys = Int32Array.from({ length: 5000 }, (_, row) => row * 100_003);

  it('takes the kernel for large columns', () => {
    configure({ engine: 'auto' });
    expect(usesPlainSteps(() => joinIndices(keys, keys))).toBe(false);
  });
});

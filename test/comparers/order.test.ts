import { Comparer, StringComparer } from 'hashlinq';
import { expect, it } from 'vitest';

const { compare } = Comparer.default;
const version = (rank) => ({ rank, compareTo: (other) => rank - other.rank });

it.each([
  [compare, [null, Number.NaN, -Infinity, -1n, 0.5, 2 ** 53, 2n ** 53n + 1n, Infinity]],
  [compare, [undefined, '', 'B', 'a', '\ud83d\ude00', '\uffff']],
  [compare, [null, false, true]],
  [compare, [new Date(Number.NaN), new Date(-1), new Date(3)]],
  [compare, [[], [null], [1], [1, 'a'], [1, 'b'], [2]]],
  [compare, [null, version(1), version(2)]],
  [StringComparer.ordinal.compare, [null, 'A', '_', 'a']],
  [StringComparer.ordinalIgnoreCase.compare, [undefined, 'a', 'B', '_', '\uffff', '\ud83d\ude00']],
  [Comparer.reverse(Comparer.by((text) => text.length)).compare, ['ccc', 'bb', '']],
  [Comparer.by((row) => row[0], StringComparer.invariantCulture).compare, [['a'], ['B']]],
])('ascending order %#', (order, ascending) => {
  for (const [i, a] of ascending.entries()) {
    expect(ascending.map((b) => Math.sign(order(a, b)) || 0)).toEqual(ascending.map((_, j) => Math.sign(i - j)));
  }
});

it('ties null with undefined, the zeros, and a number with its bigint', () => {
  expect([compare(null, undefined), compare(0, -0), compare(1, 1n)]).toEqual([0, 0, 0]);
});

it('refuses unlike kinds and cycles', () => {
  for (const [a, b] of [
    [1, '1'],
    [true, 1],
    [new Date(0), 0],
    [{}, {}],
    [[1], ['1']],
  ])
    expect(() => compare(a, b)).toThrow(TypeError);
  const cyclic = [];
  cyclic.push(cyclic);
  expect(() => compare(cyclic, cyclic)).toThrow(/cyclic/);
  expect(() => StringComparer.ordinal.compare('a', 1)).toThrow(TypeError);
  expect(() => Comparer.by(String, 3)).toThrow(/Comparer.by: keyComparer must be/);
});

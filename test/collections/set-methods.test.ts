import fc from 'fast-check';
import { Dictionary, HashSet, SortedSet, StringComparer } from 'hashlinq';
import { describe, expect, it, vi } from 'vitest';
import { describeEngines } from '../support/engines.js';

const loose = StringComparer.ordinalIgnoreCase;
const lower = (letters) => [...new Set([...letters].map((letter) => letter.toLowerCase()))].sort();

/** Neither it nor its iterator is iterable. */
function bareSetLike(items) {
  const keys = () => {
    const inner = items.values();
    return { next: () => inner.next() };
  };
  return { size: items.length, has: (item) => items.includes(item), keys };
}

const OPERANDS = [
  (items) => items,
  (items) => items.values(),
  (items) => new Set(items),
  (items) => new HashSet(items),
  (items) => new Map(items.map((item) => [item, 0])),
  (items) => new Dictionary([...new Set(items)].map((item) => [item, 0])),
  bareSetLike,
];

describeEngines('the methods of a Set', () => {
  describe.each([HashSet, SortedSet])('on a $name', (Type) => {
    it("go by the receiver's comparer, for every kind of operand", () => {
      const letters = fc.array(fc.constantFrom(...'abcdABCD'), { maxLength: 6 });
      fc.assert(
        fc.property(letters, letters, fc.constantFrom(...OPERANDS), (mine, theirs, operand) => {
          const set = new Type(mine, loose);
          const [a, b] = [lower(mine), lower(theirs)];
          const [onlyA, onlyB] = [a.filter((x) => !b.includes(x)), b.filter((x) => !a.includes(x))];
          const both = a.filter((x) => b.includes(x));
          const made = {
            union: [...a, ...b],
            intersection: both,
            difference: onlyA,
            symmetricDifference: [...onlyA, ...onlyB],
          };
          for (const [method, items] of Object.entries(made)) {
            const result = set[method](operand(theirs));
            expect([lower(result), result.size, result.constructor]).toEqual([lower(items), lower(items).length, Type]);
            expect(result.comparer).toBe(loose);
          }
          const answers = ['isSubsetOf', 'isSupersetOf', 'isDisjointFrom'].map((method) =>
            set[method](operand(theirs)),
          );
          expect(answers).toEqual([onlyA, onlyB, both].map((items) => items.length === 0));
          expect(lower(set)).toEqual(a);
        }),
        { seed: 1, numRuns: 300 },
      );
    });

    it("keep the receiver's spellings", () => {
      const set = new Type(['a', 'b'], loose);
      expect([[...set.union(['C', 'B'])], [...set.intersection(['B', 'A'])]]).toEqual([
        ['a', 'b', 'C'],
        ['a', 'b'],
      ]);
      expect([...set.entries()]).toEqual([
        ['a', 'a'],
        ['b', 'b'],
      ]);
    });

    it('ask an endless set-like, and refuse to list it', () => {
      const even = { size: Infinity, has: (n) => n % 2 === 0, keys: () => expect.unreachable() };
      const set = new Type([1, 2]);
      expect([[...set.intersection(even)], [...set.difference(even)]]).toEqual([[2], [1]]);
      expect([set.isSubsetOf(even), set.isSupersetOf(even), set.isDisjointFrom(even)]).toEqual([false, false, false]);
      expect(new Type([2]).isSubsetOf(even)).toBe(true);
      expect(() => set.union(even)).toThrow(`${Type.name}.union: other.size must be finite`);
    });

    it("give set-likes to .NET's methods too, which read a map as its entries", () => {
      const set = new Type([1]);
      set.unionWith(bareSetLike([2, 3]));
      set.exceptWith(bareSetLike([1]));
      expect([set.setEquals(bareSetLike([3, 2])), set.overlaps(bareSetLike([1]))]).toEqual([true, false]);
      expect(new Type([[1, 2]]).setEquals(new Map([[1, 2]]))).toBe(true);
    });

    it('compare a set of entries with the entries of a map, and a set of keys with its keys', () => {
      for (const key of [1, [1, 2]]) {
        const map = new Map([[key, 2]]);
        const answers = [[key, 2], key, [key, 3]].map((item) => [
          new Type([item]).isSubsetOf(map),
          new Type([item]).isSupersetOf(map),
        ]);
        expect(answers.flat()).toEqual([true, true, true, true, false, false]);
      }
    });

    it.each([
      'union',
      'intersection',
      'difference',
      'symmetricDifference',
      'isSubsetOf',
      'isSupersetOf',
      'isDisjointFrom',
    ])('%s names a bad operand', (method) => {
      for (const other of [undefined, 5, { size: 1 }]) {
        expect(() => new Type()[method](other)).toThrow(`${Type.name}.${method}: other must be iterable, or have size`);
      }
    });
  });
});

describe.each([HashSet, SortedSet])('%o and a map', (Type) => {
  const orders = (items) => [items, [...items].reverse()];

  it('asks about keys or entries, whatever their order', () => {
    const entries = [
      ['a', 1],
      [['x', 'y'], 2],
    ];
    for (const map of orders(entries).map((ordered) => new Dictionary(ordered))) {
      expect(new Type([['a', 1]]).isSubsetOf(map)).toBe(true);
      if (Type === HashSet) {
        expect(new Type([['x', 'y']]).isSubsetOf(map)).toBe(true);
        expect(new Type([['a', 2]]).isSubsetOf(map)).toBe(false);
        for (const items of orders(entries)) expect(new Type(items).isSupersetOf(map)).toBe(true);
        for (const items of orders(['a', ['x', 'y']])) {
          expect([new Type(items).isSubsetOf(map), new Type(items).isSupersetOf(map)]).toEqual([true, true]);
        }
        // One key and one entry are neither.
        expect(
          new Type([
            ['x', 'y'],
            ['a', 1],
          ]).isSubsetOf(map),
        ).toBe(false);
      }
    }
  });

  it('reads the smaller side where that gives the same', () => {
    const reads = vi.spyOn(Set.prototype, 'keys');
    const large = new Set(['a', 'b', 'c']);
    const small = () => new Type(['a', 'z']);
    expect([[...small().intersection(large)], [...small().difference(large)]]).toEqual([['a'], ['z']]);
    expect([small().isSubsetOf(large), small().isDisjointFrom(large), small().overlaps(large)]).toEqual([
      false,
      false,
      true,
    ]);
    const calls = reads.mock.calls.length;
    reads.mockRestore();
    expect(calls).toBe(0);

    const other = new Type(large);
    other[Symbol.iterator] = () => expect.unreachable();
    const kept = small();
    kept.intersectWith(other);
    expect([...kept]).toEqual(['a']);
  });

  it('reads a larger side that has another idea of equality', () => {
    expect([...new Type(['a'], StringComparer.ordinalIgnoreCase).intersection(new Set(['A', 'b']))]).toEqual(['a']);
    expect([...new Type([[1]]).intersection(new Set([[1], [2]]))]).toEqual([[1]]);
    expect([...new Type(['a']).intersection(new Type(['A', 'b'], StringComparer.ordinalIgnoreCase))]).toEqual([]);
    expect([...new Type([1]).intersection(new Set([1n, 2n]))]).toEqual(Type === SortedSet ? [1] : []);
  });
});

import fc from 'fast-check';
import { Dictionary, HashSet, SortedSet, StringComparer } from 'hashlinq';
import { describe, expect, it } from 'vitest';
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

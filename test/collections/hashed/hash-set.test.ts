import { inspect } from 'node:util';
import fc from 'fast-check';
import { from, HashSet, InvalidOperationError, StringComparer } from 'hashlinq';
import { expect, it } from 'vitest';
import { describeEngines } from '../../support/engines.js';
import { expectServedBy } from '../../support/kernel-spy.js';
import { anyKeyOrNull, KEY_MAKERS, spell } from '../../support/keys.js';

const within = (a, b) => a.every((item) => b.includes(item));
const CHANGES = {
  unionWith: (a, b) => [...new Set([...a, ...b])],
  intersectWith: (a, b) => a.filter((item) => b.includes(item)),
  exceptWith: (a, b) => a.filter((item) => !b.includes(item)),
  symmetricExceptWith: (a, b) => [...CHANGES.exceptWith(a, b), ...CHANGES.exceptWith(b, a)],
};
const QUESTIONS = {
  isSubsetOf: within,
  isProperSubsetOf: (a, b) => within(a, b) && !within(b, a),
  isSupersetOf: (a, b) => within(b, a),
  isProperSupersetOf: (a, b) => within(b, a) && !within(a, b),
  overlaps: (a, b) => a.some((item) => b.includes(item)),
  setEquals: (a, b) => within(a, b) && within(b, a),
};
const spellings = (items) => [...new Set(Array.from(items, spell))];

describeEngines('HashSet', (engine) => {
  it('does set algebra as a model does', () => {
    const sides = fc
      .array(anyKeyOrNull, { minLength: 1, maxLength: 5 })
      .chain((pool) => fc.tuple(fc.array(fc.constantFrom(...pool)), fc.array(fc.constantFrom(...pool))));
    const property = fc.property(sides, ([left, right]) => {
      for (const [name, model] of Object.entries({ ...CHANGES, ...QUESTIONS })) {
        const set = new HashSet(left);
        const answer = set[name](structuredClone(right));
        expect(name in CHANGES ? Array.from(set, spell) : answer, name).toEqual(
          model(spellings(left), spellings(right)),
        );
      }
    });
    expectServedBy(engine, () => fc.assert(property, { seed: 3, numRuns: 200 }));
  });

  it('takes itself, or a query over itself, as the other side', () => {
    for (const [name, model] of Object.entries(CHANGES)) {
      const set = new HashSet([1, 2, 3]);
      set[name](set);
      expect([...set], name).toEqual(model([1, 2, 3], [1, 2, 3]));
    }
    const set = new HashSet([1, 2, 3, 4]);
    set.exceptWith(from(set).select((n) => n + 1));
    expect([...set]).toEqual([1]);
  });

  it("uses the receiver's comparer", () => {
    const loose = new HashSet(['a'], StringComparer.ordinalIgnoreCase);
    const strict = new HashSet(['a', 'A']);
    expect([loose.setEquals(strict), strict.setEquals(loose), loose.getStored('A'), loose.getStored('b')]).toEqual([
      true,
      false,
      'a',
      undefined,
    ]);
  });

  it.each(Object.entries(KEY_MAKERS))('finds one at a time what came in blocks: %s keys', (_, makeKey) => {
    const numbers = Array.from({ length: 20_000 }, (_, n) => n);
    expectServedBy(engine, () => {
      const set = new HashSet([...numbers, ...numbers].map(makeKey));
      expect(set.size).toBe(20_000);
      expect(numbers.filter((n) => n % 3 === 0 && !set.delete(makeKey(n)))).toEqual([]);
      expect(numbers.filter((n) => set.has(makeKey(n)) === (n % 3 === 0) || set.has(makeKey(n + 20_000)))).toEqual([]);
    });
  });

  it('removes by a predicate, or nothing if that throws', () => {
    const set = new HashSet([1, 2, 3, null]);
    expect(() => set.removeWhere((n) => n.toFixed())).toThrow(TypeError);
    expect(set.removeWhere((n) => n > 1)).toBe(2);
    expect(inspect(set)).toBe('HashSet(2) [ 1, null ]');
  });

  it('refuses a new item during iteration, but not an old one', () => {
    const set = new HashSet([1, 2]);
    for (const item of set) expect(set.add(item)).toBe(false);
    expect(() => set.forEach((item) => void set.add(item + 10))).toThrow(InvalidOperationError);
  });
});

import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { Dictionary, EqualityComparer, from, HashSet, StringComparer } from 'hashlinq';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { anyKeyOrNull, spell } from '../support/keys.js';

const { by, tuple, record, sequence, set, dictionary, reference } = EqualityComparer;
const standard = EqualityComparer.default;
const loose = StringComparer.ordinalIgnoreCase;
const cultural = StringComparer.invariantCultureIgnoreCase;

class Money {
  constructor(readonly cents) {}
  equals(other) {
    return other.cents === this.cents;
  }
  hashCode() {
    return this.cents / 100;
  }
}
class Opaque {}
class Decimal {
  equals() {
    return true;
  }
  toString() {
    return '1.5';
  }
}

const opaque = new Opaque();
const symbol = Symbol('s');
const otherNaN = new Float64Array(new Uint32Array([1, 0xfff80001]).buffer)[0];
const name = (row) => row.name;

const EQUAL = [
  [standard, Number.NaN, otherNaN],
  [standard, [0], [-0]],
  [standard, { a: 1, b: { c: 2, d: 3 } }, Object.freeze({ b: { d: 3, c: 2 }, a: 1 })],
  [standard, { a: 1 }, Object.assign(Object.create(null), { a: 1, [symbol]: 2 })],
  [standard, { a: [new Date(5), new Uint8Array(1)] }, runInNewContext('({ a: [new Date(5), new Uint8Array(1)] })')],
  [standard, Buffer.from([9, 1, 2]).subarray(1), new Uint8Array([1, 2])],
  [standard, new Float32Array([-0, Number.NaN]), new Float32Array([0, otherNaN])],
  [standard, new Array(2), [undefined, undefined]],
  [standard, [new Money(150)], [new Money(150)]],
  [standard, [opaque, symbol, name, Symbol.for('r')], [opaque, symbol, name, Symbol.for('r')]],
  [standard, 'x'.repeat(20_000), 'x'.repeat(20_000)],
  [reference, Number.NaN, Number.NaN],
  [loose, 'éσς𐐨µ', 'ÉΣΣ𐐀Μ'],
  [by(String), new Decimal(), new Decimal()],
  [by(name, loose), { name: 'a' }, { name: 'A', other: 1 }],
  [by(name), { name: 7 }, { name: 7 }],
  [tuple(loose, standard), ['a', [1]], ['A', [1]]],
  [tuple(cultural, loose), ['\u00e9', null], ['E\u0301', null]],
  [record({ name: cultural }), { name: '\u00e9', age: 1 }, { name: 'E\u0301', age: 2 }],
  [sequence(loose), ['a', 'b'], new Set(['A', 'B'])],
  [sequence(cultural), ['\u00e9'], ['E\u0301']],
  [set(cultural), ['a', 'b', 'B'], new Set(['B', 'A'])],
  [
    dictionary(loose),
    new Map([
      [1, 'a'],
      [[2], 'b'],
    ]),
    new Dictionary([
      [[2], 'B'],
      [1, 'A'],
    ]),
  ],
];

const UNEQUAL = [
  [standard, null, undefined],
  [standard, 1, 1n],
  [standard, 1, true],
  [standard, 5, new Date(5)],
  [standard, '\ud800', '\ufffd'],
  [standard, 'a', 'a\0'],
  [standard, '\u6261', 'ab'],
  [standard, ['a', 'b'], ['ab', '']],
  [standard, ['\ud83d', '\ude00'], ['\ud83d\ude00', '']],
  [standard, [[1], 2], [[1, 2]]],
  [standard, [], {}],
  [standard, { a: undefined }, {}],
  [standard, { a: undefined }, { b: undefined }],
  [standard, { a: 1, b: 2 }, { b: 1, a: 2 }],
  [standard, new Uint8Array([1]), new Int8Array([1])],
  [standard, new Uint8Array([1]), new Uint8Array([1, 0])],
  [standard, 2n ** 64n, '10000000000000000'],
  [standard, new Money(1), { cents: 1 }],
  [standard, new Opaque(), new Opaque()],
  [standard, new Map(), new Map()],
  [standard, [Symbol('s')], [symbol]],
  [reference, [1], [1]],
  [loose, 'ß', 'SS'],
  [loose, 'ı', 'I'],
  [loose, 'ſ', 's'],
  [loose, '\u212a', 'k'],
  [loose, '@[', '`{'],
  [loose, null, ''],
  [cultural, 'e', 'é'],
  [by(name), null, { name: null }],
  [by(name, by(name)), { name: null }, { name: { name: null } }],
  [tuple(loose, StringComparer.ordinal), ['a', 'a'], ['a', 'A']],
  [tuple(loose, loose), ['\ud801', '\udc28'], ['\ud801', '\udc00']],
  [sequence(), [1, 2], [2, 1]],
  [set(cultural), ['a', 'b'], ['a', 'c']],
  [set(), [1], [1, 2]],
  [dictionary(loose), new Map([['a', 'x']]), new Map([['A', 'x']])],
];

/** Whether the comparer, one-at-a-time lookups and blocks call two keys equal. */
function verdicts(comparer, a, b) {
  const inBlocks = from([...Array(600).fill(a), ...Array(600).fill(b)]).distinct(comparer);
  const single = new HashSet([a], comparer);
  return [comparer.equals(a, b), comparer.equals(b, a), single.has(b), single.delete(b), inBlocks.count() === 1];
}

describeEngines('equality', () => {
  it.each(EQUAL)('equal keys %#', (comparer, a, b) => {
    expect(verdicts(comparer, a, b)).toEqual(Array(5).fill(true));
    expect(comparer.hashCode(a)).toBe(comparer.hashCode(b));
  });

  it.each(UNEQUAL)('unequal keys %#', (comparer, a, b) => {
    expect(verdicts(comparer, a, b)).toEqual(Array(5).fill(false));
  });

  it('agrees with the text of the keys', () => {
    const property = fc.property(anyKeyOrNull, anyKeyOrNull, (a, b) => {
      expect(standard.equals(a, b)).toBe(spell(a) === spell(b));
      expect(standard.hashCode(structuredClone(a))).toBe(standard.hashCode(a));
    });
    fc.assert(property, { seed: 2, numRuns: 1000 });
  });

  it('ignores what Object.prototype adds to for…in', () => {
    const keys = new HashSet([{ a: 1, b: 2 }]);
    Object.prototype.b = 2;
    const found = keys.has({ a: 1 });
    delete Object.prototype.b;
    expect(found).toBe(false);
  });

  it('shows the fix for a key with equals but no hashCode', () => {
    for (const key of [new Decimal(), [new Decimal()], { equals() {} }]) {
      expect(() => new HashSet().has(key)).toThrow(/EqualityComparer\.byValue/);
      expect(() =>
        from([1])
          .join(
            [key],
            (n) => n,
            (k) => k,
          )
          .count(),
      ).toThrow(TypeError);
    }
  });

  it('refuses cyclic, deep and huge keys', () => {
    const nest = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, 1);
    const cyclic = { name: 'loop' };
    cyclic.self = cyclic;
    for (const key of [
      cyclic,
      nest(257, (part) => [part]),
      nest(257, (part) => ({ part })),
      nest(40, (part) => Array(1000).fill(part)),
    ]) {
      expect(() => new HashSet([key])).toThrow(RangeError);
      expect(new HashSet([key], reference).has(key)).toBe(true);
    }
    expect(() => new HashSet([cyclic])).toThrow(/EqualityComparer\.reference/);
    expect(new HashSet([nest(256, (part) => [part])]).has(nest(256, (part) => [part]))).toBe(true);
  });

  it.each([
    [loose, 1, /StringComparer.ordinalIgnoreCase: a key must be a string, but is 1/],
    [StringComparer.ordinal, ['a'], /must be a string/],
    [cultural, 1, /must be a string/],
    [tuple(loose, loose), ['a'], /an array of length 2, but is \["a"\]/],
    [tuple(loose), [true], /must be a string, but is true/],
    [record({ a: loose }), 'a', /must be an object/],
    [sequence(), 1, /must be iterable/],
    [sequence(), [1].values(), /not an iterator/],
    [dictionary(), [1], /pair/],
    [{ equals: () => true, hashCode: () => 'a' }, 1, /hashCode: its result must be a number/],
  ])('names what is wrong with a key (%#)', (comparer, key, message) => {
    expect(() => new HashSet(comparer).add(key)).toThrow(message);
    expect(() => from(Array(600).fill(key)).distinct(comparer).count()).toThrow(message);
  });

  it('takes any number as a hash, in linear time', () => {
    for (const hashCode of [(n) => n / 1e6, (n) => n * 2 ** 32, (n) => -n]) {
      let comparisons = 0;
      const comparer = { equals: (a, b) => ++comparisons && a === b, hashCode };
      expect(new HashSet(Array(5000).keys(), comparer).size).toBe(5000);
      expect(comparisons).toBeLessThan(10);
    }
  });

  it('does not take a changed copy of a comparer for the original', () => {
    expect(new HashSet(['a', 'A'], { ...loose, equals: (a, b) => a === b }).size).toBe(2);
  });
});

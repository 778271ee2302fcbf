import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { StringComparer } from '../../../src/comparers/string-comparer.js';
import { configure } from '../../../src/engine/configuration.js';
import * as kernelSort from '../../../src/engine/sort/kernel-sort.js';
import { orderingOf } from '../../../src/engine/sort/level.js';
import { sortRows, sortSlice } from '../../../src/engine/sort/sort.js';
import { describeEngines } from '../../support/engines.js';

const { ordinal, ordinalIgnoreCase } = StringComparer;

function level(keys, comparer = undefined, descending = false) {
  return { keys, ordering: orderingOf('orderBy', comparer, descending) };
}

function reference(levels) {
  return Array.from(levels[0].keys, (_, row) => row).sort((a, b) => {
    for (const { keys, ordering } of levels) {
      const order = ordering.compare(keys[a], keys[b]);
      if (order !== 0) return ordering.descending ? -order : order;
    }
    return 0;
  });
}

function sorted(levels) {
  return Array.from(sortRows(levels, levels[0].keys.length));
}

/** Whether the kernel sorted the rows, after checking the result. */
function servedByKernel(levels) {
  const spy = vi.spyOn(kernelSort, 'sortInKernel');
  spy.mockClear();
  expect(sorted(levels).join()).toBe(reference(levels).join());
  return spy.mock.results.some((result) => result.value !== null);
}

function scrambled(count, make) {
  return Array.from({ length: count }, (_, i) => make((Math.imul(i + 1, 0x9e3779b1) >>> 7) % count, i));
}

const orMissing = (key) => fc.oneof({ arbitrary: key, weight: 9 }, fc.constantFrom(null, undefined));
const number = fc.oneof(fc.double(), fc.integer({ min: -3, max: 3 }), fc.constantFrom(-0, Number.NaN, -Infinity));
const ascii = fc.string({ unit: fc.constantFrom(...'aAzZ_{@\0\x7f', 'prefix-', 'PREFIX-'), maxLength: 6 });
const wideUnits = [...'aAéÉßıſσςΣ\x80\u3fff\u4000\uff41\uffff𐐨𐐀😀', '\ud801', '\udc28', 'prefix'];
const wide = fc.string({ unit: fc.constantFrom(...wideUnits), maxLength: 5 });
const text = fc.oneof(ascii, wide);

const KINDS = [
  ['numbers', number, undefined],
  ['numbers and missing keys', orMissing(number), undefined],
  ['numbers and bigints', fc.oneof(fc.integer(), fc.bigInt({ min: -9n, max: 9n })), undefined],
  ['booleans', orMissing(fc.boolean()), undefined],
  ['dates', orMissing(fc.date()), undefined],
  ['ASCII text', ascii, undefined],
  ['any text', orMissing(text), ordinal],
  ['ASCII text without case', ascii, ordinalIgnoreCase],
  ['any text without case', orMissing(text), ordinalIgnoreCase],
];
const COMPARED_KINDS = [
  ['huge bigints', fc.bigInt({ min: 2n ** 60n, max: 2n ** 60n + 9n }), undefined],
  ['arrays', fc.array(fc.nat(2), { maxLength: 2 }), undefined],
  ['a user comparer', fc.nat(99), (a, b) => (a % 7) - (b % 7)],
];

const rowCount = fc.oneof(fc.integer({ min: 2, max: 70 }), fc.integer({ min: 500, max: 1300 }));
const levelOf = ([, key, comparer], count) =>
  fc
    .tuple(fc.array(key, { minLength: count, maxLength: count }), fc.boolean())
    .map(([keys, descending]) => level(keys, comparer, descending));
const anyLevels = rowCount.chain((count) =>
  fc.array(
    fc.constantFrom(...KINDS, ...COMPARED_KINDS).chain((kind) => levelOf(kind, count)),
    { minLength: 1, maxLength: 3 },
  ),
);

afterEach(() => vi.restoreAllMocks());

describeEngines('sorting rows', (engine) => {
  const inKernel = engine === 'wasm';

  it.each(KINDS)('orders %s', (...kind) => {
    const levels = rowCount.chain((count) => levelOf(kind, count));
    fc.assert(
      fc.property(levels, (one) => void expect(servedByKernel([one])).toBe(inKernel)),
      { seed: 1, numRuns: 16 },
    );
  });

  it('orders by several levels of any kinds, whole or in part', () => {
    fc.assert(
      fc.property(anyLevels, fc.nat(), fc.nat(40), (levels, offset, length) => {
        const expected = reference(levels);
        const count = expected.length;
        expect(sorted(levels)).toEqual(expected);
        for (const start of [0, offset % count, count - 1]) {
          const end = Math.min(start + 1 + length, count);
          expect(Array.from(sortSlice(levels, count, start, end))).toEqual(expected.slice(start, end));
        }
      }),
      { seed: 2, numRuns: 80 },
    );
  });

  it.each([
    ['fractions', (n) => n / 7919 - 3],
    ['few distinct numbers', (n) => n % 5],
    ['numbers of every magnitude', (n) => (n % 2 ? -1 : 1) * 2 ** ((n % 2000) - 1000)],
    ['neighbouring floats', (n) => 1 + n * Number.EPSILON],
    ['ids', (n) => `customer-${n}`],
    ['blocks of ASCII and blocks of other text', (n, i) => (i % 3000 === 0 ? `${n}é` : `${n}`)],
  ])('orders 30,000 rows of %s', (_, make) => {
    const keys = scrambled(30_000, make);
    expect(servedByKernel([level(keys)])).toBe(inKernel);
    expect(servedByKernel([level(scrambled(30_000, (n) => n % 3)), level(keys, undefined, true)])).toBe(inKernel);
  });

  it('copes with very long shared prefixes', () => {
    const prefix = 'x'.repeat(200_000);
    expect(servedByKernel([level(scrambled(40, (n) => prefix + (n % 9)))])).toBe(inKernel);
    expect(servedByKernel([level(scrambled(2000, (n) => 'y'.repeat(n)))])).toBe(inKernel);
  });

  it('pairs no surrogates across neighbouring strings', () => {
    const keys = ['\ud801', '\udc28', '\udc00', '𐐨', '\uffff', '\udc10'];
    expect(sorted([level(keys, ordinalIgnoreCase)])).toEqual([0, 2, 5, 1, 4, 3]);
  });

  it('orders text that shares a first half of a surrogate pair', () => {
    const keys = scrambled(900, (n) => `id${['𐐨', '𐐀', '𐐁', '\ud801', '\ud801\uffff'][n % 5]}${n % 7}`);
    for (const comparer of [ordinal, ordinalIgnoreCase]) expect(servedByKernel([level(keys, comparer)])).toBe(inKernel);
  });

  it("follows a date's own compareTo", () => {
    const backwards = (time) => Object.assign(new Date(time), { compareTo: (other) => other.getTime() - time });
    expect(sorted([level([1, 3, 2].map(backwards))])).toEqual([1, 2, 0]);
  });

  it.each([
    [1, 'a', undefined],
    [1, true, undefined],
    [new Date(0), 1, undefined],
    [1, 2, ordinal],
  ])('refuses to order %o and %o', (usual, odd, comparer) => {
    expect(() => sorted([level([...Array(600).fill(usual), odd], comparer)])).toThrow(TypeError);
  });

  it('loses no row to an inconsistent comparer', () => {
    let calls = 0;
    const levels = [level(Array(900).fill(0), () => [1, -1, Number.NaN, -1, 0][calls++ % 5])];
    expect(new Set(sorted(levels)).size).toBe(900);
    expect(new Set(sortSlice(levels, 900, 100, 120)).size).toBe(20);
  });
});

describe("sorting under 'auto'", () => {
  const numbers = level(scrambled(5000, (n) => n));
  const strings = level(scrambled(5000, String));

  it('takes the kernel for large inputs only', () => {
    configure({ engine: 'auto' });
    expect(servedByKernel([numbers])).toBe(true);
    expect(servedByKernel([strings])).toBe(true);
    expect(servedByKernel([level([2, 1, 3])])).toBe(false);
  });

  it.each([0, 2])('carries on in TypeScript when memory runs out after %i requests', (granted) => {
    const { pool } = kernelSort;
    const { acquire } = pool;
    vi.spyOn(pool, 'acquire').mockImplementation(() => {
      const lease = acquire(undefined, 5000, false);
      const { exports } = lease.kernel;
      let requests = 0;
      const workspace = (bytes) => (requests++ < granted ? exports.workspace(bytes) : 0);
      lease.kernel = Object.assign(Object.create(lease.kernel), { exports: { ...exports, workspace } });
      vi.spyOn(pool, 'release').mockImplementation(() => {});
      return lease;
    });
    expect(servedByKernel([strings])).toBe(false);
  });
});

import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { configure, Dictionary, EqualityComparer, from, HashSet, StringComparer } from 'hashlinq';
import { describe, expect, it, vi } from 'vitest';
import { ruled, UNFIT, wordOf } from '../../../src/engine/encoding/words.js';
import { FOLDED_STRING } from '../../../src/engine/kernel/protocol.js';
import { TapeTable } from '../../../src/engine/keys/tape-table.js';
import { WordTable } from '../../../src/engine/keys/word-table.js';
import { describeEngines } from '../../support/engines.js';

const { ordinal, ordinalIgnoreCase } = StringComparer;
const range = (count) => Array.from({ length: count }, (_, i) => i);

const TEXTS = [
  ...['', '\0', '\0\0', 'a', 'a\0', '\0a', 'A', '\x01', '\x7f', '@', '`', '[', '{', 'z', 'Z', 'abc', 'ABC', 'abcd'],
  ...['abcd\0', 'abcde', 'ABCDE', 'abcdefgh', 'abcdefgh\0', 'abcdefghijkl', 'ABCDEFGHIJKL', 'abcdefghijklm'],
  ...['\x80', 'á', 'Á', 'ÿ', 'Ÿ', 'š', 'ı', 'ſ', '\u212a', 'k', 's', 'i', 'abcdefghijké', '\ud800'],
];
const NUMBERS = [0, -0, 1, -1, 2 ** 30 - 1, 2 ** 30, -(2 ** 30), -(2 ** 30) - 1, 2 ** 32 + 1, 0.5, -0.5, NaN, Infinity];
const VALUES = [...TEXTS, ...NUMBERS, true, false, null, undefined, 1n, '1'];
const SMALL = ['', 'a', 'A', 'a\0', 0, -0, 1, -1, true, false, null, undefined];

/** Each operator that hashes must agree with comparing every pair of keys. */
function expectAgreement(keys, comparer = EqualityComparer.default) {
  const firsts = [];
  const ids = keys.map((key) => {
    const id = firsts.findIndex((first) => comparer.equals(first, key));
    return id < 0 ? firsts.push(key) - 1 : id;
  });
  const rows = range(keys.length);
  const keyOf = (row) => keys[row];

  const counts = from(rows).countBy(keyOf, comparer).toArray();
  expect(counts.map(([, count]) => count)).toEqual(firsts.map((_, id) => ids.filter((other) => other === id).length));
  expect(counts.filter(([key], id) => !Object.is(key, firsts[id]))).toEqual([]);
  expect(from(rows).distinctBy(keyOf, comparer).toArray()).toEqual(firsts.map((_, id) => ids.indexOf(id)));

  // The inner side holds the leading keys only, so that the others probe a table that could not take them.
  const inner = rows.slice(0, 40);
  const matches = rows.flatMap((row) =>
    inner.filter((i) => keys[i] != null && ids[i] === ids[row]).map((i) => [row, i]),
  );
  expect(from(rows).join(inner, keyOf, keyOf, comparer).toArray()).toEqual(matches);
  expect([...from(rows).join(inner, keyOf, keyOf, comparer)]).toEqual(matches);

  const set = new HashSet(comparer);
  expect(keys.map((key) => set.add(key))).toEqual(rows.map((row) => ids.indexOf(ids[row]) === row));
  expect([keys.every((key) => set.has(key)), set.delete(keys[0]), set.size]).toEqual([true, true, firsts.length - 1]);
  expect(keys.map((key) => set.has(key))).toEqual(ids.map((id) => id !== 0));
}

/** Over a block of keys that fit, and then the odd ones in mid-block, twice. */
const around = (usual, odd) => {
  const many = range(1100).map((i) => usual[i % usual.length]);
  return [...many, ...odd, ...many.slice(0, 30), ...odd];
};

describeEngines('small keys', () => {
  it.each([
    ['default', undefined],
    ['ordinal', ordinal],
    ['ordinalIgnoreCase', ordinalIgnoreCase],
  ])('tells short strings apart at their edges: %s', (_, comparer) => {
    expectAgreement(around(TEXTS.slice(0, 25), [...TEXTS, null, undefined]), comparer);
  });

  it('keeps floats, integers and other lone values apart', () => {
    expectAgreement(around([0.5, -0, 0, NaN, 1, 'a', true, null], [...VALUES, [0.5], new Date(1)]));
  });

  it('meets an array whether it arrives packed or not', () => {
    const pairs = SMALL.flatMap((a) => SMALL.slice(0, 3).map((b) => [a, b]));
    const equatable = Object.assign(['', 'a'], { equals: () => false, hashCode: () => 1 });
    const odd = [['a'], ['a', '', undefined], 'a', null, new Array(2), [undefined, undefined], { 0: 'a', 1: '' }];
    expectAgreement(around(pairs, [Object.assign(['', 'a'], { hashCode: 1 }), runInNewContext('["a", ""]'), null]));
    expectAgreement(around(pairs, [...odd, ...VALUES.map((value) => [value, '']), equatable]));
  });

  it('ignores the order of fields, and nothing else about them', () => {
    const records = SMALL.map((a) => ({ a, b: 1 }));
    const alike = [{ b: 1, a: 0 }, { b: 0, a: 1 }, Object.assign(Object.create(null), { a: 1, b: 1 })];
    const unlike = [
      { a: 1 },
      { a: 1, c: 1 },
      { b: 1 },
      { a: 1, b: 1, c: undefined },
      [1, 1],
      Object.create(records[6]),
    ];
    expectAgreement(around(records, alike));
    expectAgreement(around(records, [...unlike, ...alike]));
  });

  it('follows the comparer of each part', () => {
    const pairs = ['ab', 'AB', 'aB\0', null].flatMap((a) => ['x', 'X'].map((b) => [a, b]));
    const keys = around(pairs, [null, ...TEXTS.map((text) => [text, 'x'])]);
    expectAgreement(keys, EqualityComparer.tuple(ordinalIgnoreCase, ordinal));
    expectAgreement(
      keys.map((key, extra) => key && { b: key[1], a: key[0], extra }),
      EqualityComparer.record({ a: ordinalIgnoreCase, b: EqualityComparer.default }),
    );
  });

  it('refuses an invalid key among packed ones', () => {
    const probe = (inner, key, comparer) => () =>
      from(around(inner, [key]))
        .join(
          inner,
          (k) => k,
          (k) => k,
          comparer,
        )
        .toArray();
    expect(probe(['a'], 1, ordinal)).toThrow(/must be a string, but is 1/);
    expect(probe([['a', 'b']], ['a', 1], EqualityComparer.tuple(ordinal, ordinal))).toThrow(/must be a string/);
    expect(probe([['a', 'b']], ['a'], EqualityComparer.tuple(ordinal, ordinal))).toThrow(/array of length 2/);
  });

  it('agrees on random mixtures', () => {
    const part = fc.oneof(
      { arbitrary: fc.constantFrom(...SMALL), weight: 40 },
      { arbitrary: fc.constantFrom(...VALUES), weight: 1 },
    );
    const shapes = [part, fc.tuple(part), fc.tuple(part, part, part), fc.record({ x: part, y: part })];
    const lists = fc.oneof(...shapes.map((key) => fc.array(key, { minLength: 1, maxLength: 80, size: 'max' })));
    fc.assert(
      fc.property(lists, (keys) => expectAgreement(keys)),
      { seed: 9, numRuns: 150 },
    );
  });

  it('gives back the very array that a selector did not make itself', () => {
    const rows = range(3000).map((n) => ({ pair: [n >> 1, -0], nest: [[n >> 1, -0]] }));
    const selectors = ['(r) => r.pair', '(r) => [r.pair][0]', '(r) => [] && r.nest[0]', "(r) => [']'] && r['pair']"];
    for (const selector of selectors.map((text) => new Function(`return ${text}`)())) {
      const keys = from(rows).countBy(selector).toArray();
      expect(keys.filter(([key], id) => key !== selector(rows[id * 2]))).toEqual([]);
    }
    const literals = from(rows)
      .countBy((r) => [r.pair[0] + 0, -0])
      .toArray();
    expect(literals.at(-1)).toEqual([[1499, -0], 2]);
    expect(
      from(range(3000))
        .countBy((n) => [n >> 1, -0])
        .last(),
    ).toEqual([[1499, -0], 2]);
  });

  it('rebuilds from parts when a late key does not fit, and grows on the way', () => {
    const keyOf = (n) => (n === 20_000 ? [n, 'too long'] : [n, 'a']);
    const rows = range(30_000);
    expect(
      from([...rows, ...rows])
        .distinctBy(keyOf)
        .toArray(),
    ).toEqual(rows);
    expect(
      from(rows)
        .join(rows, keyOf, keyOf, (_, inner) => inner)
        .toArray(),
    ).toEqual(rows);
  });
});

describe('the table of words', () => {
  it.each([
    ['codes', (n) => `c${n}`],
    ['floats', (n) => n + 0.5],
    ['pairs', (n) => [n, 'x']],
    ['records', (n) => ({ n, flag: n % 2 === 0 })],
  ])('serves %s without a tape', (_, keyOf) => {
    configure({ engine: 'auto' });
    const [words, tapes] = [WordTable, TapeTable].map((table) => vi.spyOn(table.prototype, 'block'));
    const rows = range(3000);
    const count = from(rows).join(rows, keyOf, keyOf).count();
    const calls = [words.mock.calls.length, tapes.mock.calls.length];
    vi.restoreAllMocks();
    expect([count, calls]).toEqual([3000, [6, 0]]);
  });

  it('stays in the kernel when a key is too large, or is deleted', () => {
    configure({ engine: 'wasm' });
    const [grown, shrunk] = range(2).map(() => new Dictionary(range(2000).map((n) => [[n, 1], n])));
    configure({ engine: 'auto' });
    grown.set([1, 'much too long'], -1);
    shrunk.delete([5, 1]);
    expect([grown.engine, grown.get([7, 1]), grown.get([1, 'much too long'])]).toEqual(['wasm', 7, -1]);
    expect([shrunk.engine, shrunk.get([7, 1]), shrunk.get([5, 1])]).toEqual(['wasm', 7, undefined]);
  });

  it('folds just the 26 letters, in each place of a word', () => {
    for (const unit of range(256).map((code) => String.fromCharCode(code))) {
      for (const text of [unit, `z${unit}`, `${unit}{a`, `${unit}\x7f\x7f\x7f`, `\x7fa\x7f${unit}`]) {
        const expected = unit > '\x7f' ? UNFIT : wordOf(text.toUpperCase());
        expect(ruled(wordOf(text), FOLDED_STRING)).toBe(expected);
      }
    }
  });
});

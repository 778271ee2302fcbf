import * as arrow from 'apache-arrow';
import { StringComparer } from 'hashlinq';
import { table } from 'hashlinq/columns';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { random } from '../support/keys.js';

const next = random(29);
const pick = (items) => items[Math.floor(next() * items.length)];
const textOf = (pieces, most) => Array.from({ length: Math.floor(next() * most) }, () => pick(pieces)).join('');
const textsOf = (pieces, most) => Array.from({ length: 5000 }, () => (next() < 0.05 ? null : textOf(pieces, most)));

const BASIC = ['a', 'b', 'ab', 'A', ' ', '.', 'é', 'É', 'ß', '語', '\n', '1', 'special', 'requests'];
const prose = textsOf(BASIC, 40);
const wild = textsOf([...BASIC, '𐐨', '𐐀', '\ud801', '\udc28', '\0'], 8);
const few = prose.map((_, row) => wild[row % 40]);
const SOURCES = {
  'long text': [prose, () => prose],
  'Arrow text': [prose, () => arrow.vectorFromArray(prose, new arrow.Utf8())],
  'text with surrogates': [wild, () => wild],
  'a dictionary': [few, () => few],
};
const PARTS = ['', 'a', 'ab', 'b a', 'é', '語.', '\ud801', '𐐨', 'special', 'specialrequestsspecial'];
const PATTERNS = [
  /special.*requests/,
  /special.*requests/gs,
  /^ab/y,
  /ab|special/,
  /(special)?ab/,
  /abb?A/,
  /abb{0,1}A/,
  /ab+A/,
  /SPECIAL/i,
  /\x61b\.1/,
  /\u0061b1/,
  /\u{61}b/u,
  /\p{Lu}ab/u,
  /(?<x>a)\k<x>b/,
  /[ab)|]ab$/m,
  /(?!special)ab\b/,
  /(a)\1b/,
];

describeEngines('the methods of strings', () => {
  it.each(Object.keys(SOURCES))("give what JavaScript's do, on %s", (name) => {
    const [texts, make] = SOURCES[name];
    const rows = table({ s: make() });
    const check = (label, build, model) =>
      expect(rows.select((r) => ({ x: build(r.s) })).toColumns().x, label).toEqual(
        texts.map((text) => (text === null ? null : model(text))),
      );
    const call = (method, ...args) =>
      check(
        `${method} ${args}`,
        (s) => s[method](...args),
        (text) => text[method](...args),
      );
    for (const method of ['includes', 'startsWith', 'endsWith']) {
      for (const part of PARTS) call(method, part);
      check(
        method,
        (s) => s[method](s.slice(1, 3)),
        (text) => text[method](text.slice(1, 3)),
      );
      const upper = (text) => text.replaceAll('ß', '#').toUpperCase();
      for (const part of ['AB', 'é', 'ß', 'ss', '𐐨'])
        check(
          `${method} ${part}`,
          (s) => s[method](part, StringComparer.ordinalIgnoreCase),
          (text) => upper(text)[method](upper(part)),
        );
    }
    for (const pattern of PATTERNS) {
      pattern.lastIndex = 3;
      check(
        `${pattern}`,
        (s) => s.matches(pattern),
        (text) => text.search(pattern) >= 0,
      );
    }
    for (const bounds of [[2], [0, 2], [-3], [1, -1], [5, 2], [0.9, Infinity], [Number.NaN]]) call('slice', ...bounds);
    for (const method of ['trim', 'toLowerCase', 'toUpperCase']) call(method);
  });

  it('give keys that are equal when their texts are', () => {
    const rows = table({ s: few.map((_, row) => ['Oslo', ' OSLO', 'Lima'][row % 3]) });
    expect(
      rows
        .summarizeBy(
          (r) => r.s.trim().toLowerCase(),
          (g) => ({ n: g.count() }),
        )
        .toArray(),
    ).toEqual([
      { key: 'oslo', n: 3334 },
      { key: 'lima', n: 1666 },
    ]);
  });
});

it('the methods of strings name what they cannot take', () => {
  const rows = table({ s: ['a'], n: [1] });
  expect(() => rows.count((r) => r.n.includes('1'))).toThrow('includes: it takes strings, but n holds numbers');
  expect(() => rows.count((r) => r.s.matches('a'))).toThrow(/pattern must be a RegExp/);
  expect(() => rows.count((r) => r.s.includes('a', 1))).toThrow(TypeError);
  expect(() => rows.count((r) => r.s.includes('a', StringComparer.invariantCulture))).toThrow(/ordinalIgnoreCase/);
  expect(() => rows.count((r) => r.s.slice(r.n).eq('a'))).toThrow(/a plain number/);
});

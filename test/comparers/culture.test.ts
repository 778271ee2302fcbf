import fc from 'fast-check';
import { Dictionary, EqualityComparer, from, HashSet, StringComparer } from 'hashlinq';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { describeEngines } from '../support/engines.js';

const CULTURES = [
  ['en', {}, StringComparer.invariantCulture],
  ['en', { sensitivity: 'accent' }, StringComparer.invariantCultureIgnoreCase],
  [undefined, {}, StringComparer.currentCulture],
  [undefined, { sensitivity: 'accent' }, StringComparer.currentCultureIgnoreCase],
  ['tr', { sensitivity: 'accent' }],
  ['de-u-co-phonebk', { sensitivity: 'base' }],
  ['da', { sensitivity: 'base', ignorePunctuation: true }],
  ['ja', { sensitivity: 'base', numeric: true }],
];
const unit = fc.constantFrom(...'aAeéäåIıiİß-01あアｱя\u0301\u200d', 'ss', 'ae', 'aa');

afterEach(() => vi.restoreAllMocks());

describeEngines('culture comparers', () => {
  it.each(CULTURES.map(([locale, options, comparer]) => ({ locale, options, comparer })))(
    'follow Intl.Collator for $locale $options',
    ({ locale, options, comparer = StringComparer.create(locale, options) }) => {
      const { compare } = new Intl.Collator(locale, options);
      const property = fc.property(
        fc.array(fc.string({ unit, maxLength: 2 }), { maxLength: 60, size: 'max' }),
        (texts) => {
          const firstEqual = (text) => texts.find((other) => compare(other, text) === 0);
          const distinct = [...new Set(texts.map(firstEqual))];
          expect(from(texts).distinct(comparer).toArray()).toEqual(distinct);
          expect(
            from(texts)
              .distinctBy((text) => [text], EqualityComparer.tuple(comparer))
              .toArray(),
          ).toEqual(distinct);
          expect(
            from(texts)
              .join(distinct, String, String, (_, match) => match, comparer)
              .toArray(),
          ).toEqual(texts.map(firstEqual));
          expect(from(texts).order(comparer).toArray()).toEqual(texts.toSorted(compare));
          expect(texts.map(comparer.hashCode)).toEqual(texts.map(firstEqual).map(comparer.hashCode));
        },
      );
      fc.assert(property, { seed: 4, numRuns: 25 });
    },
  );

  it('pair I with ı in Turkish', () => {
    const set = new HashSet(['I', 'İ'], StringComparer.create('tr', { sensitivity: 'accent' }));
    expect([set.getStored('ı'), set.getStored('i')]).toEqual(['I', 'İ']);
  });

  it.each([
    ['Cyrillic', 0x430, 2],
    ['Japanese', 0x304b, 2],
  ])('compare n log n times on 100k %s keys, alone and in a record', (_, first, step) => {
    const { compare } = new Intl.Collator('en');
    let comparisons = 0;
    vi.spyOn(Intl.Collator.prototype, 'compare', 'get').mockReturnValue((a, b) => ++comparisons && compare(a, b));
    const comparer = StringComparer.create('en');
    const word = (n) => String.fromCharCode(...Array.from(String(n * 7919), (digit) => first + step * Number(digit)));
    const words = Array.from({ length: 100_000 }, (_, n) => word(n));
    expect(new HashSet(words, comparer).size).toBe(100_000);
    expect(
      from(words)
        .distinctBy((text) => ({ text }), EqualityComparer.record({ text: comparer }))
        .count(),
    ).toBe(100_000);
    expect(comparisons).toBeGreaterThan(200_000);
    expect(comparisons).toBeLessThan(2 * 100_000 * 20);
  });

  it('refuse a bad locale or options at once', () => {
    expect(() => StringComparer.create('not a locale')).toThrow(RangeError);
    expect(() => StringComparer.create('en', true)).toThrow(/collatorOptions must be an object/);
  });
});

describe.each([
  ['en', {}],
  ['en', { sensitivity: 'accent' }],
  ['en-GB', { sensitivity: 'base' }],
  ['en', { sensitivity: 'case' }],
  ['en', { sensitivity: 'accent', numeric: true }],
  ['en', { sensitivity: 'accent', ignorePunctuation: true }],
  ['en-US-u-va-posix', { sensitivity: 'accent' }],
  ['tr', { sensitivity: 'accent' }],
  ['da', { sensitivity: 'accent' }],
] as const)('a table under %s with %o', (locale, options) => {
  const printable = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i));
  const plain = [...printable, '', 'aa', 'aA', 'Aa', 'AA', 'a-a', 'a a', '01', '1', 'ss', 'fi', 'FI'];
  const others = ['å', 'ı', 'İ', 'ß', 'ﬁ', 'Ａ', 'a\0', 'A\u00ad', 'é', 'É', 'e\u0301', 'a\t'];

  it.each([
    ['printable ASCII alone', plain],
    ['other text after that', [...plain, ...others, ...plain]],
    ['other text before that', [...others, ...plain]],
  ])('agrees with the collator on %s', (_, texts) => {
    const { compare } = new Intl.Collator(locale, options);
    const firstEqual = (text) => texts.findIndex((other) => compare(other, text) === 0);
    const table = new Dictionary(StringComparer.create(locale, options));
    for (const [i, text] of texts.entries()) table.tryAdd(text, i);
    const asked = [...plain, ...others];
    expect(asked.map((text) => table.get(text) ?? -1)).toEqual(asked.map(firstEqual));
  });
});

import { from, HashSet, StringComparer } from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { loadFixture } from './fixtures.js';

const comparer = StringComparer.ordinalIgnoreCase;
const hex = (digits) => Number.parseInt(digits, 16);
const spell = (text) => Array.from(text ?? '', (character: string) => character.codePointAt(0)!.toString(16)).join(' ');

/** Texts in .NET's order, and for each the number of its class of equals. */
class Ranking {
  readonly texts: string[] = [];
  readonly ranks: number[] = [];
  /** The first text of each class. */
  readonly leaders: string[] = [];

  addClass(equals: string[]) {
    for (const text of equals) {
      this.texts.push(text);
      this.ranks.push(this.leaders.length);
    }
    this.leaders.push(equals[0]);
  }
}

const codePoints = new Ranking();
for (const entry of loadFixture<string>('ignore-case-code-points')) {
  if (entry.includes('=')) {
    codePoints.addClass(entry.split('=').map((digits) => String.fromCodePoint(hex(digits))));
  } else {
    const [first, last] = entry.split('..').map(hex);
    for (let point = first; point <= last; point++) codePoints.addClass([String.fromCodePoint(point)]);
  }
}

const strings = new Ranking();
for (const equals of loadFixture<string[]>('ignore-case-strings')) {
  strings.addClass(equals.map((units) => String.fromCharCode(...(units.match(/\w+/g) ?? []).map(hex))));
}

/** A diff of a million items would take minutes, so only the first difference is shown. */
function expectSame(actual, expected, show = spell) {
  const at = expected.findIndex((item, i) => item !== actual[i]);
  if (at >= 0) expect(show(actual[at]), `position ${at}`).toBe(show(expected[at]));
  expect(actual.length).toBe(expected.length);
}

function disagreement({ texts, ranks }: Ranking, i: number, j: number) {
  const [a, b] = [texts[i], texts[j]];
  const order = Math.sign(ranks[i] - ranks[j]);
  const agrees =
    Math.sign(comparer.compare(a, b)) === order &&
    comparer.equals(a, b) === (order === 0) &&
    (order !== 0 || comparer.hashCode(a) === comparer.hashCode(b));
  return agrees ? undefined : `[${spell(a)}] against [${spell(b)}] is ${order} in .NET`;
}

describe('StringComparer.ordinalIgnoreCase', () => {
  it('compares every code point with its neighbours as .NET does', () => {
    expect(codePoints.texts.length).toBe(0x110000);
    let fault: string | undefined;
    for (let i = 1; i < codePoints.texts.length; i++) {
      fault ??= disagreement(codePoints, i - 1, i) ?? disagreement(codePoints, i, i - 1);
    }
    expect(fault).toBeUndefined();
  });

  it('compares every pair of the recorded strings as .NET does', () => {
    let fault: string | undefined;
    for (const i of strings.texts.keys()) for (const j of strings.texts.keys()) fault ??= disagreement(strings, i, j);
    expect(fault).toBeUndefined();
  });
});

describeEngines('ordinalIgnoreCase', (engine) => {
  describe.each([
    ['every code point', codePoints],
    ['strings with surrogates', strings],
  ])('over %s', (_, { texts, ranks, leaders }) => {
    it('fills a HashSet with one of each class', () => {
      const set = new HashSet(comparer);
      for (const text of texts) set.add(text);
      expect(set.engine).toBe(engine);
      expectSame([...set], leaders);
    });

    it('keeps one of each class in distinct', () => {
      expectSame(from(texts).distinct(comparer).toArray(), leaders);
    });

    it('gathers each class in groupBy', () => {
      const groupOf = new Int32Array(texts.length).fill(-1);
      from(texts.map((_, i) => i))
        .groupBy((i) => texts[i], comparer)
        .forEach((group, rank) => {
          for (const i of group) groupOf[i] = rank;
        });
      expectSame(groupOf, ranks, String);
    });

    it('sorts in the order of .NET, and keeps equals in theirs', () => {
      // Dealing whole classes into piles mixes them and leaves the members of each in order.
      const piles: string[][] = Array.from({ length: 7 }, () => []);
      for (let i = 0; i < texts.length; i++) piles[(ranks[i] * 3) % piles.length].push(texts[i]);
      const sorted = from(([] as string[]).concat(...piles)).orderBy((text) => text, comparer);
      expectSame(sorted.toArray(), texts);
    });
  });
});

import assert from 'node:assert';
import { expect as jestExpect } from 'expect';
import { from, StringComparer } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { describe, expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';

describe("groupBy with C#'s (key, group) in second place", () => {
  it("lets the callback's own error through", async () => {
    const error = new TypeError('mine');
    const result = (_key, _group) => {
      throw error;
    };
    expect(() => from('ab').groupBy(String, result).toArray()).toThrow(error);
    await expect(fromAsync('ab').groupBy(String, result).toArray()).rejects.toBe(error);
  });

  it('leaves an element selector with a spare parameter alone', () => {
    const byLength = (element) =>
      from(['10', '11'])
        .groupBy((s) => s.length, element)
        .single()
        .toArray();
    expect(byLength(Number.parseInt)).toEqual([10, 11]);
    expect(() => byLength((_text, _radix) => JSON.parse(''))).toThrow(SyntaxError);
  });
});

describeEngines('Lookup', () => {
  it.each([
    ['Jest', (a, b) => jestExpect(a).toEqual(b)],
    ['Vitest', (a, b) => expect(a).toEqual(b)],
    ['node:assert', assert.deepStrictEqual],
  ])('matches by its keys and elements under %s', (_, match) => {
    const parity = (source, offset = 0) => from(source).toLookup((n) => (n % 2) + offset);
    expect(() => match(parity([1, 2, 3]), parity([1, 3, 2].values()))).not.toThrow();
    for (const other of [parity([1, 2, 5]), parity([3, 2, 1]), parity([1, 2, 3], 1), parity([])]) {
      expect(() => match(parity([1, 2, 3]), other)).toThrow(/equal/i);
    }
  });

  it('has keys, values and entries, in order of first appearance', () => {
    const lookup = from(['b', null, 'B']).toLookup((s) => s, StringComparer.ordinalIgnoreCase);
    expect([...lookup.keys()]).toEqual(['b', null]);
    expect(Array.from(lookup.values(), (group) => group.toArray())).toEqual([['b', 'B'], [null]]);
    expect(Array.from(lookup.entries(), ([key, group]) => [key, group.count()])).toEqual([
      ['b', 2],
      [null, 1],
    ]);
  });
});

it('equal groups pass the matchers, wherever their elements are stored', () => {
  const groupOf = (items) =>
    from(items)
      .groupBy((n) => n % 2)
      .first((group) => group.key === 1);
  const matchesOf = (items) =>
    from([1])
      .groupJoin(
        items,
        (n) => n,
        (n) => n % 2,
      )
      .first()[1];
  for (const make of [groupOf, matchesOf]) {
    for (const check of [
      (a, b) => expect(a).toEqual(b),
      (a, b) => expect(a).toStrictEqual(b),
      (a, b) => jestExpect(a).toEqual(b),
      assert.deepStrictEqual,
    ]) {
      check(make([1, 2, 3]), make([4, 6, 1, 3]));
      expect(() => check(make([1, 3]), make([1, 5]))).toThrow();
    }
  }
  expect(
    from([1])
      .groupBy(() => 'a')
      .first(),
  ).not.toEqual(
    from([1])
      .groupBy(() => 'b')
      .first(),
  );
});

it("a query's iterator has whatever helpers the runtime's have", () => {
  const helpers = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  expect(Object.prototype.isPrototypeOf.call(helpers, from([1])[Symbol.iterator]())).toBe(true);
});

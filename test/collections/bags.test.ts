import { Bag, CapacityError, from, SortedBag, StringComparer } from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { checkAgainstModel, range, within } from './model.js';

// A model is a Map from item to count.
const count = (model, item) => model.get(item) ?? 0;
const put = (model, item, n) => void (n > 0 ? model.set(item, n) : model.delete(item));
const expand = (entries) => entries.flatMap(([item, n]) => Array(n).fill(item));
const covers = (a, b) => [...b].every(([item, n]) => count(a, item) >= n);

function tally(items) {
  const model = new Map();
  for (const item of items) put(model, item, count(model, item) + 1);
  return model;
}

function algebraStep(method, combine) {
  return [
    (bag, _a, _b, _c, items) => bag[method](items),
    (model, _a, _b, _c, items) => {
      const other = tally(items);
      for (const item of new Set([...model.keys(), ...items]))
        put(model, item, combine(count(model, item), count(other, item)));
    },
  ];
}

function checkBag(Type, entriesOf, ownSteps = {}) {
  checkAgainstModel({
    max: 7,
    create: (items) => [new Type(items), tally(items)],
    contents: (model) => expand(entriesOf(model)),
    steps: {
      add: [(b, a, n) => b.add(a, n), (m, a, n) => put(m, a, count(m, a) + within(n, Infinity))],
      delete: [
        (b, a, n) => b.delete(a, n),
        (m, a, n) => [m.has(a) && n > 0, put(m, a, count(m, a) - within(n, Infinity))][0],
      ],
      deleteAll: [(b, a) => b.deleteAll(a), (m, a) => [count(m, a), m.delete(a)][0]],
      countOf: [(b, a) => [b.countOf(a), b.has(a), b.distinctSize], (m, a) => [count(m, a), m.has(a), m.size]],
      entries: [(b) => [[...b.entries()], [...b.keys()]], (m) => [entriesOf(m), entriesOf(m).map(([item]) => item)]],
      addRange: algebraStep('addRange', (a, b) => a + b),
      unionWith: algebraStep('unionWith', Math.max),
      intersectWith: algebraStep('intersectWith', Math.min),
      exceptWith: algebraStep('exceptWith', (a, b) => a - b),
      relations: [
        (b, _a, _b, _c, xs) => [b.isSubsetOf(xs), b.isSupersetOf(xs), b.bagEquals(xs)],
        (m, _a, _b, _c, xs) => [
          covers(tally(xs), m),
          covers(m, tally(xs)),
          covers(tally(xs), m) && covers(m, tally(xs)),
        ],
      ],
      clear: [(b) => b.clear(), (m) => m.clear()],
      ...ownSteps,
    },
  });
}

describeEngines('Bag', () => {
  it('behaves as a Map of counts', () => checkBag(Bag, (model) => [...model]));

  it('keeps its counts through long churn', () => {
    const bag = new Bag();
    for (const n of range(3000)) {
      bag.add({ n }, n + 1);
      bag.deleteAll({ n: n - 2 });
    }
    bag.add(null);
    expect([...bag.entries()].flat()).toEqual([{ n: 2998 }, 2999, { n: 2999 }, 3000, null, 1]);
  });
});

describe('SortedBag', () => {
  it('behaves as a sorted Map of counts', () => {
    const entriesOf = (model) => [...model].sort((a, b) => a[0] - b[0]);
    const items = (model) => expand(entriesOf(model));
    checkBag(SortedBag, entriesOf, {
      ends: [(b) => [b.min, b.max, [...b.reverse()]], (m) => [items(m)[0], items(m).at(-1), items(m).reverse()]],
      near: [
        (b, a) => [b.floor(a), b.ceiling(a)],
        (m, a) => [items(m).findLast((x) => x <= a), items(m).find((x) => x >= a)],
      ],
    });
  });
});

describe.each([Bag, SortedBag])('$name', (Type) => {
  it('judges the other by its own comparer', () => {
    const bag = new Type(['a', 'A', 'b'], StringComparer.ordinalIgnoreCase);
    expect([...bag]).toEqual(['a', 'a', 'b']);
    expect(bag.bagEquals(new Type(['B', 'A', 'a']))).toBe(true);
    expect(bag.bagEquals(['a', 'b', 'b'])).toBe(false);
  });

  it('takes itself, or a query over itself, as the other', () => {
    const bag = new Type([1, 2]);
    bag.addRange(bag);
    bag.unionWith(from(bag).select((item) => item + 1));
    expect([...bag]).toEqual([1, 1, 2, 2, 3, 3]);
    bag.exceptWith(bag);
    expect(bag.size).toBe(0);
  });

  it('works with huge counts, and refuses ones that are not exact', () => {
    const bag = new Type();
    bag.add('a', 2 ** 52);
    expect(() => bag.addRange(bag)).toThrow(CapacityError);
    expect(() => bag.add('a', 0.5)).toThrow(`${Type.name}.add: count must be an integer`);
    expect(() => bag.delete('a', '1')).toThrow(TypeError);
    expect([new Type(bag).size, bag.countOf('a')]).toEqual([2 ** 52, 2 ** 52]);
  });
});

import { Comparer, from, List, PriorityQueue, SortedDictionary, SortedSet } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { expect, it, vi } from 'vitest';
import { describeEngines } from '../support/engines.js';

const WITH_COMPARER = {
  order: (items, compare) => from(items).order(compare).toArray(),
  orderDescending: (items, compare) => from(items).orderDescending(compare).toArray().reverse(),
  thenBy: (items, compare) =>
    from(items)
      .orderBy(() => 0)
      .thenBy((x) => x, compare)
      .toArray(),
  first: (items, compare) => [from(items).order(compare).first()],
  min: (items, compare) => [from(items).min({ compare })],
  minBy: (items, compare) => [from(items).minBy((x) => x, compare)],
  'Comparer.create': (items, compare) => from(items).order(Comparer.create(compare)).toArray(),
  'List.sort': (items, compare) => {
    const list = new List(items);
    list.sort(compare);
    return [...list];
  },
};
const WITH_SELECTOR = {
  orderBy: (items, key) => from(items).orderBy(key).toArray(),
  orderByDescending: (items, key) => from(items).orderByDescending(key).toArray(),
  first: (items, key) => from(items).orderBy(key).first(),
  thenBy: (items, key) =>
    from(items)
      .orderBy(() => 0)
      .thenBy(key)
      .toArray(),
  min: (items, key) => from(items).min(key),
  max: (items, key) => from(items).max(key),
  maxBy: (items, key) => from(items).maxBy(key),
  'g.max': (items, key) => from(items).summarize((g) => ({ x: g.max(key) })),
  'g.minBy': (items, key) => from(items).summarize((g) => ({ x: g.minBy(key) })),
  over: (items, key) =>
    from(items)
      .over({ orderBy: key }, (w) => ({ rank: w.rank() }))
      .toArray(),
  'Comparer.by': (items, key) => from(items).order(Comparer.by(key)).toArray(),
};

describeEngines('a comparer and a selector in the wrong places', () => {
  it.each(Object.entries(WITH_COMPARER))('%s refuses a selector, and a comparer of booleans', (_, sort) => {
    for (const selector of [(s) => s.length, (s) => s, (s) => [s], (s) => s === 'a']) {
      expect(() => sort(['ccc', 'a', 'bb'], selector)).toThrow(/write orderBy\(selector\)/);
    }
    for (const items of [
      [1, 2, 3],
      [3, 2, 1],
      [2, 2, 1],
    ]) {
      for (const compare of [(a, b) => a > b, (a, b) => a <= b]) {
        expect(() => sort(items, compare)).toThrow(/not a boolean: write \(a, b\) => a - b/);
      }
    }
  });

  it.each(Object.entries(WITH_COMPARER))('%s takes any function that orders', (_, sort) => {
    const comparers = [
      (a, b = 0) => a - b,
      (a, b = 0) => (a < b ? -1 : 1),
      (a, ...rest) => a - rest[0],
      (...both) => both[0] - both[1],
      (a, b) => (a < b ? -1 : a > b),
      vi.fn((a, b) => a - b),
    ];
    for (const compare of comparers) {
      const sorted = sort([9, 1, 3], compare);
      expect(sorted).toEqual([1, 3, 9].slice(0, sorted.length));
    }
  });

  it.each(Object.entries(WITH_SELECTOR))('%s refuses a comparer', (_, use) => {
    const many = Array.from({ length: 20 }, (_, i) => 100 - i);
    const cases = [
      [[1, 9, 3], (a, b) => a - b],
      [many, (a, b) => (a < b ? -1 : a > b ? 1 : 0)],
      [many, (a, b) => (a > b ? 1 : -1)],
      [many, (a, b) => a > b],
      [['b', 'a', 'c', 'd', 'A'].concat(many.map((n) => `k${n}`)), (a, b) => a.localeCompare(b)],
      [[1, 9, 3], (a, b) => b - a],
      [[{ n: 2 }, { n: 1 }], (a, b) => a.n - b.n],
    ];
    for (const [items, compare] of cases) {
      expect(() => use(items, compare)).toThrow(TypeError);
      expect(() => use(items, compare)).toThrow(/must select a key, but compares two items: write/);
    }
  });

  it.each(Object.entries(WITH_SELECTOR))('%s takes a selector with a second parameter', (_, use) => {
    const items = [{ n: 1 }, { n: 1 }, { n: 0 }, { n: 0 }, { n: -1 }, { n: 7 }];
    const expected = use(items, (item) => item.n);
    expect(use(items, (item, _unused) => item.n)).toEqual(expected);
    expect(use(items, (item, options) => item[options?.field ?? 'n'])).toEqual(expected);
    const error = new Error('mine');
    const failing = (_item, _unused) => {
      throw error;
    };
    expect(() => use(items, failing)).toThrow(error);
  });

  it.each(Object.entries(WITH_SELECTOR).slice(0, -1))('%s calls a wrapped selector once for each item', (_, use) => {
    const seen = [];
    use([3, 1, 1, 0, 0, 4], (item, _index) => seen.push(item) && item);
    expect(seen).toEqual([3, 1, 1, 0, 0, 4]);
  });

  it('sorts by parseInt', () => {
    expect(from(['10', 'x', 'y', '1', '1', '9']).orderBy(Number.parseInt).toArray()).toEqual([
      'x',
      'y',
      '1',
      '1',
      '9',
      '10',
    ]);
  });

  it('is refused by the sorted collections and by asynchronous queries', async () => {
    for (const compare of [(s) => s.length, (a, b) => a > b]) {
      expect(() => new SortedSet(['a', 'ccc'], compare)).toThrow(/write/);
      expect(
        () =>
          new SortedDictionary(
            [
              ['a', 1],
              ['ccc', 2],
            ],
            compare,
          ),
      ).toThrow(/write/);
      expect(
        () =>
          new PriorityQueue(
            [
              [1, 'a'],
              [2, 'ccc'],
            ],
            compare,
          ),
      ).toThrow(/write/);
      await expect(fromAsync(['ccc', 'a']).order(compare).toArray()).rejects.toThrow(/write/);
    }
  });

  it('refuses keys that share subtrees without end', () => {
    const shared = () => Array.from({ length: 60 }).reduce((tree) => [tree, tree], [1]);
    expect(() => from([shared(), shared()]).order().toArray()).toThrow(/more than 10000000 parts/);
    expect(() => new SortedSet([shared(), shared()])).toThrow(RangeError);
    expect(
      from([[[2]], [[1]]])
        .order()
        .toArray(),
    ).toEqual([[[1]], [[2]]]);
  });
});

it.each(['enqueue', 'enqueueDequeue', 'dequeueEnqueue'])('%s needs a priority, which may be undefined', (method) => {
  const queue = new PriorityQueue([['a', 1]]);
  expect(() => queue[method]('b')).toThrow(`Write ${method}(element, priority)`);
  expect([...queue]).toEqual([['a', 1]]);
  expect(queue[method]('b', undefined) ?? queue.peek()).toBe(method === 'dequeueEnqueue' ? 'a' : 'b');
});

const byPrice = (a, b) => a.price - b.price;

it.each([
  ['order', (rows) => from(rows).order(byPrice).toArray()[0]],
  ['the first in an order', (rows) => from(rows).order(byPrice).first()],
  ['minBy', (rows) => from(rows).minBy((row) => row, byPrice)],
  ['PriorityQueue', (rows) => rows[new PriorityQueue(rows.entries(), byPrice).peek()]],
])('%s refuses the NaN of a missing value, and takes that of two infinities for a tie', (_name, cheapest) => {
  expect(() => cheapest([{ price: 3 }, {}, { price: 1 }])).toThrow('The comparer gave NaN for');
  expect(cheapest([{ price: Infinity }, { price: Infinity }, { price: 1 }])).toEqual({ price: 1 });
});

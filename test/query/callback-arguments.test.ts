import { from } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { describe, expect, it } from 'vitest';

const self = (item) => item;
const named = (names, use) => Object.fromEntries(names.split(' ').map((name) => [name, use(name)]));
const byCallback = (names) => named(names, (name) => (q, f) => q[name](f));
const JOINS = 'join leftJoin rightJoin fullJoin groupJoin';
const SUMMARIES =
  'count countDistinct sum sumDecimal average min max minBy maxBy first last median variance standardDeviation toArray';

// By the number of arguments: each use of a callback `f`, which answers 1, on a query `q` of numbers.
const USES = [
  [0, 'a seed', { 'g.aggregate': (q, f) => q.summarize((g) => ({ x: g.aggregate(f, self) })) }],
  [
    1,
    'the item',
    {
      ...byCallback('min max minBy maxBy last lastOrDefault countDistinct groupBy countBy toLookup'),
      ...byCallback('orderBy orderByDescending distinctBy distinctLastBy'),
      ...named('unionBy intersectBy exceptBy', (name) => (q, f) => q[name]([1], f)),
      ...named(`${JOINS} semiJoin antiJoin explainJoin`, (name) => (q, f) => q[name]([1, 2], f, f)),
      ...named('joinTo leftJoinTo', (name) => (q, f) => q[name](new Map([[1, 1]]), f)),
      ...named('toMap toDictionary', (name) => (q, f) => q[name]((n) => f(n) * n, f)),
      'max after where': (q, f) => q.where(() => true).max(f),
      'max with a comparer': (q, f) => q.max(f, (a, b) => a - b),
      'last of a sort': (q, f) => q.order().last(f),
      thenBy: (q, f) => q.orderBy(() => 0).thenBy(f),
      'elements of groups': (q, f) => q.groupBy(self, f),
      'seed of aggregateBy': (q, f) => q.aggregateBy(f, f, self),
      'result of aggregate': (q, f) => q.aggregate(0, self, f),
      asofJoin: (q, f) => q.asofJoin([1], { outerKey: f, innerKey: f, outerTime: f, innerTime: f }),
      summarizeBy: (q, f) => q.summarizeBy(f, (g) => named(SUMMARIES, (name) => g[name](f))),
      over: (q, f) =>
        q.over({ partitionBy: f, orderBy: f }, (w) => named('lag fillDown first sum max', (name) => w[name](f))),
    },
  ],
  [
    2,
    'the item and its index',
    {
      ...byCallback('where select skipWhile takeWhile forEach first firstOrDefault any all count longCount'),
      ...byCallback('sum sumDecimal average median variance standardDeviation'),
      single: (q, f) => q.take(1).single(f),
      quantile: (q, f) => q.quantile(0.5, f),
    },
  ],
  [
    2,
    'two values',
    {
      ...named(JOINS, (name) => (q, f) => q[name]([1, 2], self, self, f)),
      ...named('zip crossJoin mergeSorted', (name) => (q, f) => q[name]([1], f)),
      ...named('aggregate scan', (name) => (q, f) => q[name](0, f)),
      selectMany: (q, f) => q.selectMany((n) => [n], f),
      joinTo: (q, f) => q.joinTo(new Map([[1, 1]]), self, f),
      asofJoin: (q, f) => q.asofJoin([1], { outerTime: self, innerTime: self }, f),
      groupBy: (q, f) => q.groupBy(self, undefined, f),
      aggregateBy: (q, f) => q.aggregateBy(self, 0, f),
    },
  ],
];

const numbers = (count) => Array.from({ length: count }, (_, i) => i + 1);
const SOURCES = {
  'a short array': () => from(numbers(3)),
  'a long array': () => from(numbers(1500)),
  'an iterator': () => from(numbers(3).values()),
  'an asynchronous query': () => fromAsync(numbers(200)),
};

describe.each(Object.entries(SOURCES))('over %s', (_, start) => {
  it.each(USES)('a callback gets %i arguments if it takes %s', async (count, _, uses) => {
    for (const [name, use] of Object.entries(uses)) {
      const counts = new Set();
      const result = await use(start(), (...given) => counts.add(given.length) && 1);
      await result?.toArray?.();
      expect([name, ...counts]).toEqual([name, count]);
    }
  });

  it('max gives no index to a selector, however that is written', async () => {
    const selectors = [
      Number.parseInt,
      (text, radix = 10) => Number.parseInt(text, radix),
      ({ 0: first, length }, scale = 1) => (first === '3' && length === 1 ? 3 * scale : 0),
      function (_text) {
        // biome-ignore lint/complexity/noArguments: it is what is tested
        return Number.parseInt(...arguments);
      },
    ];
    for (const selector of selectors) {
      const texts = start().select((n) => String(Math.min(n, 3)));
      expect(await texts.max(selector)).toBe(3);
    }
  });
});

it.each([3, 1500])('gives parseInt no index for a radix, over %i rows', async (count) => {
  const texts = numbers(count).map((n) => String(n * 10));
  const uses = [
    ...'sum sumDecimal average median variance standardDeviation count all'
      .split(' ')
      .map((name) => (q, f) => q[name](f)),
    (q, f) => q.quantile(0.25, f),
    (q, f) => q.select(f).toArray(),
    (q, f) => q.where(f).toArray(),
    (q, f) => q.takeWhile(f).toArray(),
    (q, f) => q.skipWhile(f).toArray(),
  ];
  for (const use of uses) {
    for (const start of [from, fromAsync]) {
      expect(await use(start(texts), Number.parseInt), String(use)).toEqual(await use(start(texts), Number));
    }
  }
  expect(await fromAsync(texts).select(Number.parseInt, { concurrency: 2 }).last()).toBe(count * 10);
  expect(from(['10', '20', '30']).sum(Number.parseInt)).toBe(60);
});

it('finds the largest by parseInt', () => {
  expect([from(['10', '20', '30']).max(Number.parseInt), from(['10', '20']).last(Number.parseInt)]).toEqual([30, '20']);
});

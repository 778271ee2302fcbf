import * as hashlinq from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';

const types = { ...hashlinq };
const { Comparer, EqualityComparer, from, HashSet, List, PriorityQueue, SortedSet, StringComparer } = types;
const POINTER = /must be synchronous.*hashlinq\/async/;
const pairs = [
  [1, 1],
  [2, 2],
];

describe.each([
  ['an async function', async () => 1],
  ['a function that returns a promise', () => Promise.resolve(1)],
  ['a function whose promise is rejected', () => Promise.reject(new Error('unheard'))],
])('%s is refused', (_name, late) => {
  const refuses = (action) => {
    expect(action).toThrow(POINTER);
    expect(action).toThrow(TypeError);
  };

  describeEngines('in an equality comparer', () => {
    it.each([
      ['equals', () => ({ equals: late, hashCode: () => 0 })],
      ['hashCode', () => ({ equals: () => true, hashCode: late })],
      ['create', () => EqualityComparer.create(late, () => 0)],
      ['by', () => EqualityComparer.by(late)],
      ['by, of strings', () => EqualityComparer.by(late, StringComparer.ordinalIgnoreCase)],
      ['by, by value', () => EqualityComparer.by(late, EqualityComparer.byValue)],
      ['sequence', () => EqualityComparer.sequence({ equals: late, hashCode: () => 0 })],
    ])('%s', (_form, comparer) => {
      refuses(() => from(pairs).distinct(comparer()).count());
      refuses(() => new HashSet(pairs, comparer()));
    });

    it("as a key's own method", () => {
      for (const methods of [
        { equals: late, hashCode: () => 0 },
        { equals: () => true, hashCode: late },
      ]) {
        refuses(() => new HashSet([{ ...methods }, { ...methods }]));
        refuses(() => new HashSet([{ ...methods }, { ...methods }], EqualityComparer.byValue));
      }
    });
  });

  it('in contains and sequenceEqual', () => {
    const comparer = { equals: late, hashCode: () => 0 };
    refuses(() => from([1]).contains(2, comparer));
    refuses(() => from([1]).sequenceEqual([2], comparer));
  });

  it.each(['List', 'LinkedList', 'Queue', 'ObservableCollection'])('in the searches of a %s', (name) => {
    refuses(() => new types[name]([1], { equals: late, hashCode: () => 0 }).contains(2));
  });

  it.each([
    ['a function', () => late],
    ['an object', () => ({ compare: late })],
    ['create', () => Comparer.create(late)],
    ['by', () => Comparer.by(late)],
    ['by, with a comparer', () => Comparer.by(late, (a, b) => a - b)],
    ['reverse', () => Comparer.reverse(late)],
    ['compareTo', () => undefined],
  ])('as an order: %s', (_form, order) => {
    const items = [{ compareTo: late }, { compareTo: late }];
    const entries = items.map((item) => [item, item]);
    refuses(() => from(items).order(order()).toArray());
    refuses(() => from(items).minBy((item) => item, order()));
    refuses(() => new List(items).sort(order()));
    refuses(() => new List(items).binarySearch(items[0], order()));
    refuses(() => new PriorityQueue(entries, order()));
    for (const name of ['SortedSet', 'SortedBag']) refuses(() => new types[name](items, order()));
    for (const name of ['SortedList', 'SortedDictionary']) refuses(() => new types[name](entries, order()));
  });

  it('as a predicate, and nothing is removed', () => {
    const list = new List([1, 2]);
    const methods = 'find findLast findAll findIndex findLastIndex exists trueForAll removeAll';
    for (const method of methods.split(' ')) refuses(() => list[method](late));
    const sets = [new HashSet([1, 2]), new SortedSet([1, 2])];
    for (const set of sets) refuses(() => set.removeWhere(late));
    expect([list, ...sets].map((each) => each.size)).toEqual([2, 2, 2]);
  });
});

it('promises remain good as data', async () => {
  const job = { result: Promise.resolve(1) };
  const jobs = new List([{}, job]);
  expect(jobs.find((each) => each.result)).toBe(job);
  expect(
    new HashSet(
      [job, { ...job }],
      EqualityComparer.by((each) => each.result),
    ).size,
  ).toBe(1);
  expect(await Promise.all(new List([1]).convertAll(async (n) => n + 1))).toEqual([2]);
});

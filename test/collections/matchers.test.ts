import assert from 'node:assert';
import { expect as jestExpect } from 'expect';
import * as hashlinq from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { range } from './model.js';

const types = { ...hashlinq };
const { Bag, Dictionary, DisjointSet, HashSet, List, PriorityQueue, Queue, SortedSet } = types;

const MATCHERS = {
  'Jest toEqual': (a, b) => jestExpect(a).toEqual(b),
  'Jest toStrictEqual': (a, b) => jestExpect(a).toStrictEqual(b),
  'Vitest toEqual': (a, b) => expect(a).toEqual(b),
  'Vitest toStrictEqual': (a, b) => expect(a).toStrictEqual(b),
  deepEqual: assert.deepEqual,
  deepStrictEqual: assert.deepStrictEqual,
};

/** The matchers that find two values equal. Each gets values that no other has looked at. */
function passing(makeA, makeB) {
  return Object.keys(MATCHERS).filter((name) => {
    const [a, b] = [makeA(), makeB()];
    try {
      MATCHERS[name](a, b);
      return true;
    } catch (error) {
      if (error.name !== 'AssertionError' && !error.matcherResult) throw error;
      return false;
    }
  });
}
const ALL = Object.keys(MATCHERS);

const single = (n) => [[n]];
const pair = (n) => [[n], [n]];

describeEngines('matchers', () => {
  describe.each([
    ...['List', 'ObservableCollection', 'HashSet', 'SortedSet', 'Bag', 'SortedBag', 'DisjointSet'].map((name) => [
      name,
      'add',
      single,
    ]),
    ...['Dictionary', 'OrderedDictionary', 'MultiDictionary', 'SortedDictionary', 'SortedList'].map((name) => [
      name,
      'add',
      pair,
    ]),
    ['LinkedList', 'addLast', single],
    ['Deque', 'addLast', single],
    ['Queue', 'enqueue', single],
    ['Stack', 'push', single],
    ['PriorityQueue', 'enqueue', pair],
  ])('%s', (name, add, argumentsOf) => {
    const fresh =
      (...numbers) =>
      () =>
        new types[name](numbers.map((n) => (argumentsOf === pair ? pair(n) : [n])));
    const worn =
      (...numbers) =>
      () => {
        const collection = fresh(...range(100))();
        collection.clear();
        collection.subscribe?.(() => {});
        for (const n of numbers) collection[add](...argumentsOf(n));
        return collection;
      };

    it('passes for equal contents, whatever the history', () => {
      expect(passing(fresh(1, 2), worn(1, 2))).toEqual(ALL);
      expect(passing(worn(), fresh())).toEqual(ALL);
      const nested = (make) => () => ({ inside: new List([new Map([[1, make()]])]) });
      expect(passing(nested(worn(1, 2)), nested(fresh(1, 2)))).toEqual(ALL);
    });

    it('fails for other contents', () => {
      for (const other of [fresh(1, 3), worn(1), fresh(1, 2, 3), fresh(), () => ({}), () => [[1], [2]]]) {
        expect([passing(fresh(1, 2), other), passing(other, fresh(1, 2))]).toEqual([[], []]);
      }
      const frozen = (n) => Object.freeze(fresh(n)());
      jestExpect(frozen(1)).not.toEqual(frozen(2));
      expect(frozen(1)).not.toEqual(frozen(2));
      assert.notDeepEqual(frozen(1), frozen(2));
    });

    it('leaves the collection working, and sees its later changes', () => {
      const [a, b] = [fresh(1)(), worn(1)()];
      expect(
        passing(
          () => a,
          () => b,
        ),
      ).toEqual(ALL);
      a[add](...argumentsOf(2));
      expect(
        passing(
          () => a,
          () => b,
        ),
      ).toEqual([]);
      expect(passing(() => new Proxy(a, {}), fresh(1, 2))).toEqual(ALL);
      expect(Object.keys(a)).toEqual(['[[Entries]]']);
    });

    it('is not set off by the methods of the collection', () => {
      const collection = fresh(1)();
      collection.forEach?.(() => {});
      expect(() => collection.forEach(1)).toThrow(TypeError);
      expect(Object.keys(collection)).not.toContain('[[Entries]]');
    });
  });
});

const after = (make, change) => () => {
  const collection = make();
  change(collection);
  return collection;
};

it.each([
  [
    'a deletion',
    after(
      () => new HashSet([0, 1, 2]),
      (set) => set.delete(0),
    ),
    () => new HashSet([1, 2]),
  ],
  [
    'a ring that has turned',
    after(
      () => new Queue([0, 1]),
      (queue) => queue.dequeue(),
    ),
    () => new Queue([1]),
  ],
  ['a view', () => new SortedSet([1, 2, 3]).getViewBetween(2, 9), () => new SortedSet([3, 2])],
  [
    'a read-only list',
    () =>
      after(
        () => new List(),
        (list) => list.add(1),
      )().asReadOnly(),
    () => new List([1]).asReadOnly(),
  ],
  ['comparers written twice', () => new SortedSet([1], (a, b) => a - b), () => new SortedSet([1], (a, b) => a - b)],
  [
    'a heap built in another order',
    () => new PriorityQueue([1, 2, 3].map(pair)),
    () => new PriorityQueue([3, 2, 1].map(pair)),
  ],
  [
    'groups merged from either side',
    ...['ab', 'ba'].map(([a, b]) =>
      after(
        () => new DisjointSet('ab'),
        (sets) => sets.union(a, b),
      ),
    ),
  ],
  [
    'lists that hold themselves',
    ...[[], [0]].map((old) =>
      after(
        () => new List(old),
        (list) => [list.clear(), list.add(list)],
      ),
    ),
  ],
])('matchers see through %s', (_name, a, b) => {
  expect(passing(a, b)).toEqual(ALL);
});

class Basket extends List {
  constructor(readonly tag) {
    super([1]);
  }
}

it.each([
  ['values', () => new Dictionary([['a', 1]]), () => new Dictionary([['a', 2]])],
  ['order', () => new List([1, 2]), () => new List([2, 1])],
  ['counts', () => new Bag('aab'), () => new Bag('abb')],
  [
    'groups',
    () => new DisjointSet('ab'),
    after(
      () => new DisjointSet('ab'),
      (sets) => sets.union('a', 'b'),
    ),
  ],
  ['kinds', () => new List([1]), () => new Queue([1])],
  ['read-only lists', () => new List([1]).asReadOnly(), () => new List([2]).asReadOnly()],
  ["a subclass's own fields", () => new Basket('a'), () => new Basket('b')],
])('matchers tell apart %s', (_name, a, b) => {
  expect(passing(a, b)).toEqual([]);
});

it('a failure shows the items that differ', () => {
  for (const match of Object.values(MATCHERS)) {
    let shown = '';
    try {
      match(new Dictionary([['a', 'left']]), new Dictionary([['a', 'right']]));
    } catch (error) {
      shown = error.message + JSON.stringify([error.actual, error.expected]);
    }
    expect(shown).toMatch(/left.*right|right.*left/s);
  }
});

describeEngines('matchers on a Lookup', () => {
  const parity = (n) => n % 2;
  const lookupOf =
    (source, key = parity) =>
    () =>
      types.from(source()).toLookup(key);
  const plain = lookupOf(() => [1, 2, 3]);

  it('pass for equal groups, whatever the source', () => {
    for (const source of [
      () => [1, 3, 2],
      () => [1, 2, 3].values(),
      () => types.from(range(900)).where((n) => n > 0 && n < 4),
    ]) {
      expect(passing(plain, lookupOf(source))).toEqual(ALL);
    }
  });

  it('fail for other keys or elements', () => {
    for (const other of [
      lookupOf(() => [1, 2, 5]),
      lookupOf(
        () => [1, 2, 3],
        (n) => parity(n) + 1,
      ),
      lookupOf(() => []),
    ]) {
      expect(passing(plain, other)).toEqual([]);
    }
  });
});

import moment from 'moment';
import { describe, expect, it } from 'vitest';
import {
  Bag,
  Comparer,
  Dictionary,
  DisjointSet,
  EqualityComparer,
  HashSet,
  InvalidOperationError,
  MultiDictionary,
  OrderedDictionary,
  PriorityQueue,
  SortedBag,
  SortedDictionary,
  SortedList,
  SortedSet,
} from '../../src/index.js';
import { describeEngines } from '../support/engines.js';

const CHANGED = /A key was changed to .* Make a new object for each key/;
const DAY = 86_400_000;
const range = (count) => Array.from({ length: count }, (_, n) => n);
const byText = (a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b));

/** Each makes a key of a date, and so changes with it. */
const KEYS = {
  'a date': (day) => day,
  'a date in an array': (day) => ['north', day],
  'a date in a record': (day) => ({ shop: 'north', day }),
  'a date two levels down': (day) => [{ day }],
};

const set = (map, key) => map.set(key, 1);
const add = (collection, key) => collection.add(key);
const remove = (collection, key) => collection.delete(key);

/** How to make each, put a key in, and take it out. */
const COLLECTIONS = {
  Dictionary: [() => new Dictionary(), set, remove],
  OrderedDictionary: [() => new OrderedDictionary(), set, remove],
  HashSet: [() => new HashSet(), add, remove],
  'HashSet by value': [() => new HashSet(EqualityComparer.byValue), add, remove],
  Bag: [() => new Bag(), add, remove],
  DisjointSet: [() => new DisjointSet(), add, (sets) => sets.clear()],
  MultiDictionary: [() => new MultiDictionary(), (map, key) => map.add(key, 1), remove],
  'the values of a MultiDictionary of sets': [
    () => new MultiDictionary({ unique: true }),
    (map, value) => map.add(1, value),
    (map, value) => map.delete(1, value),
  ],
  SortedDictionary: [() => new SortedDictionary(byText), set, remove],
  'SortedDictionary.getOrAdd': [() => new SortedDictionary(byText), (map, key) => map.getOrAdd(key, () => 1), remove],
  SortedList: [() => new SortedList(byText), set, remove],
  SortedSet: [() => new SortedSet(byText), add, remove],
  'SortedSet after has': [() => new SortedSet(byText), (keys, key) => keys.has(key) || keys.add(key), remove],
  SortedBag: [() => new SortedBag(byText), add, remove],
  PriorityQueue: [() => new PriorityQueue(byText), (queue, key) => queue.enqueue(1, key), (queue) => queue.dequeue()],
};

describeEngines('keys that change', () => {
  it.each(Object.entries(KEYS))('are refused as a range of unique values: %s', (_kind, keyOf) => {
    function* refilled(wrap, day = new Date(0)) {
      for (const time of [1, 3, 2]) yield wrap(keyOf([day, day.setTime(time)][0]));
    }
    const values = () => refilled((value) => value);
    const entries = refilled((value) => ['a', value]);
    const sets = new MultiDictionary({ unique: true });
    expect(() => sets.addRange('a', values())).toThrow(CHANGED);
    expect(sets.size).toBe(0);
    expect(() => new MultiDictionary(entries, { unique: true })).toThrow(CHANGED);

    const shared = keyOf(new Date(0));
    sets.addRange('a', [shared, shared, keyOf(new Date(1))].values());
    const lists = new MultiDictionary();
    lists.addRange('a', values());
    expect([sets.size, lists.size]).toEqual([2, 3]);
  });

  describe.each(Object.entries(COLLECTIONS))('in %s', (_name, [create, put, take]) => {
    describe.each(Object.entries(KEYS))('%s', (_kind, keyOf) => {
      it.each([
        [0, 2],
        [700, 3],
      ])('is refused after %i other keys, within %i turns of a loop', (others, turns) => {
        const collection = create();
        for (const n of range(others)) put(collection, keyOf(new Date(-DAY * (n + 1))));
        const day = new Date(0);
        expect(() => {
          for (let turn = 0; turn < turns; turn++, day.setUTCDate(day.getUTCDate() + 1)) put(collection, keyOf(day));
        }).toThrow(CHANGED);
        expect([...collection].length).toBe(collection.size);
      });

      it('may change once it has been taken out', () => {
        const collection = create();
        const day = new Date(0);
        for (const n of range(5)) {
          day.setTime(n * DAY);
          put(collection, keyOf(day));
          expect(collection.size).toBe(1);
          take(collection, keyOf(day));
        }
      });
    });

    it('keys may share an object that stays as it is', () => {
      const collection = create();
      const day = new Date(0);
      for (const n of range(700)) put(collection, [n, day]);
      expect(collection.size).toBe(700);
    });
  });

  it('refuses a change that comes after many keys with the same part', () => {
    const sales = new Dictionary();
    const day = new Date(0);
    for (const shop of range(5000)) sales.set([day, shop], 0);
    day.setTime(DAY);
    expect(() => range(20).map((shop) => sales.set([day, shop], 0))).toThrow(InvalidOperationError);
  });

  it.each(['has', 'delete', 'add'])('%s refuses the newest key once it has changed', (method) => {
    const point = { x: 0 };
    const points = new HashSet([{ x: 1 }, { x: 2 }, point]);
    point.x = 3;
    expect(() => points[method](point)).toThrow(CHANGED);
  });

  it('removeAt refuses a key that has changed', () => {
    const key = [0];
    const ordered = new OrderedDictionary([key, [1], [2]].map((each) => [each, 0]));
    key[0] = 3;
    expect(() => ordered.removeAt(0)).toThrow(CHANGED);
    expect(ordered.size).toBe(3);
  });

  it.each([
    ['HashSet', () => new HashSet(EqualityComparer.byValue)],
    ['SortedSet', () => new SortedSet((a, b) => a - b)],
  ])('a %s refuses a Moment that moves on', (_name, create) => {
    const days = create();
    const day = moment.utc(0);
    days.add(day);
    expect(() => days.add(day.add(1, 'day'))).toThrow(CHANGED);
  });

  it.each([
    ['HashSet', () => new HashSet()],
    ['SortedSet', () => new SortedSet(Buffer.compare)],
  ])('a %s refuses views of a buffer that is filled again', (_name, create) => {
    const seen = create();
    const buffer = Buffer.alloc(8);
    seen.add(buffer.subarray(0, 4));
    expect(() => seen.add(buffer.fill(1).subarray(0, 4))).toThrow(CHANGED);
  });

  it.each([Dictionary, SortedDictionary, SortedList, PriorityQueue])('%o refuses a generator of one date', (Type) => {
    function* entries() {
      const day = new Date(0);
      for (let n = 0; n < 3; day.setTime(++n * DAY)) yield range(2).map(() => [n, day]);
    }
    expect(() => new Type(entries())).toThrow(CHANGED);
  });

  it('lets one object be filled for each lookup', () => {
    const keys = range(700).map((n) => [n]);
    const probe = [0];
    for (const collection of [new HashSet(keys), new SortedSet(keys)]) {
      expect(range(800).filter((n) => collection.has(probe.fill(n)))).toEqual(range(700));
    }
  });

  const ranks = new Map();
  it.each([
    ['by a field', () => new HashSet(EqualityComparer.by((user) => user.id))],
    ['by reference', () => new HashSet(EqualityComparer.reference)],
    ['in order of a field', () => new SortedSet((a, b) => a.id - b.id)],
    ['in order of a table of references', () => new SortedSet((a, b) => (ranks.get(a) ?? -1) - (ranks.get(b) ?? -1))],
  ])('lets a part change that a comparer %s does not look at', (_name, create) => {
    const users = create();
    const joined = new Date(0);
    for (const id of range(5)) {
      const user = { id, joined, visits: 0 };
      ranks.set(user, id);
      users.add(user);
      user.visits++;
      joined.setTime(id);
      expect(users.add(user)).toBe(false);
    }
    expect(users.size).toBe(5);
  });

  it('takes a key that equals nothing for no changed one', () => {
    const unknown = { equals: () => false, hashCode: () => 0 };
    const values = new HashSet([[unknown]], EqualityComparer.create(unknown.equals, unknown.hashCode));
    expect([values.add(unknown), values.has(unknown), values.add(unknown)]).toEqual([true, false, true]);
  });
});

it.each([
  ['EqualityComparer.by', (selector) => EqualityComparer.by(selector).equals],
  ['Comparer.by', (selector) => Comparer.by(selector).compare],
])('%s refuses a selector that fills one object, and holds no key between calls', (_name, create) => {
  const key = [0];
  expect(() => create((n) => key.fill(n))(1, 2)).toThrow(CHANGED);
  const judge = create((row) => row.key);
  const before = judge({ key }, { key });
  key[0]++;
  expect(judge({ key }, { key })).toBe(before);
});

describeEngines('an older key that has changed', (engine) => {
  it('is not reported absent under the value that it had', () => {
    const key = [0];
    const keys = new HashSet([key, [1], [2]]);
    key[0] = 3;
    if (engine === 'wasm') expect(keys.has([0])).toBe(true);
    else expect(() => keys.has([0])).toThrow(CHANGED);
  });
});

import { inspect } from 'node:util';
import * as hashlinq from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { range, trappedOrder } from './model.js';

const types = { ...hashlinq };
const { from, InvalidOperationError, StringComparer } = types;
const items = ['a', 'b'];
const pairs = items.map((key) => [key, key.toUpperCase()]);
const asList = "[ 'a', 'b' ]";
const asMap = "{ 'a' => 'A', 'b' => 'B' }";

describe.each([
  ['List', 'add', items, asList],
  ['LinkedList', 'addLast', items, asList],
  ['Stack', 'push', items, "[ 'b', 'a' ]"],
  ['Queue', 'enqueue', items, asList],
  ['Deque', 'addFirst', items, asList],
  ['ObservableCollection', 'add', items, asList],
  ['SortedSet', 'add', items, asList],
  ['Bag', 'add', items, asList],
  ['SortedBag', 'add', items, asList],
  ['DisjointSet', 'add', items, "[ [ 'a' ], [ 'b' ] ]"],
  ['PriorityQueue', 'enqueue', pairs, "[ [ 'a', 'A' ], [ 'b', 'B' ] ]"],
  ['SortedDictionary', 'add', pairs, asMap],
  ['SortedList', 'add', pairs, asMap],
  ['OrderedDictionary', 'add', pairs, asMap],
  ['MultiDictionary', 'add', pairs, "{ 'a' => [ 'A' ], 'b' => [ 'B' ] }"],
])('%s', (name, add, source, printed) => {
  const Type = types[name];
  const expected = name === 'Stack' ? [...source].reverse() : source;

  it('prints, serialises and serves as a query source', () => {
    const collection = new Type(source.values());
    expect(inspect(collection)).toBe(`${name}(2) ${printed}`);
    expect(JSON.stringify(collection)).toBe(JSON.stringify(expected));
    expect([from(collection).toArray(), from(collection).last()]).toEqual([expected, expected[1]]);
  });

  it('has iterators that stay done after a change', () => {
    const collection = new Type(source);
    const iterators = [Symbol.iterator, 'keys', 'values', 'entries'].flatMap((name) => collection[name]?.() ?? []);
    for (const iterator of iterators) Array.from(iterator);
    collection[add]('c', ...(source === pairs ? ['C'] : []));
    for (const iterator of iterators) expect(iterator.next()).toEqual({ value: undefined, done: true });
  });

  it('copies its source, and takes a comparer alone', () => {
    const copy = [...source];
    new Type(copy).clear();
    expect(copy).toEqual(source);
    expect(new Type(StringComparer.ordinalIgnoreCase).size).toBe(0);
  });

  it('names itself when an argument is bad', () => {
    expect(() => new Type(5)).toThrow(`${name}: items must be iterable, but is 5`);
    expect(() => new Type([], 'ordinal')).toThrow(`${name}: comparer must be`);
  });

  it.each([1, 2])('fails an iterator after a change that follows item %d', (read) => {
    for (const change of [
      (collection) => collection.clear(),
      (collection) => collection[add](...['c', 'C'].slice(0, source === pairs ? 2 : 1)),
    ]) {
      const collection = new Type(source);
      const iterator = collection[Symbol.iterator]();
      for (const _ of range(read)) iterator.next();
      change(collection);
      expect(() => iterator.next()).toThrow(`${name}: the collection was changed during iteration`);
    }
  });
});

describe.each([
  ['SortedSet', (n) => n],
  ['SortedBag', (n) => n],
  ['SortedDictionary', (n) => [n, 1]],
  ['SortedList', (n) => [n, 1]],
])('%s with a troublesome order', (name, entryOf) => {
  const source = range(200).map(entryOf);

  it('refuses a key that cannot be ordered', () => {
    const collection = new types[name](source);
    for (const key of ['7', {}, Symbol()]) expect(() => collection.add(key, 1)).toThrow('Cannot order');
    expect([[...collection], collection.size]).toEqual([source, 200]);
  });

  it.each(['add', 'delete'])('survives a comparer that throws in %s', (method) => {
    const order = trappedOrder();
    const collection = new types[name](source, order);
    order.arm(3);
    expect(() => collection[method](77.5, 1)).toThrow('comparer failed');
    expect([[...collection], collection.size]).toEqual([source, 200]);
  });

  it('notices a comparer that changes it, and allows one that reads it', () => {
    const order = trappedOrder();
    const collection = new types[name](source, order);
    order.arm(3, () => collection.has(199));
    collection.delete(0);
    order.arm(3, () => collection.delete(1));
    expect(() => collection.add(77.5, 1)).toThrow(InvalidOperationError);
    expect([[...collection], collection.size]).toEqual([source.slice(2), 198]);
  });
});

it("every iterator inherits from the runtime's own, and so has its helpers", () => {
  const host = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  const collections = Object.values(types)
    .filter((Type) => Type.prototype && 'toJSON' in Type.prototype && 'size' in Type.prototype && Type !== types.Lookup)
    .map((Type) => new Type([['a', 1]]));
  expect(collections.length).toBe(17);
  collections.push(new types.List().asReadOnly(), new types.PriorityQueue().unorderedItems, from('a').toLookup(String));
  for (const collection of collections) {
    for (const method of [Symbol.iterator, 'keys', 'values', 'entries', 'reverse', 'groups']) {
      const result = typeof collection[method] === 'function' ? collection[method]() : undefined;
      if (result?.next) expect(Object.prototype.isPrototypeOf.call(host, result), String(method)).toBe(true);
    }
  }
});

it.each(['PriorityQueue', 'SortedSet', 'SortedBag', 'SortedDictionary', 'SortedList'])('%s shows its order', (name) => {
  expect(new types[name]().comparer).toBe(types.Comparer.default);
  expect(new types[name](StringComparer.ordinal).comparer).toBe(StringComparer.ordinal);
  expect(new types[name]((a, b) => b - a).comparer.compare(1, 3)).toBe(2);
});

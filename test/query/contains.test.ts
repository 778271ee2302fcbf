import {
  Bag,
  Dictionary,
  DisjointSet,
  EqualityComparer,
  from,
  HashSet,
  List,
  MultiDictionary,
  OrderedDictionary,
  SortedBag,
  SortedDictionary,
  SortedList,
  SortedSet,
  StringComparer,
} from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';

// For the collections that .NET 10 has, the answers are its own.

const ignoreCase = StringComparer.ordinalIgnoreCase;

describeEngines('contains', () => {
  it.each([HashSet, SortedSet, Bag, SortedBag, DisjointSet])('asks a $name', (Kind) => {
    const query = from(new Kind(['a'], ignoreCase));
    expect([query.contains('A'), query.contains('b'), query.contains(null)]).toEqual([true, false, false]);
    expect([query.asEnumerable(), query.order(), query.reverse()].map((same) => same.contains('A'))).toEqual([
      true,
      true,
      true,
    ]);
    expect(query.contains('A', EqualityComparer.default)).toBe(false);
    expect([query.where(Boolean).contains('A'), query.select(String).contains('A')]).toEqual([false, false]);
  });

  it.each([Dictionary, OrderedDictionary, SortedDictionary, SortedList, MultiDictionary])(
    'asks a $name for a pair',
    (Kind) => {
      const query = from(new Kind([['a', { n: 1 }]], ignoreCase));
      expect(query.contains(['A', { n: 1 }])).toBe(true);
      const absent = [['A', { n: 2 }], ['b', undefined], ['A', undefined], [null, { n: 1 }], ['A'], 'A'];
      expect(absent.filter((pair) => query.contains(pair))).toEqual([]);
    },
  );

  it('follows a set that is stricter than default equality', () => {
    expect(from(new HashSet([{ id: 1 }], EqualityComparer.reference)).contains({ id: 1 })).toBe(false);
  });

  it('goes by default equality for other sources, and in an asynchronous query', async () => {
    expect(from(new Set([{ id: 1 }])).contains({ id: 1 })).toBe(true);
    expect(from(new Map([[[1], 2]])).contains([[1], 2])).toBe(true);
    expect(from(new List([{ id: 1 }])).contains({ id: 1 })).toBe(true);
    expect(from(from('a').toLookup(String)).contains(['a', 'a'])).toBe(false);
    expect(await fromAsync(new HashSet(['a'], ignoreCase)).contains('A')).toBe(false);
  });
});

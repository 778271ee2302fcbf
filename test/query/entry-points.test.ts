import { Enumerable, EqualityComparer, from, Lookup, SortedSet } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { expect, it } from 'vitest';

it('says how to make a query or a lookup', () => {
  expect(() => new Enumerable([1])).toThrow(/from\(source\)/);
  expect(() => new Lookup()).toThrow(/toLookup/);
  expect(() => from(fromAsync([1]))).toThrow(/use fromAsync/);
  expect(() => new SortedSet(EqualityComparer.default)).toThrow(/the right kind of comparer/);
});

it('takes a lone object for the comparer of min and max', async () => {
  const byLength = { compare: (a, b) => a.length - b.length };
  const words = ['bb', 'aaa', 'c'];
  expect([from(words).max(byLength), from(words).min(byLength)]).toEqual(['aaa', 'c']);
  expect(await fromAsync(words).withSignal(undefined).max(byLength)).toBe('aaa');
});

it('needs no stack for unions mixed with append and prepend', () => {
  let query = from([0]);
  for (let n = 1; n <= 10_000; n++) query = query.union([n]).append(n).prepend(0);
  expect(query.toArray()).toEqual([0, ...Array(10_001).keys(), 10_000]);
});

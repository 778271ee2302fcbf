import { from, StringComparer } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { describe, expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';

const self = (item) => item;
const finish = (result) => result?.toArray?.() ?? result;
const calls = (names, argumentsOf) =>
  names.split(' ').map((name) => ({ name, call: (query, callback) => query[name](...argumentsOf(callback)) }));
const JOINS = 'join leftJoin rightJoin fullJoin groupJoin';

const DECIDING = [
  ...calls('any all count longCount first firstOrDefault last lastOrDefault single singleOrDefault', (f) => [f]),
  ...calls('takeWhile skipWhile sum average min max minBy maxBy orderBy orderByDescending', (f) => [f]),
  ...calls('groupBy countBy distinctBy distinctLastBy toMap toDictionary toLookup', (f) => [f]),
  ...calls('min max', (f) => [f, () => 0]),
  ...calls('aggregateBy', (f) => [f, 0, self]),
  ...calls('unionBy intersectBy exceptBy', (f) => [[1], f]),
  ...calls(`${JOINS} semiJoin antiJoin explainJoin`, (f) => [[1], f, self]),
  ...calls(`${JOINS} semiJoin antiJoin explainJoin`, (f) => [[1], self, f]),
  ...calls('groupBy countBy distinctBy', (f) => [f, StringComparer.ordinalIgnoreCase]),
  { name: 'thenBy', call: (query, f) => query.orderBy(() => 0).thenBy(f) },
  { name: 'orderBy', call: (query, f) => query.orderBy(f).first() },
];

const DATA = [
  ...calls(JOINS, (f) => [[1], self, self, f]),
  ...calls('groupBy toMap toDictionary toLookup', (f) => [self, f]),
  ...calls('groupBy', (f) => [self, undefined, f]),
  ...calls('zip crossJoin', (f) => [[1], f]),
  ...calls('zip', (f) => [[1], [1], f]),
  ...calls('aggregate', (f) => [f]),
  ...calls('aggregate', (f) => [0, self, f]),
  ...calls('aggregateBy', (f) => [self, f, self]),
  ...calls('aggregateBy', (f) => [self, 0, f]),
];

describe.each([
  ['from', from, [...DECIDING, ...calls('where selectMany', (f) => [f])]],
  ['fromAsync', fromAsync, DECIDING],
])('a predicate or key selector after %s', (_, start, cases) => {
  it.each(cases)('may not be async in $name (%#)', ({ name, call }) => {
    const attempt = () => call(start([]), async () => true);
    expect(attempt).toThrow(TypeError);
    expect(attempt).toThrow(new RegExp(`^${name}: \\w+ must be synchronous.*hashlinq/async`));
  });

  describeEngines('that is a plain function', () => {
    const many = Array.from({ length: 3000 }, (_, n) => n);

    it.each(cases)('may not return a promise in $name (%#)', async ({ call }) => {
      for (const source of [[1, 2], many, many.values()]) {
        const attempt = async () => finish(call(start(source), () => Promise.reject(new Error('unseen'))));
        await expect(attempt).rejects.toThrow(/must be synchronous.*hashlinq\/async/);
      }
    });
  });
});

it.each(DATA)('$name takes an async callback for data in a synchronous query only (%#)', ({ name, call }) => {
  expect(finish(call(from([1, 2]), async () => 1))).toBeDefined();
  expect(() => call(fromAsync([1, 2]), async () => 1)).toThrow(new RegExp(`^${name}: \\w+ must be synchronous`));
});

it('keeps an async select valid', async () => {
  expect(await Promise.all(from([1, 2]).select(async (n) => n * 2))).toEqual([2, 4]);
});

it('takes a promise that a row holds for data', () => {
  const job = Promise.resolve();
  const rows = from([{ job }, { job: null }]);
  const jobOf = (row) => row.job;
  expect([rows.takeWhile(jobOf).count(), rows.skipWhile(jobOf).count(), rows.all(jobOf)]).toEqual([1, 1, false]);
  expect([
    rows.where(jobOf).count(),
    rows.index().count(([, row]) => row.job),
    rows.groupBy(jobOf).first().key,
  ]).toEqual([1, 1, job]);
  expect([rows.toMap(jobOf).has(job), rows.take(1).toDictionary(jobOf).has(job)]).toEqual([true, true]);
});

import fc from 'fast-check';
import { Enumerable } from 'hashlinq';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { answerAcrossWaits, readAhead, sourceKinds, stalling } from './sources.ts';

// Each entry gives an operator on a query `q`, and the same on a plain array `a`. `n` and `m` are small integers of
// either sign, and `of` makes a second sequence of the same kind as the source.

const prefix = (a, test) => (a.every(test) ? a.length : a.findIndex((x, i) => !test(x, i)));
const sorted = (a) => [...a].sort((x, y) => x - y);
const OTHER = [7, -2, 7];

const operators = {
  where: [(q, n) => q.where((x, i) => (x + i + n) % 3), (a, n) => a.filter((x, i) => (x + i + n) % 3)],
  select: [(q) => q.select((x, i) => x * 2 + i), (a) => a.map((x, i) => x * 2 + i)],
  index: [(q) => q.index().select(([i, x]) => x - i), (a) => a.map((x, i) => x - i)],
  cast: [(q) => q.cast('number'), (a) => a],
  skip: [(q, n) => q.skip(n), (a, n) => a.slice(Math.max(0, n))],
  take: [(q, n) => q.take(n), (a, n) => a.slice(0, Math.max(0, n))],
  takeRange: [(q, n, m) => q.take(n, m), (a, n, m) => a.slice(n, m)],
  takeToEnd: [(q, n) => q.take(n, Infinity), (a, n) => a.slice(n)],
  skipLast: [(q, n) => q.skipLast(n), (a, n) => (n > 0 ? a.slice(0, -n) : a)],
  takeLast: [(q, n) => q.takeLast(n), (a, n) => (n > 0 ? a.slice(-n) : [])],
  skipWhile: [(q, n) => q.skipWhile((x, i) => x + i !== n), (a, n) => a.slice(prefix(a, (x, i) => x + i !== n))],
  takeWhile: [
    (q, n) => q.takeWhile((x, i) => x + i !== n),
    (a, n) =>
      a.slice(
        0,
        prefix(a, (x, i) => x + i !== n),
      ),
  ],
  append: [(q, n) => q.append(n), (a, n) => [...a, n]],
  prepend: [(q, n) => q.prepend(n), (a, n) => [n, ...a]],
  concat: [(q, _n, _m, of) => q.concat(of(OTHER)), (a) => [...a, ...OTHER]],
  defaultIfEmpty: [(q, n) => q.defaultIfEmpty(n), (a, n) => (a.length > 0 ? a : [n])],
  reverse: [(q) => q.reverse(), (a) => [...a].reverse()],
  rotate: [(q, n) => q.rotate(n), (a, n) => a.map((_, i) => a.at((i - n) % a.length))],
  order: [(q) => q.order(), sorted],
  distinct: [(q) => q.distinct(), (a) => [...new Set(a)]],
  chunk: [
    (q) => q.chunk(3).select((part) => part[0] + part.length),
    (a) => a.flatMap((x, i) => (i % 3 === 0 ? [x + Math.min(3, a.length - i)] : [])),
  ],
  selectMany: [(q) => q.selectMany((x, i) => (x % 2 ? [x, i] : [])), (a) => a.flatMap((x, i) => (x % 2 ? [x, i] : []))],
  selectManyMixed: [
    (q, _n, _m, of) =>
      q.selectMany(
        (x, i) => (x % 2 ? [i] : of([i, 1])),
        (x, y) => x + y,
      ),
    (a) => a.flatMap((x, i) => (x % 2 ? [x + i] : [x + i, x + 1])),
  ],
  zip: [(q, _n, _m, of) => q.zip(of(OTHER), (x, y) => x - y), (a) => a.slice(0, 3).map((x, i) => x - OTHER[i])],
  zipThree: [
    (q, _n, _m, of) => q.zip(of(OTHER), of([1, 2]), (x, y, z) => x - y + z),
    (a) => a.slice(0, 2).map((x, i) => x - OTHER[i] + i + 1),
  ],
  crossJoin: [(q, _n, _m, of) => q.crossJoin(of([1, 2]), (x, y) => x + y), (a) => a.flatMap((x) => [x + 1, x + 2])],
  mergeSorted: [(q, _n, _m, of) => q.order().mergeSorted(of(sorted(OTHER))), (a) => sorted([...a, ...OTHER])],
};

const total = (a) => a.reduce((sum, x) => sum + x, 0);
const isBig = (x, i) => x + i > 4;
const matches = (a) => a.filter(isBig);

const terminals = {
  toArray: [(q) => q.toArray(), (a) => a],
  toList: [(q) => [...q.toList()], (a) => a],
  toSet: [(q) => [...q.toSet()], (a) => [...new Set(a)]],
  toMap: [(q) => [...q.index().toMap()], (a) => [...a.entries()]],
  count: [(q) => q.count(), (a) => a.length],
  countMatches: [(q) => q.count(isBig), (a) => matches(a).length],
  knownCount: [(q) => q.tryGetNonEnumeratedCount() ?? q.toArray().length, (a) => a.length],
  sum: [(q) => q.sum(), total],
  average: [(q) => q.append(1).average(), (a) => (total(a) + 1) / (a.length + 1)],
  min: [(q) => q.append(5).min(), (a) => Math.min(5, ...a)],
  max: [(q) => q.append(5).max((x) => x + 1), (a) => Math.max(5, ...a) + 1],
  maxBy: [(q) => q.append(5).maxBy((x) => -x), (a) => Math.min(5, ...a)],
  aggregate: [(q) => q.aggregate('', (text, x) => text + x), (a) => a.join('')],
  any: [(q) => q.any(), (a) => a.length > 0],
  all: [(q) => q.all(isBig), (a) => a.every(isBig)],
  contains: [(q, n) => q.contains(n), (a, n) => a.includes(n)],
  first: [(q) => q.firstOrDefault(), (a) => a[0]],
  firstMatch: [(q) => q.firstOrDefault(isBig), (a) => matches(a)[0]],
  last: [(q) => q.lastOrDefault(), (a) => a.at(-1)],
  lastMatch: [(q) => q.lastOrDefault((x) => x > 3), (a) => a.findLast((x) => x > 3)],
  lastOfMatches: [(q) => q.where(isBig).lastOrDefault(), (a) => matches(a).at(-1)],
  single: [(q) => q.take(1).singleOrDefault(), (a) => a[0]],
  elementAt: [(q, n) => q.elementAtOrDefault(n), (a, n) => a.at(n)],
  sequenceEqual: [(q, _n, of) => q.take(2).sequenceEqual(of([1, 1])), (a) => a[0] === 1 && a[1] === 1],
  itself: [(q) => q.sequenceEqual(q), () => true],
};

const small = fc.integer({ min: -6, max: 6 });
const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(operators)), small, small), { maxLength: 4 });
const shortInput = fc.array(fc.integer({ min: 0, max: 9 }), { maxLength: 9 });
const longInput = fc
  .constantFrom(1023, 1024, 1025, 2500)
  .map((length) => Array.from({ length }, (_, i) => (i * 7919) % 1013));

function build(of, items, chain) {
  let query = of(items);
  let expected = items;
  for (const [name, n, m] of chain) {
    query = operators[name][0](query, n, m, of);
    expected = operators[name][1](expected, n, m);
  }
  return { query, expected };
}

function checkTerminals(query, expected, n, of) {
  const answers = Object.entries(terminals).map(([name, [run]]) => `${name} ${run(query, n, of)}`);
  expect(answers).toEqual(Object.entries(terminals).map(([name, [, model]]) => `${name} ${model(expected, n)}`));
}

describe.each(Object.entries(sourceKinds))('chains of operators over a source of kind %s', (_kind, of) => {
  it.each([
    ['short', shortInput, 1200],
    ['long', longInput, 25],
  ])('agree with plain arrays on %s inputs', (_size, input, numRuns) => {
    const property = fc.property(input, steps, small, (items, chain, n) => {
      const { query, expected } = build(of, items, chain);
      expect([...query].join()).toBe(expected.join());
      expect(readAhead(query).items.join()).toBe(expected.join());
      checkTerminals(query, expected, n, of);
    });
    fc.assert(property, { seed: 3, numRuns });
  });
});

describe('a source that waits before every element', () => {
  afterEach(() => vi.restoreAllMocks());

  it('gives the same answers, because every cursor resumes where it stopped', () => {
    vi.spyOn(Enumerable.prototype, 'answer').mockImplementation(answerAcrossWaits);
    const property = fc.property(shortInput, steps, small, (items, chain, n) => {
      const { query, expected } = build(stalling, items, chain);
      checkTerminals(query, expected, n, stalling);
    });
    fc.assert(property, { seed: 4, numRuns: 1200 });
  });
});

describe('the block path', () => {
  const items = Array.from({ length: 5000 }, (_, i) => i + 10);
  const names = Object.keys(operators).filter((name) => name !== 'selectManyMixed' && name !== 'mergeSorted');

  it.each(names)('survives %s', (name) => {
    for (const of of [sourceKinds.array, sourceKinds.filtered]) {
      const { query, expected } = build(of, items, [[name, name === 'skipWhile' ? 20 : 2000, 4000]]);
      expect(readAhead(query).inBlocks).toBeGreaterThanOrEqual(expected.length - 2);
    }
  });

  it('survives mergeSorted', () => {
    expect(readAhead(sourceKinds.filtered(items).mergeSorted(items)).inBlocks).toBe(2 * items.length);
  });

  it('never reads a stream ahead', () => {
    const streaming = sourceKinds.generator(items).where(Boolean).skip(1).take(4000).zip(items).chunk(2);
    expect(readAhead(streaming.selectMany((part) => part.values())).inBlocks).toBe(0);
  });
});

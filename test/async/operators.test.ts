import { createHook } from 'node:async_hooks';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { configure, Enumerable, from, InvalidOperationError, StringComparer } from 'hashlinq';
import { fromAsync, fromBatches } from 'hashlinq/async';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { BLOCK_SIZE } from '../../src/engine/block-size.js';
import { KeyIndex } from '../../src/engine/keys/key-index.js';
import { TapeTable } from '../../src/engine/keys/tape-table.js';
import { describeEngines } from '../support/engines.js';
import { numbers, Probe, pagesOf, self, slowly, turn } from './support.js';

afterEach(() => vi.restoreAllMocks());

it('has every operator of Enumerable, and thenBy on an ordered query only', () => {
  const hooks = [
    'derive',
    'deriveOrdered',
    'answer',
    'adopt',
    'checkCallback',
    'makeEnumerable',
    'makeGrouping',
    'asymmetricMatch',
  ];
  const names = Object.getOwnPropertyNames(Enumerable.prototype).filter((name) => !hooks.includes(name));
  const query = fromAsync([1]);
  expect(names.length).toBeGreaterThan(74);
  expect(names.filter((name) => typeof query[name] !== 'function')).toEqual([]);
  expect(query.thenBy).toBeUndefined();
  expect(query.order().withSignal(new AbortController().signal).thenByDescending).toBeTypeOf('function');
});

describeEngines('a chain with callbacks that are sometimes asynchronous', () => {
  const table = numbers(40).map((n) => n % 25);
  // `later` leaves a value as it is for the synchronous query.
  const STAGES = {
    where: (query, later) => query.where((n, i) => later((n + i) % 3 !== 0, n)),
    select: (query, later) => query.select((n, i) => later((n * 7 + i) % 1500, n)),
    selectMany: (query, later) => query.selectMany((n, i) => later(i % 2 ? [n, n + 1] : new Set([n]), n)),
    selectManyResult: (query, later) =>
      query.selectMany(
        (n) => later([1, 2].slice(n % 3), n),
        (n, child) => later(n + child, n + child),
      ),
    join: (query, _, second) =>
      query.join(
        second(table),
        (n) => n % 30,
        self,
        (a, b) => a + b,
      ),
    fullJoin: (query, _, second) => query.fullJoin(second(table), self, self, (a, b) => a ?? -b),
    rightJoin: (query, _, second) => query.rightJoin(second(table), self, self, (a, b) => a ?? -b),
    groupJoin: (query, _, second) => query.groupJoin(second(table), self, self, (a, all) => a + all.count()),
    antiJoin: (query, _, second) => query.antiJoin(second(table), self, self),
    union: (query, _, second) => query.union(second(table)),
    except: (query, _, second) => query.except(second(table)),
    mergeSorted: (query, _, second) => query.order().mergeSorted(second(table.toSorted((a, b) => a - b))),
    crossJoin: (query, _, second) => query.crossJoin(second([1, 2]), (a, b) => a * b),
    groupBy: (query) => query.groupBy((n) => n % 1100).select((group) => group.sum()),
    distinctLastBy: (query) => query.distinctLastBy(self),
    chunk: (query) => query.chunk(3).select((chunk) => chunk[0]),
    order: (query) => query.orderDescending(),
    rotate: (query) => query.rotate(5),
    skip: (query) => query.skip(3),
    take: (query) => query.take(1300),
  };

  it('gives what the synchronous query gives, across pages and blocks', async () => {
    const property = fc.asyncProperty(
      fc.constantFrom(0, 5, BLOCK_SIZE + 1, 2500),
      fc.constantFrom(7, BLOCK_SIZE, 2000),
      fc.constantFrom(1, 2, 500, Infinity),
      fc.array(fc.constantFrom(...Object.keys(STAGES)), { minLength: 1, maxLength: 4 }),
      async (count, pageSize, period, names) => {
        const build = (start, later, second) =>
          names.reduce((query, name) => STAGES[name](query, later, second), start);
        const expected = build(from(numbers(count)), self, self).toArray();
        const query = build(
          fromBatches(slowly([[], ...pagesOf(numbers(count), pageSize), []])),
          (value, n) => (n % period === 0 ? Promise.resolve(value) : value),
          (rows) => fromBatches(slowly(pagesOf(rows, 16))),
        );
        const looped = [];
        for await (const item of query) looped.push(item);
        expect((await query.toArray()).join()).toBe(expected.join());
        expect(looped.join()).toBe(expected.join());
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 150 });
  });
});

describe('awaited callbacks', () => {
  it.each([
    ['rows', () => fromAsync(slowly([1, 2]))],
    ['pages', () => fromBatches([[1, 2]])],
  ])('run one at a time and in order over %s', async (_, start) => {
    const log = [];
    const logged = (name, result) => async (n) => {
      log.push(`${name}${n}(`);
      await turn();
      log.push(')');
      return result(n);
    };
    await start()
      .where(logged('w', () => true))
      .selectMany(
        logged('m', (n) => [n]),
        logged('r', self),
      )
      .select(logged('s', self))
      .toArray();
    await start().forEach(logged('f', self));
    expect(log.join('')).toBe('w1()m1()r1()s1()w2()m2()r2()s2()f1()f2()');
  });

  it('selectMany flattens every kind of source', async () => {
    const children = [[1], slowly([2]), Promise.resolve(slowly([3])), fromBatches([[4]]), from([5])];
    expect(await fromAsync(children).selectMany(self).toArray()).toEqual([1, 2, 3, 4, 5]);
    await expect(
      fromAsync([1])
        .selectMany(async (n) => n)
        .toArray(),
    ).rejects.toThrow(
      'selectMany: the result of selector must be an iterable, an async iterable or a stream, but is 1',
    );
  });

  it('leave elements that are promises alone, unless select returns them', async () => {
    const promise = Promise.resolve(1);
    const query = fromAsync([[promise]])
      .selectMany(self)
      .where(() => true)
      .append(promise);
    expect((await query.toArray()).map((item) => item === promise)).toEqual([true, true]);
    for await (const item of query) expect(item).toBe(promise);
    expect(await query.select(self).toArray()).toEqual([1, 1]);
  });

  it('need no stack in a long chain', async () => {
    const key = (n) => n;
    const chain = (link) => numbers(10_000).reduce(link, fromAsync([0]));
    expect(await chain((query) => query.select((n) => n + 1)).single()).toBe(10_000);
    expect(await chain((query, n) => query.concat([n])).count()).toBe(10_001);
    expect(await chain((query, n) => query.unionBy([n], key)).count()).toBe(10_000);
  });
});

describe('a callback that is not awaited', () => {
  it('is refused as a comparer', () => {
    expect(() => fromAsync([1]).order(async () => 0)).toThrow('order: comparer must be');
  });

  it('is not confused with a function that is data', async () => {
    const handler = async () => {};
    expect(await fromAsync([]).append(handler).contains(handler)).toBe(true);
    expect(await fromAsync([1]).aggregate(handler, self)).toBe(handler);
  });
});

describe('pages', () => {
  const rows = numbers(20_000);
  const pipeline = () =>
    fromBatches(slowly(pagesOf(rows, 2000)))
      .where((n) => n % 2 === 0)
      .select((n) => n % 100)
      .selectMany((n) => [n])
      .join(numbers(100), self, self, self)
      .select(self);

  it("go through a join in the kernel's blocks under 'auto', between other operators", async () => {
    configure({ engine: 'auto' });
    const single = vi.spyOn(KeyIndex.prototype, 'find');
    const blocks = vi.spyOn(TapeTable.prototype, 'block');
    expect(await pipeline().count()).toBe(10_000);
    expect(blocks.mock.calls.length).toBeGreaterThanOrEqual(10);
    expect(single.mock.calls.length).toBeLessThanOrEqual(10);
  });

  it('cost no promise per row', async () => {
    let promises = 0;
    const hook = createHook({ init: (_, type) => type === 'PROMISE' && promises++ }).enable();
    await pipeline().forEach(self);
    await pipeline().toArray();
    hook.disable();
    expect(promises).toBeGreaterThan(20);
    expect(promises).toBeLessThan(500);
  });

  it('may be any iterable, and may be reused by their source', async () => {
    async function* pages() {
      const page = [1, 2];
      yield page;
      yield page.fill(3);
      yield* [new Int32Array([4]), new Set([5]), from([6]), [7].values()];
    }
    expect(await fromBatches(pages()).distinct().toArray()).toEqual([1, 2, 3, 4, 5, 6, 7]);
  });

  it.each([7, 'text', null])('cannot be %j', async (page) => {
    await expect(fromBatches([[1], page]).count()).rejects.toThrow('fromBatches: page 1 must be an array');
  });
});

describe('streaming', () => {
  const STREAMING = {
    select: (query) => query.select(async (n) => n),
    selectMany: (query) => query.selectMany((n) => [n]),
    join: (query) => query.join(slowly(numbers(9)), self, self, self),
    semiJoin: (query) => query.semiJoin(numbers(9), self, self),
    distinct: (query) => query.distinct(),
    except: (query) => query.except([-1]),
    zip: (query) => query.zip(numbers(9), self),
    takeWhile: (query) => query.takeWhile(() => true),
    chunk: (query) => query.chunk(1).select(([n]) => n),
  };

  it.each(Object.keys(STREAMING))('%s neither holds a row back nor reads ahead', async (name) => {
    for (const start of [fromAsync, (probe) => fromBatches(fromAsync(probe).select((n) => [n]))]) {
      const probe = new Probe(3);
      const iterator = STREAMING[name](start(probe))[Symbol.asyncIterator]();
      for (const n of numbers(3)) {
        await turn();
        expect(probe.reads).toBe(n);
        expect(await iterator.next()).toEqual({ done: false, value: n });
      }
      await iterator.return();
    }
  });

  it('queues concurrent calls', async () => {
    const iterator = fromAsync(slowly([1, 2, 3]))[Symbol.asyncIterator]();
    const results = await Promise.all([iterator.next(), iterator.next(), iterator.return(9), iterator.next()]);
    expect(results.map(({ done, value }) => [done, value])).toEqual([
      [false, 1],
      [false, 2],
      [true, 9],
      [true, undefined],
    ]);
  });
});

it('makes synchronous groups, takes comparers and pipes', async () => {
  const groups = await fromAsync(slowly('aAb'))
    .pipe((query) => query.groupBy(self, StringComparer.ordinalIgnoreCase))
    .toArray();
  expect(groups.map((group) => [group.key, group.toArray()])).toEqual([
    ['a', ['a', 'A']],
    ['b', ['b']],
  ]);
});

it('checks arguments at the call', () => {
  const { signal } = new AbortController();
  expect(() => fromAsync(Promise.resolve([]))).toThrow('fromAsync: source must be an iterable, an async iterable or');
  expect(() => fromBatches(null)).toThrow('fromBatches: source must be');
  expect(() => fromAsync([], signal)).toThrow('fromAsync: options must be an object such as { signal }');
  expect(() => fromAsync([], { signal: {} })).toThrow('fromAsync: signal must be an AbortSignal');
  expect(() => fromAsync([]).withSignal({})).toThrow('withSignal: signal must be an AbortSignal');
  expect(() => fromAsync([]).join(3, self, self)).toThrow('join: inner must be');
  for (const name of ['where', 'select', 'selectMany', 'forEach', 'pipe', 'first']) {
    expect(() => fromAsync([])[name](3)).toThrow(new RegExp(`^${name}: \\w+ must be a function`));
  }
});

it('is not run by logging or serialising it', () => {
  const probe = new Probe();
  expect(inspect(fromAsync(probe))).toBe('AsyncEnumerable { <deferred> }');
  expect(() => JSON.stringify(fromAsync(probe))).toThrow(InvalidOperationError);
  expect(probe.reads).toBe(0);
});

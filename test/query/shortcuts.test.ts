import { Enumerable, from } from 'hashlinq';
import { describe, expect, it, vi } from 'vitest';
import { spy } from './sources.ts';

const ITEMS = [0, 1, 2, 3, 4];

describe('selectors', () => {
  // The numbers of calls are those of .NET 10.
  it.each([
    ['count', (q) => q.count(), 5, 5],
    ['any', (q) => q.any(), 0, 1],
    ['last', (q) => q.last(), 1, 1],
    ['elementAt', (q) => q.elementAt(3), 1, 1],
    ['skip', (q) => q.skip(3).toArray(), 2, 5],
    ['takeLast', (q) => q.takeLast(2).toArray(), 2, 5],
    ['skipLast', (q) => q.skipLast(2).toArray(), 3, 5],
    ['reverse().first', (q) => q.reverse().first(), 1, 1],
  ])('run for %s only where needed', (_name, run, overArray, overStream) => {
    const callsOver = (source) => {
      const selector = vi.fn((x) => x);
      run(from(source).select(selector));
      return selector.mock.calls.length;
    };
    expect([callsOver(ITEMS), callsOver(spy(ITEMS))]).toEqual([overArray, overStream]);
  });
});

describe('known counts and positions', () => {
  const huge = Enumerable.range(0, 2 ** 50);

  it('answer without enumerating', () => {
    expect(huge.skip(10).append(1).reverse().count()).toBe(2 ** 50 - 9);
    expect(huge.select((x) => -x).elementAt(2 ** 49)).toBe(-(2 ** 49));
    expect(
      huge
        .prepend(-1)
        .concat(huge)
        .elementAt(2 ** 50 + 3),
    ).toBe(2);
    expect(huge.takeLast(2).toArray()).toEqual([2 ** 50 - 2, 2 ** 50 - 1]);
    expect(huge.last((x) => x % 2 === 0)).toBe(2 ** 50 - 2);
    expect(huge.sequenceEqual(huge.skip(1))).toBe(false);
    expect(Enumerable.infiniteSequence(0, 1).append(7).last()).toBe(7);
  });

  it('follow an array that changes between enumerations', () => {
    const items = [1, 2, 3];
    const queries = [
      from(items).skip(1),
      from(items).takeLast(2),
      from(items)
        .select((x) => x)
        .skipLast(1),
    ];
    items.push(4);
    expect(queries.map((q) => q.toArray())).toEqual([
      [2, 3, 4],
      [3, 4],
      [1, 2, 3],
    ]);
    expect(queries.map((q) => q.tryGetNonEnumeratedCount())).toEqual([3, 2, 3]);
  });

  it('never open a source of which nothing is taken', () => {
    const watched = spy(ITEMS);
    const source = from(watched);
    for (const q of [source.take(0), source.takeLast(0), source.take(2).skip(2), source.take(-1, -3)]) q.toArray();
    expect(watched.log.opened).toBe(0);
  });
});

describe('an ordered query', () => {
  const size = 20_000;
  const items = Array.from({ length: size }, (_, i) => (i * 7919) % size);

  it.each([
    ['first', (q) => q.first(), 0, 1],
    ['last', (q) => q.last(), size - 1, 1],
    ['last with a predicate', (q) => q.last((x) => x % 10 === 0), size - 10, 1],
    ['select().first', (q) => q.select((x) => x + 1).first(), 1, 1],
    ['select().last', (q) => q.select((x) => x + 1).last(), size, 6],
    ['take', (q) => q.take(3).toArray(), [0, 1, 2], 6],
    [
      'select().take',
      (q) =>
        q
          .select((x) => x + 1)
          .skip(1)
          .take(2)
          .toArray(),
      [2, 3],
      6,
    ],
    ['elementAt', (q) => q.elementAt(100), 100, 6],
    ['count', (q) => q.count(), size, 0],
  ])('answers %s without a full sort', (_name, run, expected, comparisonsPerItem) => {
    let comparisons = 0;
    const compare = (a, b) => {
      comparisons++;
      return a - b;
    };
    expect(run(from(items).order(compare))).toEqual(expected);
    expect(comparisons).toBeLessThanOrEqual(comparisonsPerItem * size);
  });
});

describe('long chains and large inputs', () => {
  const LINKS = 10_000;
  const links = {
    concat: (q, i) => q.concat([i]),
    concatOnTheRight: (q, i) => from([i]).concat(q),
    append: (q, i) => q.append(i),
    prepend: (q, i) => q.prepend(i),
    union: (q, i) => q.union([i]),
    mixed: (q, i) => [links.concat, links.prepend, links.concatOnTheRight, links.append][i % 4](q, i),
  };

  it.each(Object.entries(links))('need no stack for 10,000 calls of %s', (_name, link) => {
    let query = from(spy([]));
    for (let i = 0; i < LINKS; i++) query = link(query, i);
    const items = query.toArray();
    expect(items).toHaveLength(LINKS);
    expect([...query]).toEqual(items);
    expect([query.count(), query.sum()]).toEqual([LINKS, (LINKS * (LINKS - 1)) / 2]);
    expect([query.first(), query.elementAt(5000), query.last()]).toEqual([items[0], items[5000], items.at(-1)]);
  });

  it('need no stack when the chain is read as it grows', () => {
    let query = Enumerable.empty();
    for (let i = 1; i <= LINKS; i++) {
      query = links.mixed(query, i);
      if (i % 100 === 0) expect([...query]).toHaveLength(i);
    }
  });

  it.each([
    ['where and select', (q) => q.where(() => true).select((x) => x), LINKS + 1],
    ['skip', (q) => q.skip(1), 1],
    ['take', (q) => q.take(LINKS), LINKS],
  ])('need no stack for 10,000 calls of %s', (_name, link, count) => {
    let query = from(spy(Enumerable.range(0, LINKS + 1).toArray())).select((x) => x);
    for (let i = 0; i < LINKS; i++) query = link(query);
    expect(query.toArray()).toHaveLength(count);
  });

  it('need no stack for a million elements', () => {
    const million = Enumerable.range(0, 1e6);
    expect(million.selectMany((x) => (x < 999_999 ? [] : [x])).single()).toBe(999_999);
    expect(
      from([million.toArray()])
        .selectMany((all) => all)
        .rotate(1)
        .reverse()
        .max(),
    ).toBe(999_999);
    expect(
      million
        .where(() => true)
        .takeLast(999_999)
        .skipLast(1)
        .chunk(1e6)
        .single(),
    ).toHaveLength(999_998);
  });
});

import { inspect } from 'node:util';
import { DuplicateKeyError, Enumerable, from, InvalidOperationError, StringComparer } from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { sourceKinds, spy } from './sources.ts';

const overArrayAndStream = describe.each([
  ['an array', sourceKinds.array],
  ['a stream', sourceKinds.generator],
]);

describe('arguments', () => {
  const q = from(spy([], { failAt: 0 }));

  it.each([
    [() => from(null), TypeError, 'from: source must be iterable'],
    [() => q.where(), TypeError, 'where: predicate'],
    [() => q.select('name'), TypeError, 'select: selector'],
    [() => q.selectMany((x) => x, 1), TypeError, 'selectMany: result'],
    [
      () =>
        from([1])
          .selectMany((x) => x)
          .toArray(),
      TypeError,
      'selectMany: the result of selector must be iterable',
    ],
    [() => q.ofType('int'), TypeError, 'ofType: type'],
    [() => q.cast(() => 1), TypeError, 'cast: type'],
    [() => q.skip('1'), TypeError, 'skip: count'],
    [() => q.take(1.5), RangeError, 'take: count'],
    [() => q.take(0, Number.NaN), RangeError, 'take: end'],
    [() => q.takeLast(), TypeError, 'takeLast: count'],
    [() => q.takeWhile(), TypeError, 'takeWhile: predicate'],
    [() => q.chunk(0), RangeError, 'chunk: size'],
    [() => q.concat(1), TypeError, 'concat: second'],
    [() => q.zip([], 1), TypeError, 'zip: third'],
    [() => q.zip([], [], 1), TypeError, 'zip: result'],
    [() => q.crossJoin([], 1), TypeError, 'crossJoin: result'],
    [() => q.mergeSorted([], 1), TypeError, 'mergeSorted: comparer'],
    [() => q.orderBy(), TypeError, 'orderBy: keySelector'],
    [() => q.order().thenBy(), TypeError, 'thenBy: keySelector'],
    [() => q.rotate(0.5), RangeError, 'rotate: count'],
    [() => q.shuffle(1), TypeError, 'shuffle: random'],
    [
      () =>
        from([1, 2])
          .shuffle(() => 1)
          .toArray(),
      RangeError,
      'shuffle: the result of random',
    ],
    [() => q.first(1), TypeError, 'first: predicate'],
    [() => q.lastOrDefault(1, 2), TypeError, 'lastOrDefault: predicate'],
    [() => q.elementAt(0.5), RangeError, 'elementAt: index'],
    [() => q.all(), TypeError, 'all: predicate'],
    [() => q.contains(1, Object.is), TypeError, 'contains: comparer'],
    [() => q.sum('amount'), TypeError, 'sum: selector'],
    [() => q.min({}), TypeError, 'min: comparer'],
    [() => q.maxBy(), TypeError, 'maxBy: key'],
    [() => q.aggregate(0), TypeError, 'aggregate: accumulate'],
    [() => q.forEach(), TypeError, 'forEach: action'],
    [() => q.toMap(1), TypeError, 'toMap: key'],
    [() => from([1]).toMap(), TypeError, 'toMap: each element'],
    [() => q.pipe(), TypeError, 'pipe: operator'],
    [() => Enumerable.range(0, -1), RangeError, 'range: count'],
    [() => Enumerable.range(Number.MAX_SAFE_INTEGER, 2), RangeError, 'range: count'],
    [() => Enumerable.repeat(0, -1), RangeError, 'repeat: count'],
    [() => Enumerable.sequence(1, 2, 0), RangeError, 'sequence: step'],
    [() => Enumerable.sequence(1, 2, -1), RangeError, 'sequence: endInclusive'],
    [() => Enumerable.sequence(Number.NaN, 2, 1), RangeError, 'sequence: start'],
    [() => Enumerable.infiniteSequence(1n, 1), TypeError, 'infiniteSequence: step'],
  ])('%s is refused', (call, type, message) => {
    expect(call).toThrow(type);
    expect(call).toThrow(message);
  });
});

describe('generated sequences', () => {
  it('add the step up as .NET does', () => {
    expect(Enumerable.sequence(1, 2, 0.3).toArray()).toEqual([1, 1.3, 1.6, 1.9000000000000001]);
    expect(Enumerable.sequence(1, 1, 0).toArray()).toEqual([1]);
    expect(Enumerable.sequence(-1, 1, 1).toArray()).toEqual([-1, 0, 1]);
    expect(Enumerable.sequence(1e17, 1e18, 1.5).toArray()).toEqual([1e17]);
    expect(Enumerable.sequence(1, Infinity, Infinity).toArray()).toEqual([1, Infinity]);
  });

  it('work on bigints', () => {
    expect(Enumerable.sequence(5n, 0n, -2n).toArray()).toEqual([5n, 3n, 1n]);
    expect(Enumerable.infiniteSequence(2n ** 64n, 1n).elementAt(2)).toBe(2n ** 64n + 2n);
  });
});

overArrayAndStream('single elements of %s', (_kind, of) => {
  it.each(['first', 'last', 'single'])('%s tells an empty sequence from no match', (name) => {
    expect(() => of([])[name]()).toThrow(new InvalidOperationError(`${name}: the sequence has no elements`));
    expect(() => of([1])[name]((x) => x > 1)).toThrow(`${name}: no element matches`);
    expect(of([undefined])[name]()).toBeUndefined();
  });

  it.each(['firstOrDefault', 'lastOrDefault', 'singleOrDefault'])('%s uses the default for absence only', (name) => {
    expect([of([])[name](), of([])[name](0), of([])[name](null)]).toEqual([undefined, 0, null]);
    expect(of([1])[name]((x) => x > 1, 9)).toBe(9);
    expect(of([undefined])[name](9)).toBeUndefined();
  });

  it('singleOrDefault refuses two', () => {
    expect(() => of([1, 2]).singleOrDefault()).toThrow(InvalidOperationError);
  });

  it('elementAt refuses a position outside', () => {
    for (const index of [2, -3]) expect(() => of([1, 2]).elementAt(index)).toThrow(RangeError);
  });
});

overArrayAndStream('totals of %s', (_kind, of) => {
  it.each(['average', 'min', 'max'])('%s throws when empty and is null when all is null', (name) => {
    expect(() => of([])[name]()).toThrow(InvalidOperationError);
    expect(of([undefined, null])[name]()).toBeNull();
    expect(of([null, 2, undefined])[name]()).toBe(2);
  });

  it('sum is 0 without values', () => {
    expect([of([]).sum(), of([null]).sum()]).toEqual([0, 0]);
  });

  it('sum and average take bigints, also among integers, but no strings', () => {
    expect(of([null, 2n ** 64n, 1n]).sum()).toBe(2n ** 64n + 1n);
    expect(of([1n, null, 2n]).average()).toBe(1.5);
    expect(() => of([1, '2']).sum()).toThrow(
      new TypeError('sum: value 1 must be a number, but is "2". To add decimals, use sumDecimal'),
    );
    expect(() => of(['2']).average()).toThrow('average: value 0');
    expect([of([0, 1n]).sum(), of([1n, 0]).sum()]).toEqual([1n, 1n]);
  });

  it('NaN is the smallest number', () => {
    expect([of([1, Number.NaN, 0]).min(), of([Number.NaN, 1, Number.NaN, 0]).max()]).toEqual([Number.NaN, 1]);
  });

  it('min and max take a comparer, and keep the first of a tie', () => {
    const words = of(['B', null, 'a', 'b', 'A']);
    expect([words.min(), words.max()]).toEqual(['A', 'b']);
    expect([words.min(StringComparer.ordinalIgnoreCase), words.max(StringComparer.ordinalIgnoreCase)]).toEqual([
      'a',
      'B',
    ]);
    expect(
      of([1, 2]).max(
        (x) => x * 2,
        (a, b) => b - a,
      ),
    ).toBe(2);
    expect(() => of([1, 'a']).max()).toThrow(TypeError);
  });

  it('minBy and maxBy skip null keys unless all are null', () => {
    expect(of(['', 'bb', 'c', 'd']).minBy((s) => s.length || null)).toBe('c');
    expect(of(['a', 'b']).maxBy(() => null)).toBe('a');
    expect(() => of([]).minBy((x) => x)).toThrow(InvalidOperationError);
  });

  it('aggregate takes any seed', () => {
    expect(of([1]).aggregate(undefined, (total, x) => [total, x])).toEqual([undefined, 1]);
    expect(of([]).aggregate(Math.abs, (total) => total)).toBe(Math.abs);
    expect(() => of([]).aggregate((total) => total)).toThrow(InvalidOperationError);
  });
});

describe('type tests', () => {
  class Animal {}
  class Dog extends Animal {}
  const dog = new Dog();
  const mixed = from([1, 'a', null, undefined, dog, 2n]);

  it('ofType takes a name or a class', () => {
    const kept = ['object', 'undefined', 'bigint', Animal, String, Number].map((type) => mixed.ofType(type).toArray());
    expect(kept).toEqual([[dog], [undefined], [2n], [dog], ['a'], [1]]);
  });

  it('cast checks every element that is read, skipped ones too', () => {
    expect(mixed.cast('number').first()).toBe(1);
    expect(() => mixed.cast('number').count()).toThrow('cast: element 1 must be of type number, but is "a"');
    expect(() => from([1, dog]).cast(Dog).skip(1).toArray()).toThrow('of type Dog');
  });
});

describe('other operators', () => {
  it('mergeSorted refuses exactly the sequences that are out of order', () => {
    const triples = Array.from({ length: 27 }, (_, n) => [...n.toString(3).padStart(3, '0')].map(Number));
    const isSorted = (items) => items.join() === items.toSorted().join();
    for (const [a, b] of from(triples).crossJoin([[], ...triples])) {
      for (const compare of [undefined, (x, y) => (x < y ? -1 : 1)]) {
        const merged = from(a).mergeSorted(b, compare);
        if (isSorted(a) && isSorted(b)) expect(merged.toArray()).toEqual([...a, ...b].sort());
        else expect(() => merged.toArray()).toThrow(/comes after.*concat\(second\).order\(\)/);
      }
    }
  });

  it('mergeSorted is stable', () => {
    expect(from(['a', 'B']).mergeSorted(['A', 'b'], StringComparer.ordinalIgnoreCase).toArray()).toEqual([...'aABb']);
  });

  it('shuffle reaches every order equally often', () => {
    const orders = from([0, 1 / 3, 2 / 3])
      .crossJoin([0, 0.5])
      .select((draws) =>
        from('abc')
          .shuffle(() => draws.shift())
          .toArray()
          .join(''),
      );
    expect(orders.order().toArray()).toEqual(['abc', 'acb', 'bac', 'bca', 'cab', 'cba']);
  });

  it('never change or hand out the source array', () => {
    const items = Object.freeze([3, 1, 2]);
    for (const q of [from(items), from(items).reverse(), from(items).shuffle(), from(items).rotate(3)]) {
      expect(q.toArray().sort()).toEqual([1, 2, 3]);
    }
  });

  it('reverse reads a snapshot', () => {
    const items = [1, 2, 3];
    const seen = from(items)
      .reverse()
      .take(3)
      .select((x) => items.shift() && x);
    expect(seen.toArray()).toEqual([3, 2, 1]);
  });

  it('contains and sequenceEqual compare by value or by a comparer', () => {
    expect(from([[1, Number.NaN]]).contains([1, Number.NaN])).toBe(true);
    expect(from(['a']).contains('A', StringComparer.ordinalIgnoreCase)).toBe(true);
    expect(from('ab').sequenceEqual('AB', StringComparer.ordinalIgnoreCase)).toBe(true);
    expect(from(spy([undefined])).sequenceEqual([])).toBe(false);
  });

  it('toMap loses no row to a repeated key', () => {
    expect(() => from(['a', 'b']).toMap((s) => s.length)).toThrow(DuplicateKeyError);
    expect(
      from(['a']).toMap(
        (s) => s,
        (s) => s.length,
      ),
    ).toEqual(new Map([['a', 1]]));
  });
});

describe('printing', () => {
  it('shows stored elements', () => {
    const group = from(['a', 'bb', 'c'])
      .groupBy((s) => s.length)
      .first();
    expect(inspect(from([1, 2, 3]).skip(1))).toBe('Enumerable [ 2, 3 ]');
    expect(inspect(group)).toBe("Grouping(1) [ 'a', 'c' ]");
    expect(JSON.stringify([from([1]), group])).toBe('[[1],{"key":1,"elements":["a","c"]}]');
  });

  it('never runs a query', () => {
    const watched = spy([1]);
    expect(inspect(from(watched))).toBe('Enumerable { <deferred> }');
    expect(() => JSON.stringify(from(watched))).toThrow('call toArray() first');
    expect(watched.log.opened).toBe(0);
  });
});

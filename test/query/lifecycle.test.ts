import { from } from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { describeEngines } from '../support/engines.ts';
import { sourceKinds, spy } from './sources.ts';

const ITEMS = [0, 1, 2, 3, 4, 5];
const ALL = ITEMS.length;

// An operator on `q`, with a second sequence `s` and a callback `f` that returns its argument; then how many elements
// it pulls from `q` and from `s` to give its first.
const operators = {
  where: [(q, _s, f) => q.where((x) => f(x) > 0), 2, 0],
  select: [(q, _s, f) => q.select(f), 1, 0],
  selectMany: [(q, s, f) => q.selectMany(() => s, f), 1, 1],
  ofType: [(q) => q.ofType('number'), 1, 0],
  cast: [(q) => q.cast('number'), 1, 0],
  index: [(q) => q.index(), 1, 0],
  skip: [(q) => q.skip(2), 3, 0],
  skipLast: [(q) => q.skipLast(2), 3, 0],
  skipWhile: [(q, _s, f) => q.skipWhile((x) => f(x) < 2), 3, 0],
  take: [(q) => q.take(3), 1, 0],
  takeRange: [(q) => q.take(1, -1), 3, 0],
  takeLast: [(q) => q.takeLast(2), ALL, 0],
  takeWhile: [(q, _s, f) => q.takeWhile((x) => f(x) < 3), 1, 0],
  chunk: [(q) => q.chunk(2), 2, 0],
  concat: [(q, s) => q.concat(s), 1, 0],
  append: [(q) => q.append(9), 1, 0],
  prepend: [(q) => q.prepend(9), 0, 0],
  defaultIfEmpty: [(q) => q.defaultIfEmpty(9), 1, 0],
  zip: [(q, s, f) => q.zip(s, f), 1, 1],
  zipThree: [(q, s, f) => q.zip(s, s, f), 1, 2],
  mergeSorted: [(q, s, f) => q.mergeSorted(s, (a, b) => f(a) - b), 1, 1],
  crossJoin: [(q, s, f) => q.crossJoin(s, f), 1, ALL],
  join: [(q, s, f) => q.join(s, f, f), 1, ALL],
  leftJoin: [(q, s, f) => q.leftJoin(s, f, f), 1, ALL],
  rightJoin: [(q, s, f) => q.rightJoin(s, f, f), ALL, 1],
  fullJoin: [(q, s, f) => q.fullJoin(s, f, f), 1, ALL],
  groupJoin: [(q, s, f) => q.groupJoin(s, f, f), 1, ALL],
  semiJoin: [(q, s, f) => q.semiJoin(s, f, f), 1, ALL],
  antiJoin: [(q, s, f) => q.antiJoin(s, f, (x) => x + 2), 1, ALL],
  joinTo: [(q, _s, f) => q.joinTo(from(ITEMS).toLookup(Number), f), 1, 0],
  leftJoinTo: [(q, _s, f) => q.leftJoinTo(new Map(), f), 1, 0],
  asofJoin: [(q, s, f) => q.asofJoin(s, { outerTime: f, innerTime: f }), 1, ALL],
  summarizeBy: [(q, _s, f) => q.summarizeBy(f, (g) => ({ sum: g.sum(f) })), ALL, 0],
  over: [(q, _s, f) => q.over({ orderBy: f }, (w) => ({ sum: w.sum(f) })), ALL, 0],
  scan: [(q, _s, f) => q.scan(0, (total, x) => total + f(x)), 1, 0],
  groupBy: [(q, _s, f) => q.groupBy(f), ALL, 0],
  countBy: [(q, _s, f) => q.countBy(f), ALL, 0],
  aggregateBy: [(q, _s, f) => q.aggregateBy(f, 0, f), ALL, 0],
  distinct: [(q) => q.distinct(), 1, 0],
  distinctBy: [(q, _s, f) => q.distinctBy(f), 1, 0],
  distinctLastBy: [(q, _s, f) => q.distinctLastBy(f), ALL, 0],
  union: [(q, s) => q.union(s), 1, 0],
  unionBy: [(q, s, f) => q.unionBy(s, f), 1, 0],
  intersect: [(q, s) => q.intersect(s), 1, ALL],
  intersectBy: [(q, s, f) => q.intersectBy(s, f), 1, ALL],
  except: [(q, s) => q.except(from(s).skip(3)), 1, ALL],
  exceptBy: [(q, s, f) => q.exceptBy(s, (x) => f(x) - 3), 1, ALL],
  order: [(q) => q.order(), ALL, 0],
  orderBy: [(q, _s, f) => q.orderBy(f).thenByDescending(f), ALL, 0],
  reverse: [(q) => q.reverse(), ALL, 0],
  rotate: [(q) => q.rotate(1), ALL, 0],
  shuffle: [(q, _s, f) => q.shuffle(() => f(0.5)), ALL, 0],
};

function firstByLoop(q) {
  for (const item of q) return item;
}

const fail = () => {
  throw new Error('sink failed');
};

const earlySinks = {
  break: firstByLoop,
  take: (q) => q.take(1).toArray(),
  takeWhile: (q) => q.takeWhile(() => false).count(),
  any: (q) => q.any(() => true),
  all: (q) => q.all(() => false),
  first: (q) => q.first(() => true),
  forEach: (q) => expect(() => q.forEach(fail)).toThrow('sink failed'),
};

const sinks = {
  ...earlySinks,
  spread: (q) => [...q],
  toArray: (q) => q.toArray(),
  toList: (q) => q.toList(),
  toSet: (q) => q.toSet(),
  toLookup: (q) => q.toLookup(() => 0),
  toDictionary: (q) => q.index().toDictionary(),
  count: (q) => q.count(),
  sum: (q) => q.sum(() => 1),
  sumDecimal: (q) => q.sumDecimal(() => 1),
  maxBy: (q) => q.maxBy(() => 1),
  aggregate: (q) => q.aggregate((a) => a),
  head: (q) => q.first(),
  last: (q) => q.last(),
  elementAt: (q) => q.elementAt(1),
  contains: (q) => q.contains(2, { equals: Object.is, hashCode: () => 0 }),
  sequenceEqual: (q) => q.sequenceEqual([0, 1]),
  single: (q) => expect(() => q.single()).toThrow('more than one'),
};

// How the watched iterable reaches the operator.
const sources = {
  direct: (watched) => from(watched),
  filtered: (watched) => from(watched).where(() => true),
  afterEmptyArray: (watched) => from([]).concat(watched),
  nested: (watched) => from([watched]).selectMany((inner) => inner),
};

function expectReleased(label, ...watched) {
  for (const { log } of watched) {
    expect({ label, ended: log.finished + log.returned, misuses: log.misuses }).toEqual({
      label,
      ended: log.opened,
      misuses: 0,
    });
  }
}

function outcomeOf(run) {
  try {
    run();
    return 'finished';
  } catch (error) {
    return error.message;
  }
}

describeEngines('source × operator × sink', () => {
  describe.each(Object.entries(operators))('%s', (_name, [apply, firstPulls, secondPulls]) => {
    function* cases(chosenSinks, options = {}, callback = () => (x) => x) {
      for (const [sourceName, source] of Object.entries(sources)) {
        for (const [sinkName, sink] of Object.entries(chosenSinks)) {
          const [first, second] = [spy(ITEMS, options.first), spy(ITEMS, options.second)];
          const query = apply(source(first), second, callback());
          yield { label: `${sourceName} into ${sinkName}`, first, second, run: () => sink(query) };
        }
      }
    }

    it('touches nothing before enumeration', () => {
      const unstarted = { iterator: (q) => q[Symbol.iterator]().return() };
      for (const { first, second, run } of cases(unstarted, {}, () => fail)) {
        run();
        expect(first.log.opened + second.log.opened).toBe(0);
      }
    });

    it('pulls no more than the first result takes', () => {
      for (const { label, first, second, run } of cases(earlySinks)) {
        run();
        expect([label, first.log.pulled, second.log.pulled]).toEqual([label, firstPulls, secondPulls]);
      }
    });

    it('calls back over a source in memory exactly as over a stream', () => {
      const callsOver = (of, sink) => {
        const calls = [];
        const note = (x) => calls.push(x) && x;
        sink(
          apply(
            of(ITEMS).where((x) => calls.push(`source ${x}`)),
            of(ITEMS),
            note,
          ),
        );
        // An operator that has to read all its input may do so in blocks, which interleaves the stages otherwise.
        return firstPulls === ALL ? calls.sort() : calls;
      };
      for (const sink of [...Object.values(earlySinks), sinks.spread]) {
        const expected = callsOver(sourceKinds.generator, sink);
        for (const of of Object.values(sourceKinds)) expect(callsOver(of, sink)).toEqual(expected);
      }
    });

    it('starts afresh each time, and ends every iterator exactly once', () => {
      for (const { label, first, second, run } of cases(sinks)) {
        run();
        const pulled = first.log.pulled;
        run();
        expect(first.log.pulled).toBe(2 * pulled);
        expectReleased(label, first, second);
      }
    });

    it.each(['first', 'second'])('releases the sources when the %s one throws', (side) => {
      for (const { label, run, ...watched } of cases(
        { toArray: sinks.toArray, spread: sinks.spread },
        { [side]: { failAt: 2 } },
      )) {
        const outcome = outcomeOf(run);
        expect(outcome).toBe(watched[side].log.opened > 0 ? 'source failed' : 'finished');
        expectReleased(label, watched.first, watched.second);
      }
    });

    it.each([1, 3])(
      'releases the sources when call %i of a callback throws, even if return() throws too',
      (failing) => {
        let calls = 0;
        const callback = () => {
          calls = 0;
          return (x) => (++calls === failing ? fail() : x);
        };
        const options = { first: { failOnReturn: true }, second: { failOnReturn: true } };
        for (const { label, first, second, run } of cases(
          { toArray: sinks.toArray, spread: sinks.spread },
          options,
          callback,
        )) {
          const outcome = outcomeOf(run);
          expect(outcome === 'sink failed').toBe(calls >= failing);
          expectReleased(label, first, second);
        }
      },
    );
  });
});

describe('callbacks of a drained array', () => {
  const between = {
    skip: (q) => q.skip(1),
    take: (q) => q.take(5),
    skipLast: (q) => q.skipLast(1),
    skipWhile: (q) => q.skipWhile(() => false),
    concat: (q) => q.append(1),
    defaultIfEmpty: (q) => q.defaultIfEmpty(1),
    selectMany: (q) => q.selectMany((x) => [x]),
    zip: (q) => q.zip(ITEMS, (x) => x),
  };

  it.each(Object.entries(between))('keep their turns around %s, so a reused row is safe', (_name, apply) => {
    const row = { value: 0 };
    const query = apply(from(ITEMS).select((value) => Object.assign(row, { value }))).select((r) => r.value);
    expect(query.toArray()).toEqual([...query]);
  });
});

describe('the iterator', () => {
  it('is iterable, and stays done after return()', () => {
    const watched = spy(ITEMS);
    const iterator = from(watched)[Symbol.iterator]();
    expect(iterator[Symbol.iterator]()).toBe(iterator);
    expect(iterator.next()).toEqual({ done: false, value: 0 });
    expect(iterator.return(7)).toEqual({ done: true, value: 7 });
    iterator.return();
    expect(iterator.next().done).toBe(true);
    expect(watched.log).toMatchObject({ pulled: 1, returned: 1 });
  });

  it('reports an error from return() when nothing else went wrong', () => {
    expect(() => firstByLoop(from(spy(ITEMS, { failOnReturn: true })))).toThrow('return failed');
  });

  it('lets go of a source as soon as take has had enough', () => {
    const watched = spy(ITEMS);
    const returns = from(watched)
      .take(2)
      .reverse()
      .select(() => watched.log.returned);
    expect([...returns]).toEqual([1, 1]);
  });
});

import {
  Dictionary,
  from,
  InvalidOperationError,
  List,
  MultiDictionary,
  SortedDictionary,
  StringComparer,
} from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { expect, it } from 'vitest';
import { slowly } from '../async/support.js';
import { describeEngines } from '../support/engines.js';
import { KEY_MAKERS } from '../support/keys.js';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const self = (item) => item;

describeEngines('joinTo', () => {
  it.each(Object.keys(KEY_MAKERS))('gives what join gives on %s keys', (kind) => {
    const keyOf = (n) => (n % 97 === 0 ? null : KEY_MAKERS[kind](n % 1500));
    const outer = range(2500).reverse();
    const unique = range(1200).filter((n) => n % 97 !== 0);
    const repeated = range(3000).filter((n) => n % 1500 < 1200);
    const tables = [
      [unique, from(unique).toDictionary(keyOf)],
      [unique, from(unique).toLookup(keyOf)],
      [repeated, from(repeated).toLookup(keyOf)],
    ];
    if (unique.every((n) => typeof keyOf(n) !== 'object')) tables.push([unique, from(unique).toMap(keyOf)]);
    for (const [inner, table] of tables) {
      for (const name of ['join', 'leftJoin']) {
        const expected = from(outer)[name](inner, keyOf, keyOf).toArray();
        expect(from(outer)[`${name}To`](table, keyOf).toArray()).toEqual(expected);
        expect([...from(outer)[`${name}To`](table, keyOf)]).toEqual(expected);
      }
    }
  });

  it("uses the table's own comparer", () => {
    const { ordinalIgnoreCase } = StringComparer;
    for (const Table of [Dictionary, SortedDictionary]) {
      expect(
        from(['A', 'b'])
          .joinTo(new Table([['a', 1]], ordinalIgnoreCase), self)
          .toArray(),
      ).toEqual([['A', 1]]);
    }
    const lookup = from(['a', 'A']).toLookup(self, ordinalIgnoreCase);
    expect(
      from(['A'])
        .joinTo(lookup, self, (a, b) => a + b)
        .toArray(),
    ).toEqual(['Aa', 'AA']);
  });

  it('matches a key whose value is undefined, and never a null key', () => {
    const map = new Map([
      [1, undefined],
      [null, 'null'],
    ]);
    for (const table of [map, new Dictionary([[1, undefined]])]) {
      expect(from([1, 2, null]).joinTo(table, self).toArray()).toEqual([[1, undefined]]);
      expect([...from([1, 2, null]).joinTo(table, self)]).toEqual([[1, undefined]]);
    }
  });

  it('sees the table as it stands, and leaves it usable', () => {
    const table = new Dictionary();
    const query = from(range(700)).joinTo(
      table,
      (n) => [n, 1],
      (_, value) => value,
    );
    expect(query.toArray()).toEqual([]);
    for (const n of range(3000)) table.set([n, 1], n);
    expect(query.toArray()).toEqual(range(700));
    for (const n of range(2900)) table.delete([n + 1, 1]);
    table.set([5, 1], 'back');
    expect([query.toArray(), table.get([2999, 1])]).toEqual([[0, 'back'], 2999]);
  });

  it('gives the rows that it found when a callback then changes the table', () => {
    const table = new Dictionary(range(1000).map((n) => [[n, 1], n]));
    const take = (n, value) => table.delete([n, 1]) && table.set([n, 'moved away'], -1) && value;
    expect(
      from(range(1000))
        .joinTo(table, (n) => [n, 1], take)
        .toArray(),
    ).toEqual(range(1000));
  });

  it('is in the async entry', async () => {
    const pairs = fromAsync(slowly([1, 2])).leftJoinTo(new Map([[2, 'two']]), self);
    expect(await pairs.toArray()).toEqual([
      [1, undefined],
      [2, 'two'],
    ]);
  });

  it('says what to use for a sequence', () => {
    for (const table of [[1], new Set([1]), new List([1]), null]) {
      expect(() => from([1]).joinTo(table, self)).toThrow(/table must be a Lookup, a Dictionary or a Map .*use join/);
    }
  });
});

describeEngines('a callback that changes the collection being read', () => {
  const queries = {
    groupBy: (q, f) => q.groupBy(f),
    countBy: (q, f) => q.countBy(f),
    distinctBy: (q, f) => q.distinctBy(f),
    summarizeBy: (q, f) => q.summarizeBy(self, (g) => ({ sum: g.sum(f) })),
    toLookup: (q, f) => q.toLookup(f),
    toDictionary: (q, f) => q.toDictionary(f),
    outerKey: (q, f) => q.join([1], f, self),
    innerKey: (q, f) => from([1]).join(q, self, f),
    result: (q, f) => q.join(range(3), self, self, f),
    behindWhere: (q, f) => q.where(() => true).groupBy(f),
    behindConcat: (q, f) => q.concat([]).groupBy(f),
    behindSelectMany: (q, f) => q.selectMany((n) => [n]).groupBy(f),
    behindZip: (q, f) => q.zip(range(9), self).groupBy(f),
    behindChunk: (q, f) => q.chunk(1).groupBy(([n]) => f(n)),
    behindSkipWhile: (q, f) => q.skipWhile(() => false).groupBy(f),
  };

  it.each(Object.keys(queries))('is noticed by %s', (name) => {
    const list = new List(range(3));
    const adds = (n) => {
      if (n === 2) list.add(9);
      return n;
    };
    expect(() => from(queries[name](from(list), adds)).toArray()).toThrow(InvalidOperationError);
  });
});

describeEngines('joinTo a MultiDictionary', () => {
  const entries = Array.from({ length: 6000 }, (_, n) => [`k${n % 7 === 0 ? 0 : n % 900}`, n]);
  const keys = Array.from({ length: 2500 }, (_, n) => (n % 11 === 0 ? null : `K${n % 1000}`));
  const comparer = StringComparer.ordinalIgnoreCase;

  it.each(['joinTo', 'leftJoinTo'])('%s gives what it gives for a Lookup', (join) => {
    const lookup = from(entries).toLookup(
      ([key]) => key,
      ([, value]) => value,
      comparer,
    );
    const expected = from(keys)
      [join](lookup, (key) => key)
      .toArray();
    for (const unique of [false, true]) {
      const query = from(keys)[join](new MultiDictionary(entries, { comparer, unique }), (key) => key);
      expect(query.toArray()).toEqual(expected);
      expect([...query]).toEqual(expected);
    }
  });

  it('sees the table as it stands, and keeps values that are arrays whole', () => {
    const children = new MultiDictionary([[1, ['a', 'b']]]);
    const query = from([1, 2]).joinTo(
      children,
      (n) => n,
      (_, child) => child,
    );
    expect(query.toArray()).toEqual([['a', 'b']]);
    children.addRange(2, [['c'], undefined]);
    children.delete(1);
    expect(query.toArray()).toEqual([['c'], undefined]);
  });
});

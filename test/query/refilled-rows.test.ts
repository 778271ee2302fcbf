import { describe, expect, it } from 'vitest';
import { fromAsync } from '../../src/async/index.js';
import { Dictionary, from, InvalidOperationError } from '../../src/index.js';
import { describeEngines } from '../support/engines.js';

const range = (count) => Array.from({ length: count }, (_, n) => n);
const same = (n) => n;

/** Each makes a function that gives a row with the number at `[0][0]`. */
const ROWS = {
  'one object':
    (row = [[0]]) =>
    (n) =>
      row.fill([n]),
  'one part in a new object':
    (part = [0]) =>
    (n) => [part.fill(n)],
  'new objects with a part that stays':
    (part = { name: 'north' }) =>
    (n) => [[n], part],
  'objects that stay':
    (rows = range(7).map((n) => [[n]])) =>
    (n) =>
      rows[n],
};

class Row {
  constructor(part) {
    this[0] = part;
  }
}

/** The same, but a row shares nothing in sight with the one before. */
const HIDDEN = {
  'two objects in turn':
    (rows = [[], []]) =>
    (n) =>
      Object.assign(rows.reverse()[0], [[n]]),
  'three objects in turn':
    (rows = [[], [], []], calls = 0) =>
    (n) =>
      Object.assign(rows[calls++ % 3], [[n]]),
  'one part in an instance of a class':
    (part = [0]) =>
    (n) =>
      new Row(part.fill(n)),
  'one deep part':
    (part = [0]) =>
    (n) => [
      {
        deep: [[part.fill(n)]],
        get 0() {
          return this.deep[0][0][0];
        },
      },
    ],
};

const read = (row) => row[0][0];

/** Each gives `make(n)` for numbers `n` from the query. */
const MAKERS = {
  select: (q, make) => q.select(make),
  'where and select': (q, make) => q.where((n, at) => n !== 2 && at % 5 !== 0).select(make),
  'select and take': (q, make) => q.select(make).take(2000),
  'select and concat': (q, make) => q.select(make).concat([]),
  'select and a join': (q, make) => q.select(make).join([1, 1, 3], read, same, same),
  join: (q, make) => q.join([0, 1, 3, 6], same, same, make),
  'join with several matches': (q, make) =>
    q.join(
      range(7),
      (n) => n % 2,
      (n) => n % 2,
      (_, n) => make(n),
    ),
  leftJoin: (q, make) => q.leftJoin([1], same, same, make),
  groupJoin: (q, make) => q.groupJoin([1], same, same, make),
  joinTo: (q, make) => q.joinTo(new Dictionary(range(4).map((n) => [n, n])), same, make),
  asofJoin: (q, make) => q.asofJoin([1], { outerTime: same, innerTime: same }, make),
  selectMany: (q, make) =>
    q.selectMany(
      (n) => [n, 6 - n],
      (_, n) => make(n),
    ),
  'selectMany of queries': (q, make) =>
    q.selectMany(
      (n) => from([n, 6 - n, 0]),
      (_, n) => make(n),
    ),
  zip: (q, make) => q.zip(range(5000), make),
  groupBy: (q, make) =>
    q.index().groupBy(
      ([at]) => at,
      undefined,
      (_, rows) => make(rows.first()[1]),
    ),
};

const READERS = {
  select: (q) => q.select(read).toArray(),
  sum: (q) => q.sum(read),
  distinctBy: (q) => q.distinctBy(read).select(read).toArray(),
  summarizeBy: (q) => q.summarizeBy(read, (g) => ({ total: g.sum(read) })).toArray(),
  join: (q) => q.join([1, 3], read, same, (row, n) => read(row) * n).toArray(),
  selectMany: (q) =>
    q
      .selectMany((row) => [read(row)])
      .countBy(same)
      .toArray(),
};

const INPUTS = [[1, 3, 2, 0], range(40).map((n) => n % 7), range(2500).map((n) => (n >> 2) % 7)];

describeEngines('rows that a selector fills again', () => {
  describe.each(Object.entries(MAKERS))('from %s', (_name, apply) => {
    it.each(Object.entries(ROWS))('are read as from a stream: %s', async (_kind, maker) => {
      for (const [name, reader] of Object.entries(READERS)) {
        for (const input of INPUTS) {
          const expected = reader(apply(from(input), (n) => [[n]]));
          expect(reader(apply(from(input), maker())), `${name} of ${input.length}`).toEqual(expected);
          expect(await reader(apply(fromAsync(input), maker())), `async ${name} of ${input.length}`).toEqual(expected);
        }
      }
    });

    it.each(['one object', 'one part in a new object'])('are refused as keys: %s', (kind) => {
      for (const input of INPUTS) {
        expect(() => apply(from(input), ROWS[kind]()).distinct().count()).toThrow('A key was changed');
        expect(() => apply(from(input), ROWS[kind]()).toHashSet()).toThrow(InvalidOperationError);
      }
    });
  });

  it.each(Object.entries(HIDDEN))('are read as from a stream, though they show no sign: %s', (_kind, maker) => {
    const input = range(2500).map((n) => n % 7);
    for (const [name, apply] of Object.entries(MAKERS)) {
      for (const reader of Object.values(READERS)) {
        expect(reader(apply(from(input), maker())), name).toEqual(reader(apply(from(input), (n) => [[n]])));
      }
    }
  });

  it('are looked into without a call of their getters', () => {
    const lazy = () => ({
      get costly() {
        throw new Error('read');
      },
    });
    const row = (n) => ({ n, details: [[lazy()]] });
    expect(
      from(range(100))
        .select(row)
        .countBy(({ n }) => n % 2)
        .count(),
    ).toBe(2);
  });

  const late = range(5000).map((n) => Number(n > 3000));

  it('are right if one object changes late', () => {
    const counts = from(late).select(ROWS['one object']()).countBy(read);
    expect(counts.toArray()).toEqual(from(late).countBy(same).toArray());
  });

  it('are refused if a part changes after it has stayed the same for a block', () => {
    const rows = from(late).select(ROWS['one part in a new object']());
    expect(() => rows.groupBy(read).toArray()).toThrow('A selector changed an object that its earlier results hold');
  });

  it('may hold a part that a later stage changes', () => {
    const tally = { count: 0 };
    const rows = from(late).select((n) => ({ n, tally }));
    const add = (_, row) => (row.tally.count += row.n);
    rows.aggregateBy(() => 0, 0, add).toArray();
    expect(tally.count).toBe(1999);
  });

  it('come from a selector that runs once for each row, with its index', () => {
    const calls = [];
    const row = { n: 0 };
    const rows = from(range(3000))
      .where((n, at) => n === at && n > 1500)
      .select((n, at) => calls.push(at) && Object.assign(row, { n }));
    expect(rows.distinctBy(({ n }) => n).count()).toBe(1499);
    expect(calls).toEqual(range(1499));
  });
});

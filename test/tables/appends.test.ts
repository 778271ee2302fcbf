import { constant, table } from 'hashlinq/columns';
import { expect, it, vi } from 'vitest';
import { ColumnBlock } from '../../src/columnar/operators/block.js';
import { describeEngines } from '../support/engines.js';
import { random } from '../support/keys.js';
import { KINDS, upTo } from './kinds.js';

const id = (r) => r.id;
const computed = (rows) => rows.where(() => constant(true));

/** `toEqual` is slow on long lists. */
function expectRows(actual, expected, message) {
  const at = expected.findIndex((row, i) => Object.keys(row).some((name) => !Object.is(row[name], actual[i]?.[name])));
  expect([actual.length, actual[at]], message).toEqual([expected.length, expected[at]]);
}

const SPELLINGS = {
  id: [(n) => n % 5000],
  amount: [(n) => n % 100, (n) => n / 100, (n) => Math.sin(n), (n) => n * 1e9, () => -0, () => null],
  word: [(n) => `w${n % 7}`, (n) => `word ${n}`, (n) => `\ud800${n % 900}`, (n) => (n % 3 ? null : ''), () => null],
  big: [BigInt, (n) => BigInt(n) << 40n, (n) => BigInt(n) << 70n],
  flag: [(n) => n % 2 === 0, (n) => (n % 2 ? null : true)],
};

/** Tables that are appended to each other at random, each beside its records. */
function historyOf(seed) {
  const next = random(seed);
  const pick = (items) => items[Math.floor(next() * items.length)];
  const buffer = new Int32Array(50);
  let made = 0;
  function batchOf() {
    const length = next() < 0.08 ? pick([9000, 17_000]) : pick([0, 1, 1, 3, 10, 50, 700]);
    const fields = Object.entries(SPELLINGS).flatMap(([name, ways]) =>
      name === 'id' || next() < 0.7 ? [[name, pick(ways)]] : [],
    );
    const rows = upTo(length, () => made++).map((n) => Object.fromEntries(fields.map(([name, of]) => [name, of(n)])));
    const columns = Object.fromEntries(fields.map(([name]) => [name, rows.map((row) => row[name])]));
    const way = next();
    if (way < 0.3 && length <= buffer.length) {
      buffer.set(columns.id);
      return { rows, table: table({ ...columns, id: buffer.subarray(0, length) }) };
    }
    const source = table(columns);
    return { rows, table: way < 0.8 ? source : way < 0.9 ? computed(source).memoize() : computed(source) };
  }
  const start = table({ id: [] });
  const versions = [{ rows: [], table: seed % 2 ? start.indexBy(id) : start }];
  for (let step = 0; step < 40; step++) {
    const earlier = next() < 0.75 ? versions.at(-1) : pick(versions);
    const other = pick(versions);
    const batch = next() < 0.1 && other.rows.length < 2000 ? other : batchOf();
    const joined = earlier.table.concat(batch.table);
    versions.push({ rows: earlier.rows.concat(batch.rows), table: next() < 0.1 ? joined.memoize() : joined });
    if (next() < 0.4) pick(versions).table.count();
  }
  return versions.sort(() => next() - 0.5);
}

/** How many blocks a scan takes, which is at least one for each chunk. */
function blocksOf(rows) {
  rows.count();
  const begin = vi.spyOn(ColumnBlock.prototype, 'begin');
  try {
    rows.summarize((g) => ({ id: g.max(id), words: g.countDistinct((r) => r.word) }));
    return begin.mock.calls.length;
  } finally {
    begin.mockRestore();
  }
}

describeEngines('appends', () => {
  it.each(upTo(8))('give each table of a history its own rows (seed %i)', (seed) => {
    for (const [i, version] of historyOf(seed).entries()) {
      const nulls = Object.fromEntries(version.table.schema.map(({ name }) => [name, null]));
      const filled = (rows) => rows.map((row) => ({ ...nulls, ...row }));
      const wanted = [0, 17, version.rows.at(-1)?.id ?? 1];
      expectRows(
        version.table.where((r) => r.id.isIn(wanted)).toArray(),
        filled(version.rows.filter((row) => wanted.includes(row.id))),
      );
      expectRows(
        table({ id: wanted })
          .join(version.table, id, id, (_, b) => b)
          .toArray(),
        filled(wanted.flatMap((key) => version.rows.filter((row) => row.id === key))),
      );
      if (i % 8 > 0) continue;
      expectRows(version.table.toArray(), filled(version.rows));
      if (!('word' in nulls && 'amount' in nulls) || version.rows.length === 0) continue;
      const sums = (rows) =>
        rows
          .summarizeBy(
            (r) => r.word,
            (g) => ({ sum: g.sum((r) => r.amount) }),
          )
          .toArray();
      expectRows(sums(version.table), sums(table(filled(version.rows))));
    }
  });

  it.each(Object.keys(KINDS))('keep every value of %s', (kind) => {
    const ids = upTo(20_000, (row) => (row % 13 === 9 ? null : row));
    const ends = [0, 1, 2, 3, 9, 10, 30, 5000, 9000, 12_000, 19_990, 20_000];
    const batches = ends.slice(1).map((end, i) => table({ x: KINDS[kind](ids.slice(ends[i], end)) }));
    const [live, whole] = [batches.reduce((all, batch) => all.concat(batch)), table({ x: KINDS[kind](ids) })];
    expect(live.schema).toEqual(whole.schema);
    expect(live.toColumns()).toEqual(whole.toColumns());
    expect(live.distinct().count()).toBe(whole.distinct().count());
  });

  it('of unlike kinds give what a concat of queries gives, or its error', () => {
    const outcome = (make) => {
      try {
        return [make().toArray(), make().schema];
      } catch (error) {
        return error.message;
      }
    };
    const sources = [
      ...Object.values(KINDS).map((make) => table({ x: make([7, null, 8]) })),
      table({ x: [{}, 1] }),
      table({ x: [null] }),
      ...[String, Number].map((convert) =>
        table({ x: [1] })
          .select((r) => ({ x: r.x.map(convert) }))
          .memoize(),
      ),
    ];
    for (const a of sources) {
      for (const b of sources)
        expect(outcome(() => a.concat(b).concat(b))).toEqual(
          outcome(() => computed(a).concat(computed(b)).concat(computed(b))),
        );
    }
  });

  it('copy a small typed array, also before the first query', () => {
    const ids = new Int32Array(2);
    const start = table({ id: [0] });
    for (let live of [start, start.memoize(), start.indexBy(id), computed(start)]) {
      for (const n of [1, 2, 3]) live = live.concat(table({ id: ids.fill(n) }));
      ids.fill(9);
      expect([...live.toColumns().id]).toEqual([0, 1, 1, 2, 2, 3, 3]);
    }
  });

  it.each([
    ['stored rows', (rows) => rows],
    ['a memoize that has not run', (rows) => rows.memoize()],
    ['an index that has not run', (rows) => rows.indexBy(id)],
    ['a query', computed],
  ])('leave few chunks after a long chain on %s, with no query between', (_, start) => {
    let live = start(table([{ id: -1, word: 'first' }]));
    for (let n = 0; n < 12_000; n++) live = live.concat(table([{ id: n, word: `w${n % 100}` }]));
    expect(live.where((r) => r.id.isIn([-1, 11_999])).toColumns().word).toEqual(['first', 'w99']);
    expect(blocksOf(live)).toBeLessThan(20);
  });

  it('run a computed batch once if the table has an index, and otherwise with each query', () => {
    const calls = [table({ id: [1] }).indexBy(id), table({ id: [1] })].map((rows) => {
      const double = vi.fn((n) => n * 2);
      const live = rows.concat(table({ id: [2] }).select((r) => ({ id: r.id.map(double) })));
      for (const _ of upTo(3)) expect(live.toArray()).toEqual([{ id: 1 }, { id: 4 }]);
      return double.mock.calls.length;
    });
    expect(calls).toEqual([1, 3]);
  });

  it('leave a table as it was when a batch is refused', () => {
    const live = table({ id: [1] }).indexBy(id);
    expect(() => live.concat(table({ id: ['1'] }))).toThrow(TypeError);
    const broken = live.concat(table({ id: [2] }).select((r) => ({ id: r.id.map(String) })));
    expect(() => broken.count()).toThrow(TypeError);
    expect(live.concat(table({ id: [2] })).count((r) => r.id.isIn([1, 2]))).toBe(2);
  });

  it.each([
    ['skip', (rows) => rows.skip(100)],
    ['where', (rows, first) => rows.where((r) => r.id.ge(first))],
  ])('roll a window by %s', (_, drop) => {
    const rowsFrom = (first, length) => upTo(length, (i) => ({ id: first + i, word: `word ${first + i}` }));
    let live = table(rowsFrom(0, 20_000));
    for (let first = 100; first <= 30_000; first += 100) {
      live = drop(live.concat(table(rowsFrom(first + 19_900, 100))), first).memoize();
      if (first % 700 === 0) live.count();
    }
    expectRows(live.toArray(), rowsFrom(30_000, 20_000));
    expect(blocksOf(live)).toBeLessThan(12);
  });
});

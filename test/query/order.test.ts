import { expect, it } from 'vitest';
import { StringComparer } from '../../src/comparers/string-comparer.js';
import { ArrayBuilder } from '../../src/query/buffer.js';
import { Enumerable, from } from '../../src/query/index.js';
import { Cursor, Deferred, Run, STOP } from '../../src/query/pipeline.js';
import { describeEngines } from '../support/engines.js';

const COUNT = 20_000;
const rows = Array.from({ length: COUNT }, (_, id) => ({ id, score: (id * 7919) % 1000, name: `n${id % 13}` }));
const byScore = rows.slice().sort((a, b) => a.score - b.score);
const ids = (items) => items.map((row) => row.id).join();

/** Waits before every element, as an asynchronous source does. */
class HesitantCursor extends Cursor {
  position = 0;
  ready = false;

  constructor(items, run) {
    super();
    Object.assign(this, { items, run });
  }

  next() {
    expect(this.run.wait).toBe(null);
    this.ready = !this.ready;
    if (this.ready) this.run.wait = async () => {};
    return this.ready || this.position === this.items.length ? STOP : this.items[this.position++];
  }

  close() {}
}

describeEngines('orderBy', () => {
  it('is stable in both directions', () => {
    const score = (row) => row.score;
    expect(ids(from(rows).orderBy(score).toArray())).toBe(ids(byScore));
    const descending = rows.slice().sort((a, b) => b.score - a.score);
    expect(ids([...from(rows).orderByDescending(score)])).toBe(ids(descending));
  });

  it('breaks ties with thenBy, and leaves the query that it extends unchanged', () => {
    const byLength = from(['bb', 'a', 'BA', 'C']).orderBy((text) => text.length);
    const refined = byLength.thenByDescending((text) => text, StringComparer.ordinalIgnoreCase);
    expect(refined.toArray()).toEqual(['C', 'a', 'bb', 'BA']);
    expect(byLength.toArray()).toEqual(['a', 'C', 'bb', 'BA']);
  });

  it('takes keys that stop being numbers part of the way', () => {
    const keys = [...Array(400).keys(), null, 7n, undefined];
    const expected = [null, undefined, ...keys.slice(0, 8), 7n, ...keys.slice(8, 400)];
    expect(from(keys).order().toArray()).toEqual(expected);
  });

  it.each([
    ['first', (query) => [query.first()], [0, 1], 1],
    ['last', (query) => [query.last()], [-1], 1],
    ['take', (query) => query.take(10).toArray(), [0, 10], 2],
    ['elementAt', (query) => [query.elementAt(9000)], [9000, 9001], 5],
    ['skip', (query) => query.skip(COUNT - 10).toArray(), [-10], 3],
    ['a page', (query) => query.skip(50).take(30).skip(5).take(99).toArray(), [55, 80], 2],
    ['the last of a page', (query) => [query.take(30).last()], [29, 30], 2],
  ])('answers %s with each key computed once and no full sort', (_, ask, range, comparisonsPerRow) => {
    let keys = 0;
    let comparisons = 0;
    const query = from(rows).orderBy(
      (row) => ++keys && row.score,
      (a, b) => ++comparisons && a - b,
    );
    expect(ask(query)).toEqual(byScore.slice(...range));
    expect(keys).toBe(COUNT);
    expect(comparisons).toBeLessThanOrEqual(COUNT * comparisonsPerRow);
  });

  it('finds the first and the last by every level', () => {
    const query = from(rows)
      .orderByDescending((row) => row.name)
      .thenBy((row) => row.score);
    const all = query.toArray();
    expect([query.first(), query.last()]).toEqual([all[0], all.at(-1)]);
  });

  it('gives nothing past the end', () => {
    const query = from([2, 1]).order();
    expect(query.skip(2).toArray()).toEqual([]);
    expect(query.take(1).skip(1).toArray()).toEqual([]);
    expect(query.skip(5).lastOrDefault()).toBeUndefined();
    expect(from([]).order().firstOrDefault()).toBeUndefined();
  });

  it('lets selectors and comparers sort in their turn', () => {
    const smallest = (n) =>
      from([n + 1, n])
        .order()
        .toArray()[0];
    const query = from(rows.slice(0, 300))
      .orderBy((row) => smallest(row.id % 2))
      .thenBy(
        (row) => row.id,
        (a, b) => smallest(b) - smallest(a),
      );
    expect(ids(query.toArray().slice(148, 152))).toBe('2,0,299,297');
  });

  it('checks its arguments at the call', () => {
    expect(() => from([]).orderBy(undefined)).toThrow(/orderBy: keySelector must be a function/);
    expect(() => from([]).order(5)).toThrow(/order: comparer must be/);
    expect(() => from([]).order().thenByDescending('name')).toThrow(/thenByDescending: keySelector/);
  });

  it('resumes after a wait', () => {
    const source = new Deferred((run) => new HesitantCursor([3, 1, 2], run));
    const ordered = new Enumerable(source).order().query;
    const drain = (query) => {
      const run = new Run();
      const cursor = query.open(run);
      const builder = new ArrayBuilder();
      for (; ; run.wait = null) {
        const items = builder.fill(cursor, run);
        if (items !== STOP) return items;
      }
    };
    expect([ordered, ordered.slice(0, 1), ordered.lastOnly()].map(drain)).toEqual([[1, 2, 3], [1], [3]]);
  });
});

import { EqualityComparer } from 'hashlinq';
import { table } from 'hashlinq/columns';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Machine } from '../../src/columnar/machine/machine.js';
import { driver } from '../../src/columnar/run/run.js';
import { TimeSlice } from '../../src/engine/time-slice.js';
import { describeEngines } from '../support/engines.js';
import { upTo } from './kinds.js';
import { joinsOf } from './random-joins.js';
import { queryOf } from './random-queries.js';

const ROWS = 100_000;
const id = (r) => r.id;
const total = (g) => ({ n: g.count(), x: g.sum((r) => r.x) });
const rowsFrom = (first, length) =>
  upTo(length, (i) => ({ id: first + i, word: `w${(first + i) % 3000}`, x: Math.sin(first + i) }));
const facts = table(rowsFrom(0, ROWS));
const turn = () => new Promise(setImmediate);
const reasonOf = (promise) => promise.then(() => 'no error', String);

const byWord = (rows, least = 0) => rows.where((r) => r.id.ge(least)).summarizeBy((r) => r.word, total);

/** Gives the number of runs that hold a machine. */
function watchMachines() {
  const [opened, closed] = [vi.spyOn(driver, 'openMachine'), vi.spyOn(Machine.prototype, 'close')];
  return () => opened.mock.calls.length - closed.mock.calls.length;
}

function abortedAt(share, reason = 'enough') {
  const controller = new AbortController();
  return { signal: controller.signal, onProgress: (done) => done >= share && controller.abort(reason) };
}

describeEngines('an async result', () => {
  // Each step is a slice, so that queries take turns wherever they can.
  beforeEach(() => {
    vi.spyOn(TimeSlice.prototype, 'isOver').mockReturnValue(true);
  });
  afterEach(() => vi.restoreAllMocks());

  it('is that of its twin', async () => {
    const query = facts.where((r) => r.x.gt(0.9)).orderBy((r) => r.word);
    const isLate = (r) => r.id.gt(500);
    expect(await query.toArrayAsync()).toEqual(query.toArray());
    expect(await query.toColumnsAsync({})).toEqual(query.toColumns());
    expect(await facts.summarizeAsync(total, { signal: undefined })).toEqual(facts.summarize(total));
    expect(
      await Promise.all([query.countAsync(), query.countAsync(undefined, {}), query.countAsync(isLate, {})]),
    ).toEqual([query.count(), query.count(), query.count(isLate)]);
    expect((await table([]).toColumnsAsync()).any).toEqual([]);
  });

  it('is that of its twin for random queries that run at once', async () => {
    const queries = upTo(100, (seed) => (seed % 2 ? joinsOf(seed) : queryOf(seed, true))?.table).filter(Boolean);
    const results = await Promise.all(queries.map((query) => query.toArrayAsync()));
    expect(results).toEqual(queries.map((query) => query.toArray()));
  });

  it('lets the event loop turn, and tells a share that grows to 1', async () => {
    const shares = [];
    const result = byWord(facts).countAsync({ onProgress: (share) => shares.push(share) });
    expect(shares).toEqual([]);
    await turn().then(turn);
    expect(shares.at(-1)).toBeLessThan(0.5);
    await result;
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect([shares[0] >= 0, shares.indexOf(1)]).toEqual([true, shares.length - 1]);
    expect(new Set(shares).size).toBeGreaterThan(10);
  });

  it('rejects with the error of a query, of a callback or of onProgress', async () => {
    const open = watchMachines();
    const fail = () => {
      throw new RangeError('no');
    };
    const reasons = [
      facts.countAsync((r) => r.id.map((n) => n < 90_000 || fail())),
      facts.countAsync(fail),
      facts.summarizeAsync(fail),
      facts.toArrayAsync({ onProgress: fail }),
    ].map(reasonOf);
    expect(await Promise.all(reasons)).toEqual(Array(4).fill('RangeError: no'));
    expect(open()).toBe(0);
  });

  it('rejects for bad options, and names them', async () => {
    const { signal } = new AbortController();
    for (const [options, message] of [
      [signal, /options must be an object such as \{ signal \}/],
      [{ signal: new AbortController() }, /signal must be an AbortSignal/],
      [{ signal: null }, /signal must be an AbortSignal/],
      [{ onProgress: 1 }, /onProgress must be a function/],
      [{ timeout: 1 }, /timeout/],
      [5, /options/],
      [null, /options/],
    ]) {
      for (const method of ['toArrayAsync', 'toColumnsAsync', 'countAsync'])
        await expect(facts[method](options)).rejects.toThrow(new RegExp(`^${method}: .*${message.source}`));
      await expect(facts.summarizeAsync(total, options)).rejects.toThrow(TypeError);
    }
  });

  it('does nothing if its signal has been aborted', async () => {
    const seen = vi.fn(() => true);
    const reason = new Error('gone');
    await expect(facts.countAsync((r) => r.id.map(seen), { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
    expect(seen).not.toHaveBeenCalled();
  });

  it('ends within a slice of an abort, and gives its machine back', async () => {
    const open = watchMachines();
    for (const rows of [facts, facts.where((r) => r.x.gt(0)).memoize(), facts.indexBy(id)]) {
      const { signal, onProgress } = abortedAt(0.3);
      const told = vi.fn(onProgress);
      await expect(byWord(rows).toArrayAsync({ signal, onProgress: told })).rejects.toBe('enough');
      expect(told.mock.calls.filter(([share]) => share >= 0.3).length).toBe(1);
      expect(open()).toBe(0);
      expect(byWord(rows).count()).toBe(3000);
    }
  });

  it('can be aborted while it waits for others', async () => {
    let finished = 0;
    const others = upTo(20, () => facts.summarizeAsync(total).then(() => finished++));
    const [controller, onProgress] = [new AbortController(), vi.fn()];
    const waiting = facts.countAsync({ signal: controller.signal, onProgress });
    await turn();
    controller.abort('late');
    await expect(waiting).rejects.toBe('late');
    expect([finished, onProgress.mock.calls]).toEqual([0, []]);
    await Promise.all(others);
  });

  it('is right for a hundred queries at once, of which eight run at a time', async () => {
    const open = watchMachines();
    let most = 0;
    const onProgress = () => {
      most = Math.max(most, open());
    };
    const queries = upTo(100, (i) => byWord(facts, ROWS - i * 300).take(20));
    const results = await Promise.all(queries.map((query) => query.toArrayAsync({ onProgress })));
    expect([most, open()]).toEqual([8, 0]);
    expect(results).toEqual(queries.map((query) => query.toArray()));
  });

  it.each([
    ['none is aborted', []],
    ['the first is aborted', [0]],
    ['all but one are aborted', [0, 1, 3]],
  ])('shares the run of a memoize and of an index when %s', async (_, aborted) => {
    let [mapped, hashed] = [0, 0];
    const same = (n) => {
      mapped++;
      return n;
    };
    const comparer = EqualityComparer.create(Object.is, (n) => {
      hashed++;
      return n;
    });
    const kept = facts.select((r) => ({ id: r.id.map(same) })).indexBy(id, comparer);
    const counts = upTo(4, (i) => {
      const controller = new AbortController();
      const onProgress = () => aborted.includes(i) && (i === 3 ? hashed : mapped) > 30_000 && controller.abort('gone');
      return kept.countAsync({ signal: controller.signal, onProgress }).catch(String);
    });
    expect(await Promise.all(counts)).toEqual(upTo(4, (i) => (aborted.includes(i) ? 'gone' : ROWS)));
    expect([mapped, hashed]).toEqual([ROWS, ROWS]);
  });

  it('gives each query that needs a memoize its error, and tries it again later', async () => {
    let isBroken = true;
    const check = (n) => {
      if (isBroken && n === 70_000) throw new Error('broken');
      return n;
    };
    const kept = facts.select((r) => ({ id: r.id.map(check) })).memoize();
    expect(await Promise.all(upTo(3, () => reasonOf(kept.countAsync())))).toEqual(Array(3).fill('Error: broken'));
    isBroken = false;
    expect(await kept.countAsync()).toBe(ROWS);
  });

  it('lets a synchronous query finish a memoize that it has begun', async () => {
    const kept = facts.where((r) => r.id.ge(10)).indexBy(id);
    const found = [];
    const onProgress = (share) => share > 0.3 && found.push(kept.count((r) => r.id.isIn([5, 50, 99_999])));
    expect(await kept.countAsync({ onProgress })).toBe(ROWS - 10);
    expect(new Set(found)).toEqual(new Set([2]));
  });

  it('lets a map run queries of its own', async () => {
    const indexed = facts.indexBy(id);
    const wordOf = (n) => indexed.first((r) => r.id.eq(n)).word;
    const query = facts.select((r) => ({ word: r.id.modulo(20).map(wordOf) })).distinct();
    const expected = { word: upTo(20, (n) => `w${n}`) };
    expect(await Promise.all([query.toColumnsAsync(), query.toColumnsAsync()])).toEqual([expected, expected]);
  });

  it('sees the rows of its own table, whatever is appended meanwhile', async () => {
    const batches = upTo(24, (n) => rowsFrom(n * 5000, 5000).map((row) => ({ ...row, word: `w${row.id >> 7}` })));
    const probes = table({ id: upTo(50, (i) => i * 2399) });
    const queriesOn = (rows) => [
      byWord(rows.where((r) => r.word.includes('1'))),
      probes.join(rows, id, id, (_, b) => b),
      rows.orderByDescending((r) => r.word).take(3),
    ];
    let live = table([]).indexBy(id);
    const results = [];
    for (const batch of batches) {
      live = live.concat(table(batch));
      results.push(Promise.all(queriesOn(live).map((query) => query.toArrayAsync())));
      await turn().then(turn);
    }
    const all = table(batches.flat());
    expect(await Promise.all(results)).toEqual(
      batches.map((_, n) => queriesOn(all.take((n + 1) * 5000).memoize()).map((query) => query.toArray())),
    );
  });
});

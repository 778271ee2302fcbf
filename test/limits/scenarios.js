// Each scenario runs in a process of its own, against the built package. Unless it is async, the event loop never turns.
import assert from 'node:assert/strict';
import { CapacityError, configure, Dictionary, Enumerable, from, HashSet, List, StringComparer } from 'hashlinq';
import { table } from 'hashlinq/columns';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const scatter = (n) => Math.imul(n, 0x9e3779b1) >> 1;
const same = (key) => key;

/** Live megabytes: the heap, array buffers and Wasm memories. */
function megabytes() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}

/** How much memory grows over the last nine tenths of the rounds. */
function growthOver(rounds, round) {
  let early = 0;
  for (let i = 0; i < rounds; i++) {
    if (i === rounds / 10) early = megabytes();
    round(i);
  }
  return { growth: megabytes() - early };
}

function churn(live, makeKey, rounds) {
  const set = new HashSet(range(live).map(makeKey));
  let next = live;
  const result = growthOver(rounds, () => {
    for (const end = next + live; next < end; next++)
      assert(set.add(makeKey(next)) && set.delete(makeKey(next - live)));
  });
  return { ...result, engine: set.engine };
}

const ints = range(50_000).map(scatter);
const strings = ints.map((n) => `key ${n}`);

/** A window of rows whose strings are ever new. */
function roll(length, batch, rounds, drop) {
  const rowsFrom = (first, count) => table(range(count).map((i) => ({ id: first + i, name: `name ${first + i}` })));
  let live = rowsFrom(0, length);
  return growthOver(rounds, (round) => {
    const first = (round + 1) * batch;
    live = drop(live.concat(rowsFrom(length + first - batch, batch)), batch, first).memoize();
    assert.equal(live.first().name, `name ${first}`);
  });
}

const scenarios = {
  joins: () =>
    growthOver(2000, (i) => {
      const keys = i % 2 ? ints : strings;
      assert.equal(from(keys).join(keys, same, same, same).count(), 50_000);
    }),

  droppedDictionaries() {
    let engine;
    const result = growthOver(2000, () => {
      const dictionary = from(ints).toDictionary(same);
      assert.equal(dictionary.getMany(ints)[7], ints[7]);
      engine = dictionary.engine;
    });
    return { ...result, engine };
  },

  abandonedIterators: () =>
    growthOver(2000, () => assert.equal(from(ints).join(ints, same, same, same)[Symbol.iterator]().next().value, 0)),

  churnInts: () => churn(100_000, scatter, 100),
  churnSequence: () => churn(100_000, same, 100),
  churnStrings: () => churn(400_000, (n) => `a key of some length, ${n}`, 30),

  churnCulture() {
    const set = new HashSet(StringComparer.invariantCulture);
    return growthOver(500_000, (n) => assert(set.add(`слово${n}`) && set.delete(`слово${n}`) && !set.has(`нет${n}`)));
  },

  refills() {
    const dictionary = new Dictionary();
    return growthOver(500_000, () => dictionary.set(1, 1).clear());
  },

  shortWindow: () => roll(500, 10, 20_000, (rows, batch) => rows.skip(batch)),
  longWindow: () => roll(100_000, 1000, 2000, (rows, _, first) => rows.where((r) => r.id.ge(first))),
  windowOfLargeBatches: () => roll(100_000, 9000, 300, (rows, batch) => rows.skip(batch)),

  manyIndexes() {
    const key = (r) => r.key;
    const before = megabytes();
    const all = range(100).map((n) => table({ key: n % 2 ? ints : strings, n: ints.map(() => n) }).indexBy(key));
    const isRight = (each, n) =>
      table({ key: [(n % 2 ? ints : strings)[n]] })
        .join(each, key, key, (_, row) => row)
        .first().n === n;
    const wrong = [...all, ...all].filter((each, n) => !isRight(each, n % 100)).length;
    return { wrong, each: (megabytes() - before) / all.length };
  },

  /** The peak, in megabytes, of one summary of many groups, and of a hundred at once. */
  async manyAsync() {
    const rows = table({ key: range(200_000).map(scatter) });
    const start = megabytes();
    async function peakOf(queries) {
      let [peak, slices] = [0, 0];
      const onProgress = () => {
        if (slices++ % queries === 0) peak = Math.max(peak, megabytes() - start);
      };
      const counts = range(queries).map((n) => rows.skip(n).distinct().countAsync({ onProgress }));
      assert.deepEqual(
        await Promise.all(counts),
        range(queries).map((n) => 200_000 - n),
      );
      return peak;
    }
    return { one: await peakOf(1), hundred: await peakOf(100) };
  },

  /** The first rows have thousands of matches each, and the rest none. */
  skewedJoin() {
    const outer = range(1e6).map((n) => (n < 1024 ? 0 : n));
    let peak = 0;
    const watch = (n, index) => {
      if (index % 100_000 === 0) peak = Math.max(peak, process.memoryUsage().heapUsed / 2 ** 20);
      return n;
    };
    const { length } = from(outer).join(Array(2000).fill(0), same, same, same).select(watch).toArray();
    return { length, peak };
  },

  manySmall() {
    const all = range(200_000).map(
      (n) =>
        new Dictionary([
          [n, 1],
          [`k${n}`, 2],
          [[n], 3],
        ]),
    );
    return { wrong: all.filter((each, n) => each.get(n) + each.get(`k${n}`) + each.get([n]) !== 6).length };
  },

  manyLarge() {
    const all = range(500).map((n) => from(ints).toDictionary(same, () => n));
    for (const each of all) each.getMany(ints);
    const inKernel = all.filter((each) => each.engine === 'wasm').length;
    return { inKernel, wrong: all.filter((each, n) => each.size !== 50_000 || each.get(ints[n]) !== n).length };
  },

  hugeSet() {
    const set = new HashSet();
    for (let n = 0; n < 20e6; n++) set.add(n * 53);
    let found = 0;
    for (let n = 0; n < 21e6; n += 1000) found += Number(set.has(n * 53));
    return { size: set.size, found, engine: set.engine };
  },

  hugeStringSet() {
    const set = new HashSet();
    for (let n = 0; n < 20e6; n++) set.add(`k${n}`);
    return {
      size: set.size,
      ends: [set.has('k0'), set.delete('k19999999'), set.add('k5'), set.has('k')],
      engine: set.engine,
    };
  },

  /** Without the limit, V8 would end the process. */
  tooLong() {
    const endless = () => Enumerable.range(0, 2 ** 31).where(() => true);
    const attempts = {
      known: () => Enumerable.range(0, 2 ** 31).toArray(),
      toArray: () => endless().toArray(),
      fractions: () =>
        endless()
          .select((n) => n + 0.5)
          .toArray(),
      groupBy: () =>
        endless()
          .groupBy(() => 0)
          .count(),
      chunk: () =>
        endless()
          .chunk(2 ** 30)
          .first(),
      takeLast: () =>
        endless()
          .takeLast(2 ** 30)
          .first(),
      median: () => endless().median(),
      toSet: () => endless().toSet(),
      list: () => endless().aggregate(new List(), (list, n) => list.add(n) ?? list),
    };
    for (const attempt of Object.values(attempts)) {
      assert.throws(attempt, CapacityError);
      globalThis.gc();
    }
    return { last: Enumerable.range(0, 112e6).toArray().at(-1) };
  },

  /** The peak, in megabytes, while 20 million rows pass through a summary of ten groups. */
  longSummary() {
    const start = megabytes();
    let peak = 0;
    const value = (n) => {
      if (n % 5e6 === 4e6) peak = Math.max(peak, megabytes() - start);
      return n;
    };
    const fields = (g) => ({ n: g.count(), sum: g.sum(value), top: g.maxBy(same), spread: g.variance() });
    const groups = Enumerable.range(0, 20e6)
      .summarizeBy((n) => `k${n % 10}`, fields)
      .toArray();
    return { sizes: groups.map(({ n }) => n), peak };
  },

  /** Run with a small limit on Wasm memory. */
  outOfMemory() {
    const keys = range(400_000);
    return [same, scatter, (n) => `text ${n}`, (n) => [n, n]].map((makeKey) => {
      const single = new Dictionary();
      const engines = new Set();
      for (const n of keys) engines.add(single.set(makeKey(n), n).engine);
      const bulk = from(keys).toDictionary(makeKey);
      return {
        engines: [...engines],
        wrong: keys.filter((n) => single.get(makeKey(n)) !== n || bulk.get(makeKey(n)) !== n).length,
        joined: from(keys)
          .join(keys, makeKey, makeKey)
          .count(([a, b]) => a === b),
        distinct: from(keys).concat(keys).distinctBy(makeKey).count(),
        sorted: from(keys).orderByDescending(same).toArray()[0],
      };
    });
  },
};

configure({ engine: process.argv[3] });
console.log(JSON.stringify(await scenarios[process.argv[2]]()));

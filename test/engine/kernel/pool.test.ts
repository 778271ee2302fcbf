import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');
const nextJob = () => new Promise((resolve) => setTimeout(resolve));
const repeat = (times, action) => Array.from({ length: times }, action);

/** Work on these takes an instance of more than 20 MB. */
const LARGE = repeat(700_000, (_, n) => `${n}`.padEnd(16, '.'));
const SMALL = LARGE.slice(0, 2000);

let rows: typeof import('hashlinq');
let columns: typeof import('hashlinq/columns');
let instances = 0;
let refusedFrom = Infinity;
let baseline = 0;

/** The live megabytes outside the heap, Wasm memories among them, that the test has added. */
function held() {
  gc();
  gc();
  return process.memoryUsage().external / 2 ** 20 - baseline;
}

beforeEach(async () => {
  vi.resetModules();
  rows = await import('hashlinq');
  columns = await import('hashlinq/columns');
  [instances, refusedFrom, baseline] = [0, Infinity, 0];
  const Instance = new Proxy(WebAssembly.Instance, {
    construct(Real, args) {
      if (++instances >= refusedFrom) throw new RangeError('no more memories');
      return new Real(...args);
    },
  });
  vi.stubGlobal('WebAssembly', { Module: WebAssembly.Module, Instance });
  await nextJob();
  baseline = held();
});
afterEach(() => vi.unstubAllGlobals());

function* stream(keys) {
  yield* keys;
}

/** Each gives the number of its distinct keys. */
const WORK = {
  query: (keys) => rows.from(keys).distinct().count(),
  generator: (keys) =>
    rows
      .from(stream(keys))
      .distinctBy((key) => [key])
      .count(),
  sort: (keys) => rows.from(keys).order(rows.StringComparer.ordinal).toArray().length,
  columns: (keys) => columns.groupIds(keys).firstRows.length,
};

describe.each(Object.keys(WORK))('%s', (name) => {
  const run = (keys) => expect(WORK[name](keys)).toBe(keys.length);

  it('lets a large instance go in a service whose collections all come right after small work', async () => {
    run(LARGE);
    expect(held()).toBeGreaterThan(20);
    let megabytes = Infinity;
    // Work of unknown size has to try the large instance 16 times. V8's compiler may hold it a moment longer.
    for (let job = 0; job < 24 && megabytes >= 4; job++) {
      await nextJob();
      run(SMALL);
      megabytes = held();
    }
    expect(megabytes).toBeLessThan(4);
  });

  it('lets a large instance go in synchronous code', () => {
    run(LARGE);
    repeat(256, () => run(SMALL));
    expect(held()).toBeLessThan(4);
  });

  it('lets a large instance go after many rows with few keys', () => {
    const few = LARGE.map((_, n) => SMALL[n % 1000].slice(0, 4));
    run(LARGE);
    const work = () => WORK[name](name === 'sort' ? few.slice(0, 200_000) : few);
    repeat(16, work);
    expect(Math.min(...repeat(8, () => work() && held()))).toBeLessThan(10);
  });

  it('keeps a large instance warm while large and small work alternate', () => {
    const round = () => {
      run(LARGE);
      repeat(10, () => run(SMALL));
      return Math.round(held());
    };
    const first = round();
    const made = instances;
    // V8's compiler may hold a round's large result a moment longer.
    const least = Math.min(first, ...repeat(2, round));
    expect([Math.min(...repeat(3, round)), instances]).toEqual([least, made]);
  });

  it('keeps a large instance warm for few rows that need it', () => {
    const long = repeat(1000, (_, n) => `${n}`.padEnd(12_000, '.'));
    rows.configure({ engine: 'wasm' });
    repeat(4, () => run(long));
    // `configure` has loaded the kernel of rows, which these two do not use.
    expect(instances).toBe(name === 'columns' || name === 'sort' ? 2 : 1);
  });

  it('does not ask again for an instance that the runtime refused', () => {
    refusedFrom = 1;
    repeat(3, () => run(SMALL));
    expect(instances).toBe(refusedFrom);
  });
});

describe('what lives long', () => {
  it('gives a small collection no large instance, even if the runtime has no other', async () => {
    WORK.query(LARGE);
    refusedFrom = 2;
    const sets = repeat(3, () => rows.from(SMALL).toHashSet());
    await nextJob();
    expect(held()).toBeLessThan(4);
    expect(sets.map((set) => set.has(SMALL[7]))).toEqual([true, true, true]);
  });

  it('gives a small index no large instance, and an index that gave way holds none', async () => {
    const large = columns.createIndex(LARGE);
    const small = repeat(14, () => columns.createIndex(SMALL.slice(0, 10)));
    await nextJob();
    expect(held()).toBeLessThan(20);
    for (const index of [large, ...small]) expect([...columns.joinIndices([SMALL[7]], index).right]).toEqual([7]);
  });

  it('keeps the 14 indexes last used, and leaves instances to calls', () => {
    const indexes = repeat(14, () => columns.createIndex(SMALL));
    for (const index of indexes.toReversed()) columns.joinIndices(['x'], index);
    columns.createIndex(SMALL);
    const made = instances;
    WORK.columns(SMALL);
    expect([made, instances]).toEqual([14, 15]);
  });

  it('makes room for collections again when large ones have been collected', async () => {
    const engineOfLarge = () => {
      const set = new rows.HashSet();
      set.ensureCapacity(2e6);
      return set.add([SMALL[0]]) && set.engine;
    };
    expect(repeat(25, engineOfLarge).lastIndexOf('wasm')).toBe(23);
    await nextJob();
    gc();
    await vi.waitFor(() => expect(engineOfLarge()).toBe('wasm'));
  });
});

import { StringComparer } from 'hashlinq';
import {
  BlockingCollection,
  ConcurrentBag,
  ConcurrentDictionary,
  ConcurrentQueue,
  ConcurrentStack,
} from 'hashlinq/concurrent';
import { describe, expect, it } from 'vitest';
import { keyOf, sealed } from './tasks.js';
import { sharedInts, useThreads } from './threads.js';

const { run, start, resultOf } = useThreads();
const THREADS = 6;
/** A thread on a crowded machine can lose the processor for long while it holds a lock. */
const PATIENT = { lockTimeout: 50_000 };
const upTo = (length) => Array.from({ length }, (_, n) => n);
const sorted = (numbers) => Int32Array.from(numbers).sort();

describe('a dictionary, while it grows and shrinks', () => {
  const create = (entries = []) => new ConcurrentDictionary(entries, null, PATIENT);

  it('loses no update', async () => {
    const table = create();
    await run(THREADS, 'increment', table, 3000);
    const total = THREADS * 3000;
    expect(table.getMany(['number', 'record', 'swapped'])).toEqual([total, { n: total }, [total]]);
    expect(table.size).toBe(3);
  });

  it('has one winner of tryAdd, of getOrAdd and of tryRemove', async () => {
    const table = create();
    const keys = upTo(3000);
    const results = await run(THREADS, 'claim', table, keys.length);
    expect(sorted(results.flatMap(({ won }) => won))).toEqual(sorted(keys));
    for (const [id, { won, agreed }] of results.entries()) {
      expect(table.getMany(won.map(keyOf))).toEqual(won.map(() => id));
      expect(agreed).toEqual(table.getMany(keys.map((n) => `made ${n}`)));
    }
    expect((await run(THREADS, 'removeAll', table, keys.length)).flat()).toHaveLength(keys.length);
    expect(table.size).toBe(keys.length);
  });

  it('shows no torn value, and each lasting key once in every iteration', async () => {
    const table = create(upTo(40).map((n) => [keyOf(n), sealed(n, 1)]));
    await run(THREADS, 'writeOrRead', table, 40, 12_000, sharedInts());
    expect(table.size).toBe(40);
  });

  it('hides no entry while a deletion moves it', async () => {
    const keys = upTo(60);
    const table = create(keys.map((key) => [key, key]));
    await run(3, 'shiftOrFind', table, keys.length, 1_500_000, sharedInts(keys.length + 1));
    expect(table.getMany(keys)).toEqual(keys);
  });

  it('lets a reader finish a long copy that writers keep spoiling', async () => {
    const table = create([['large', new Int32Array(250_000)]]);
    const finished = sharedInts();
    const writers = run(3, 'overwriteLarge', table, finished);
    for (const versions = new Set(); versions.size < 8; ) {
      const value = versions.size % 2 ? table.get('large') : [...table.values()][0];
      expect(value.findIndex((part) => part !== value[0])).toBe(-1);
      versions.add(value[0]);
    }
    Atomics.store(finished, 0, 1);
    await writers;
  });

  it('finds the keys of a thread that met shapes and typed arrays in another order', async () => {
    const keys = [{ a: 1, b: 2 }, { c: 1, d: 2 }, Int8Array.of(1), Uint8Array.of(1)];
    const table = create(keys.map((key) => [key, 'old']));
    await run(
      1,
      'setAll',
      table,
      [keys[3], keys[2], { d: 2, c: 1 }, { b: 2, a: 1 }].map((key, i) => [key, i]),
    );
    expect([table.size, table.getMany(keys)]).toEqual([4, [3, 2, 1, 0]]);
  });

  it('brings its comparer to other threads', async () => {
    const table = new ConcurrentDictionary([['Ærø', 1]], StringComparer.ordinalIgnoreCase);
    await run(1, 'setAll', table, [['æRØ', 2]]);
    expect([...table]).toEqual([['Ærø', 2]]);
  });
});

/** Checks what each consumer took, as `[producer, n]` or as `producer * items + n`. */
function expectEachOnce(takers, producers, items, ordered) {
  const numbers = takers.map((taken) => taken.map((item) => (Array.isArray(item) ? item[0] * items + item[1] : item)));
  expect(sorted(numbers.flat())).toEqual(sorted(upTo(producers * items)));
  for (const taken of ordered ? numbers : []) {
    for (const producer of upTo(producers)) {
      const own = taken.filter((n) => Math.floor(n / items) === producer);
      expect(Int32Array.from(own)).toEqual(sorted(own));
    }
  }
}

it.each([ConcurrentQueue, ConcurrentStack, ConcurrentBag])('each item of %o is taken exactly once', async (Class) => {
  const collection = new Class(null, PATIENT);
  const takers = await run(THREADS, 'addAndTake', collection, 4400);
  expectEachOnce([...takers, [...collection]], THREADS, 4400, Class === ConcurrentQueue);
});

it('a stack keeps ranges together', async () => {
  const stack = new ConcurrentStack(null, PATIENT);
  await run(THREADS, 'ranges', stack, 2000);
  expect(stack.size).toBe(THREADS * 1000 * 3);
});

describe('a blocking collection', () => {
  it.each([1, 64])('of capacity %i hands over each item once, in the order of its producer', async (capacity) => {
    const collection = new BlockingCollection({ capacity, ...PATIENT });
    const items = capacity === 1 ? 200 : 1500;
    expectEachOnce(await run(8, 'produceOrConsume', collection, items, sharedInts()), 4, items, true);
    expect(collection.isCompleted).toBe(true);
  });

  it.each([
    ['take', [], (collection) => collection.add('x'), 'x'],
    ['takeAsync', [], (collection) => collection.add('x'), 'x'],
    ['tryTake', [50_000], (collection) => collection.add('x'), 'x'],
    ['take', [], (collection) => collection.completeAdding(), 'InvalidOperationError'],
    ['tryAdd', ['y', 50_000], (collection) => collection.clear(), true],
    ['add', ['y'], (collection) => collection.completeAdding(), 'InvalidOperationError'],
  ])('keeps a thread in %s until another acts (%#)', async (method, args, act, outcome) => {
    const collection = new BlockingCollection({ capacity: 1 });
    if (args[0] === 'y') collection.add('full');
    const [worker] = start(1, 'call', collection, method, ...args);
    await resultOf(worker);
    const result = resultOf(worker);
    // A thread whose wait did not keep it alive would have ended by then.
    setTimeout(act, 30, collection);
    expect(await result).toBe(outcome);
  });
});

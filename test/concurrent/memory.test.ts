import { CapacityError } from 'hashlinq';
import { BlockingCollection, ConcurrentDictionary, ConcurrentQueue, ConcurrentStack } from 'hashlinq/concurrent';
import { describe, expect, it, vi } from 'vitest';
import { random } from '../support/keys.js';
import { keyOf, sealed } from './tasks.js';
import { sharedInts, useThreads } from './threads.js';

const { run } = useThreads();
const maxBytes = 200_000;
const bytesOf = (collection) => collection.handle.memory.buffer.byteLength;

/** Adds 0, 1, 2 … until the collection is full, and returns those that fitted. */
function fill(add): number[] {
  const added = [];
  const addAll = () => {
    while (added.length < maxBytes) {
      add(added.length);
      added.push(added.length);
    }
  };
  expect(addAll).toThrow(CapacityError);
  expect(added.length).toBeGreaterThan(500);
  return added;
}

describe.each([
  ['numbers', (n) => n],
  ['strings', (n) => `${n}`.padEnd(n % 90)],
])('at maxBytes, with %s', (_, make) => {
  it('a dictionary keeps all earlier entries, and takes again what was deleted', () => {
    const table = new ConcurrentDictionary(null, null, { maxBytes });
    const keys = fill((n) => table.set(make(n), make(n))).map(make);
    expect(() => table.set(keys[0], 'x'.repeat(maxBytes / 2))).toThrow(/memory is full \(maxBytes is 200000\)/);
    expect(table.tryAdd(keys[0], 'x'.repeat(maxBytes / 2))).toBe(false);
    expect(ConcurrentDictionary.attach(table.handle).getMany(keys)).toEqual(keys);
    expect([table.size, [...table].length, table.has('x'.repeat(maxBytes * 2))]).toEqual([
      keys.length,
      keys.length,
      false,
    ]);
    for (const key of keys) expect(table.delete(key) && table.tryAdd(key, key)).toBe(true);
    expect(bytesOf(table)).toBeLessThan(maxBytes + 70_000);
  });

  it.each(['delete', 'clear'])('what a dictionary frees by %s serves one large value', (method) => {
    const table = new ConcurrentDictionary(null, null, { maxBytes });
    for (const n of fill((n) => table.set(make(n), make(n)))) table[method](make(n));
    expect(table.set(1, 'x'.repeat(maxBytes - 500)).size).toBe(1);
  });

  it('a queue keeps its items, and what it frees serves one large item', () => {
    const queue = new ConcurrentQueue(null, { maxBytes });
    const items = fill((n) => queue.enqueue(make(n))).map(make);
    expect(items.map(() => queue.tryDequeue())).toEqual(items);
    queue.enqueue('x'.repeat(maxBytes - 100));
    expect(queue.size).toBe(1);
  });
});

it('pushes nothing of a range that does not fit, and keeps none of its space', () => {
  const third = 'x'.repeat(maxBytes * 0.3);
  const stack = new ConcurrentStack([third], { maxBytes });
  expect(() => stack.pushRange([third, third, third])).toThrow(CapacityError);
  stack.pushRange([third, third]);
  expect(stack.size).toBe(3);
});

it('does not wait for memory', async () => {
  const collection = new BlockingCollection({ maxBytes });
  fill((n) => collection.add(`${n}`));
  await expect(collection.addAsync('more')).rejects.toThrow(CapacityError);
});

it('stays flat under overwriting and under ever new keys', () => {
  const table = new ConcurrentDictionary();
  const next = random(3);
  const lengths = new Map();
  for (let i = 0; i < 30_000; i++) {
    const key = Math.floor(next() * 100);
    lengths.set(key, Math.floor(next() ** 4 * 3000));
    table.set(key, new Uint8Array(lengths.get(key)).fill(key));
    table.set(`passing ${i}`, [i]).delete(`passing ${i - 100}`);
  }
  for (const [key, length] of lengths) expect(table.get(key)).toEqual(new Uint8Array(length).fill(key));
  // About 20 MB have passed through.
  expect(bytesOf(table)).toBeLessThanOrEqual(2 ** 18);
});

it('gets all of its memory back from threads that raced', async () => {
  const entries = Array.from({ length: 40 }, (_, n) => [keyOf(n), sealed(n, 1)]);
  const table = new ConcurrentDictionary(entries, null, { maxBytes: 2 ** 21, lockTimeout: 50_000 });
  await run(6, 'writeOrRead', table, entries.length, 6000, sharedInts());
  table.clear();
  expect(table.set(1, new Uint8Array(2 ** 21 - 300)).size).toBe(1);
});

it('takes no shared memory to attach', () => {
  const { handle } = new ConcurrentDictionary([['a', 1]], null, { maxBytes: 300 });
  for (let i = 0; i < 500; i++) expect(ConcurrentDictionary.attach(handle).get('a')).toBe(1);
});

it('does not provoke the garbage collector anew each time that it is attached', () => {
  const table = new ConcurrentDictionary();
  for (let i = 0; i < 10; i++) table.set(i, new Uint8Array(2 ** 20));
  const allocate = vi.spyOn(globalThis, 'ArrayBuffer');
  try {
    for (let i = 0; i < 50; i++) ConcurrentDictionary.attach(structuredClone(table.handle)).has(1);
    expect(allocate).not.toHaveBeenCalled();
  } finally {
    allocate.mockRestore();
  }
});

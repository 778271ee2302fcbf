import { setTimeout } from 'node:timers/promises';
import { InvalidOperationError } from 'hashlinq';
import { BlockingCollection, ConcurrentDictionary, ConcurrentQueue } from 'hashlinq/concurrent';
import { expect, it } from 'vitest';
import { random } from '../support/keys.js';
import { checkSealed, keyOf, sealed } from './tasks.js';
import { useThreads } from './threads.js';

const { start, resultOf } = useThreads();
const HASTY = { lockTimeout: 10 };
const next = random(5);

async function terminateSoon(workers) {
  // A writer may itself give up on a lock, which is one more way to stop.
  await Promise.allSettled(workers.map((worker) => resultOf(worker.on('error', () => {}))));
  await setTimeout(next() * 15);
  await Promise.all(workers.map((worker) => worker.terminate()));
}

/** Whether the action went through, as opposed to giving up on a lock. */
function goesOn(action): boolean {
  try {
    action();
    return true;
  } catch (error) {
    expect(error).toBeInstanceOf(InvalidOperationError);
    expect(error.message).toMatch(/lockTimeout \(10 ms\).*terminated/);
    return false;
  }
}

it('leaves every entry readable and whole when writers are terminated at random moments', async () => {
  const numbers = Array.from({ length: 24 }, (_, n) => n);
  for (let round = 0; round < 6; round++) {
    const entries = numbers.map((n) => [keyOf(n), sealed(n, 1)]);
    const table = new ConcurrentDictionary(entries, null, HASTY);
    const queue = new ConcurrentQueue(null, HASTY);
    await terminateSoon(start(3, 'writeForever', table, queue, numbers.length));

    for (const n of numbers) checkSealed(n, table.get(keyOf(n)));
    const keys = [...table.keys()];
    expect(new Set(keys.map((key) => JSON.stringify(key))).size).toBe(keys.length);
    expect(table.size).toBe(keys.length);
    expect(table.getMany(keys)).not.toContain(undefined);
    for (const n of numbers) {
      const before = table.get(keyOf(n));
      const written = goesOn(() => table.set(keyOf(n), 'new'));
      expect(table.get(keyOf(n))).toEqual(written ? 'new' : before);
    }
    goesOn(() => {
      while (queue.size > 0) checkSealed(0, queue.tryDequeue());
    });
  }
});

/** Terminates threads that spend most of their time under a lock, until one has taken the lock with it. */
async function withLostLock(create, call, probe) {
  for (let tries = 0; tries < 100; tries++) {
    const collection = create();
    await terminateSoon(start(1, 'copyForever', collection, ...call));
    if (!goesOn(() => probe(collection))) return collection;
  }
  throw new Error('No thread was terminated under its lock');
}

const LARGE = new Int32Array(500_000).fill(7);

it('fails the writers of a lost lock after lockTimeout, and no reader', async () => {
  const create = () => new ConcurrentDictionary([['key', LARGE]], null, HASTY);
  const table = await withLostLock(create, ['set', 'key', LARGE], (table) => table.set('key', LARGE));
  expect(table.get('key').filter((part) => part === 7)).toHaveLength(LARGE.length);
  expect([...table.keys()]).toEqual(['key']);
});

it('fails the waits of a blocking collection whose lock is lost', async () => {
  function create() {
    const collection = new BlockingCollection(HASTY);
    for (let i = 0; i < 3; i++) collection.add(LARGE);
    return collection;
  }
  const collection = await withLostLock(create, ['toArray'], (collection) => collection.tryAdd(1));
  expect(goesOn(() => collection.take())).toBe(false);
  await expect(collection.takeAsync()).rejects.toThrow(InvalidOperationError);
});

it.each(['take', 'takeAsync'])('loses no item to a thread that was terminated while waiting in %s', async (method) => {
  const collection = new BlockingCollection();
  await terminateSoon(start(2, 'call', collection, method));
  const taken = collection.takeAsync();
  collection.add('kept');
  expect(await taken).toBe('kept');
});

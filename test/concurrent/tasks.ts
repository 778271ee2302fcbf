// What the worker threads do. Each task gets its thread's `{ id, count, together, say }`, and then its arguments.
import assert from 'node:assert/strict';
import { random } from '../support/keys.js';

/** Gives a function that returns once all `count` threads have called it as often. */
export function barrier(arrived: Int32Array, count: number) {
  let target = 0;
  return () => {
    target += count;
    Atomics.add(arrived, 0, 1);
    Atomics.notify(arrived, 0);
    for (let seen = Atomics.load(arrived, 0); seen < target; seen = Atomics.load(arrived, 0)) {
      Atomics.wait(arrived, 0, seen);
    }
  };
}

export const keyOf = (n: number) => [n, `key ${n}`, [n, 'é'], { n }][n & 3];

/** A value of varying size and kind that shows whose it is, and whether it is whole. */
export function sealed(key: number, version: number) {
  if (version % 4 === 0) return key + 0.5;
  return {
    key,
    version,
    text: String(version).repeat(version % 40),
    bytes: new Int32Array(version % 300).fill(version),
  };
}

export function checkSealed(key: number, value) {
  if (typeof value === 'number') assert.equal(value, key + 0.5);
  else assert.deepEqual(value, sealed(key, value.version));
}

/** Makes the table grow and shrink with keys of the thread's own, and checks that none goes astray. */
function churner(table, id: number, span = 1500) {
  let step = 0;
  return () => {
    const n = 1_000_000 * (id + 1) + (step % span);
    if (Math.floor(step++ / span) % 2 === 0) assert(table.tryAdd(keyOf(n), sealed(n, 4)));
    else assert.equal(table.tryRemove(keyOf(n)), n + 0.5);
  };
}

export function increment({ id }, table, rounds: number) {
  const churn = churner(table, id);
  for (let i = 0; i < rounds; i++) {
    table.addOrUpdate('number', 1, (_key, n) => n + 1);
    table.addOrUpdate('record', { n: 1 }, (_key, { n }) => ({ n: n + 1 }));
    let seen = table.getOrAdd('swapped', [0]);
    while (!table.tryUpdate('swapped', [seen[0] + 1], seen)) seen = table.get('swapped');
    churn();
  }
}

export function claim({ id }, table, keys: number) {
  const churn = churner(table, id);
  const won = [];
  const agreed = [];
  for (let n = 0; n < keys; n++) {
    if (table.tryAdd(keyOf(n), id)) won.push(n);
    agreed.push(table.getOrAdd(`made ${n}`, () => id));
    churn();
  }
  return { won, agreed };
}

export function removeAll(_thread, table, keys: number) {
  return Array.from({ length: keys }, (_, n) => table.tryRemove(keyOf(n))).filter((value) => value !== undefined);
}

/** Even threads overwrite the first `keys` keys and churn others. Odd ones read until all of those are done. */
export function writeOrRead({ id, count }, table, keys: number, rounds: number, finished: Int32Array) {
  const next = random(id + 1);
  const numbers = Array.from({ length: keys }, (_, n) => n);
  if (id % 2 === 0) {
    const churn = churner(table, id);
    try {
      for (let i = 0; i < rounds; i++) {
        const n = Math.floor(next() * keys);
        table.set(keyOf(n), sealed(n, i));
        churn();
      }
    } finally {
      Atomics.add(finished, 0, 1);
    }
    return;
  }
  do {
    for (const n of numbers) checkSealed(n, table.get(keyOf(n)));
    for (const [n, value] of table.getMany(numbers.map(keyOf)).entries()) checkSealed(n, value);
    const met = [];
    for (const [key, value] of table) {
      const n = typeof value === 'number' ? value - 0.5 : value.key;
      assert.deepEqual(key, keyOf(n));
      checkSealed(n, value);
      met.push(n);
    }
    assert.equal(new Set(met).size, met.length);
    assert.equal(met.filter((n) => n < keys).length, keys);
  } while (Atomics.load(finished, 0) < count / 2);
}

/** Thread 0 adds and deletes int keys in a table so small that entries move all the time. The others look for those that stay. */
export function shiftOrFind({ id }, table, keys: number, rounds: number, finished: Int32Array) {
  const next = random(7);
  for (let i = 0; id === 0 && i < rounds; i++) {
    const key = keys + Math.floor(next() * keys);
    if (!table.delete(key)) table.set(key, key);
    // Added again, a key that stays comes to lie behind others, so that deleting those moves it.
    if (i % 64 !== 0) continue;
    const moved = Math.floor(next() * keys);
    Atomics.add(finished, 1 + moved, 1);
    table.delete(moved);
    table.set(moved, moved);
    Atomics.add(finished, 1 + moved, 1);
  }
  if (id === 0) Atomics.store(finished, 0, 1);
  while (Atomics.load(finished, 0) === 0) {
    for (let key = 0; key < keys; key++) {
      const before = Atomics.load(finished, 1 + key);
      const value = table.get(key);
      if (value !== key && before % 2 === 0) assert.notEqual(Atomics.load(finished, 1 + key), before, `lost ${key}`);
    }
  }
}

export function overwriteLarge({ id }, table, finished: Int32Array) {
  for (let i = 0; Atomics.load(finished, 0) === 0; i++) table.set('large', new Int32Array(250_000).fill(i * 8 + id));
}

export const METHODS = {
  ConcurrentQueue: ['enqueue', 'tryDequeue'],
  ConcurrentStack: ['push', 'tryPop'],
  ConcurrentBag: ['add', 'tryTake'],
};

export function addAndTake({ id }, collection, items: number) {
  const [add, take] = METHODS[collection.handle.type];
  const taken = [];
  for (let n = 0; n < items; n++) {
    collection[add](n % 2 ? [id, n] : id * items + n);
    if (n % 1000 > 400) taken.push(collection[take](), collection[take]());
  }
  return taken.filter((item) => item !== undefined);
}

export function ranges({ id }, stack, rounds: number) {
  for (let n = 0; n < rounds; n++) {
    stack.pushRange([`${id} ${n} a`, `${id} ${n} b`, `${id} ${n} c`]);
    assert.equal(stack.size % 3, 0);
    if (n % 2) assert.match(stack.tryPopRange(3).join(), /^(.+) c,\1 b,\1 a$/);
  }
}

/** Even threads produce, and the last of them to finish completes. Half of each side use the async calls. */
export async function produceOrConsume({ id, count }, collection, items: number, finished: Int32Array) {
  const taken = [];
  if (id % 2 === 0) {
    for (let n = 0; n < items; n++) {
      if (id % 4) await collection.addAsync([id / 2, n]);
      else collection.add([id / 2, n]);
      assert(collection.size <= collection.capacity);
    }
    if (Atomics.add(finished, 0, 1) === count / 2 - 1) collection.completeAdding();
  } else if (id % 4 === 1) {
    for (const item of collection.consume()) taken.push(item);
  } else {
    for await (const item of collection) taken.push(item);
  }
  return taken;
}

export async function call({ say }, collection, method: string, ...args) {
  say('calling');
  try {
    return await collection[method](...args);
  } catch (error) {
    return error.name;
  }
}

export function setAll(_thread, table, entries) {
  for (const [key, value] of entries) table.set(key, value);
}

/** Makes each round's calls when all threads are ready for it, and notes when each began and ended. */
export function record({ id, together }, collection, script, clock: Int32Array) {
  const invoke = ([method, ...args]) => {
    if (method === 'size') return collection.size;
    if (method !== 'addOrUpdate') return collection[method](...args);
    return collection.addOrUpdate(args[0], args[1], (_key, current) => {
      // Lets another thread in between the read and the write.
      Atomics.wait(clock, 1, 0, 0.05);
      return `${current}+`;
    });
  };
  return script.map((round) => {
    together();
    if (id === 0) collection.clear();
    together();
    return round[id].map((call) => {
      const began = Atomics.add(clock, 0, 1);
      const result = invoke(call);
      return { call, result: result === collection ? undefined : result, began, ended: Atomics.add(clock, 0, 1) };
    });
  });
}

export function writeForever({ id, say }, table, queue, keys: number) {
  const churn = churner(table, id);
  for (let i = 1; ; i++) {
    if (i === 50) say('writing');
    table.set(keyOf(i % keys), sealed(i % keys, i));
    churn();
    queue.enqueue(sealed(0, i));
    if (queue.size > 100) queue.tryDequeue();
  }
}

export function copyForever({ say }, collection, method: string, ...args) {
  say('copying');
  for (;;) collection[method](...args);
}

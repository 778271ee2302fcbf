import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { fromAsync } from 'hashlinq/async';
import { expect, it } from 'vitest';
import { numbers, self, slowly, turn } from './support.js';

/** A callback whose calls end when the test says so. */
function gated() {
  const calls = [];
  return {
    calls,
    call: (item, index) => new Promise((resolve, reject) => calls.push({ item, index, resolve, reject })),
  };
}
const settle = async () => {
  for (let i = 0; i < 5; i++) await turn();
};

it('keeps the order and the limit, whenever calls and the source are ready', async () => {
  const delays = fc.array(fc.nat(3), { maxLength: 25 });
  const agrees = async (waits, concurrency, streams) => {
    let [open, most] = [0, 0];
    const source = streams ? slowly(waits) : waits;
    const query = fromAsync(source).select(
      async (turns, index) => {
        most = Math.max(most, ++open);
        for (let i = 0; i < turns; i++) await turn();
        return index;
      },
      { concurrency },
    );
    const results = [];
    for await (const index of query) {
      open--;
      results.push(index);
    }
    expect(results).toEqual(numbers(waits.length));
    expect(most).toBeLessThanOrEqual(concurrency);
    if (!streams) expect(most).toBe(Math.min(concurrency, waits.length));
  };
  await fc.assert(fc.asyncProperty(delays, fc.constantFrom(1, 2, 5, Infinity), fc.boolean(), agrees), {
    seed: 21,
    numRuns: 120,
  });
});

it('counts a result that waits to be read', async () => {
  const { calls, call } = gated();
  const result = fromAsync(numbers(5)).select(call, { concurrency: 3 }).toArray();
  await settle();
  calls[1].resolve('b');
  calls[2].resolve('c');
  await settle();
  expect(calls).toHaveLength(3);
  calls[0].resolve('a');
  await settle();
  for (const { resolve, index } of calls.slice(3)) resolve(index);
  expect(await result).toEqual(['a', 'b', 'c', 3, 4]);
});

it('forEach starts a call whenever one has ended, behind a slow one too, and waits for them all', async () => {
  const { calls, call } = gated();
  let isDone = false;
  const done = fromAsync(numbers(9))
    .forEach(call, { concurrency: 3 })
    .then(() => (isDone = true));
  for (let ended = 0; ended < 8; ended++) {
    await settle();
    expect(calls).toHaveLength(Math.min(ended + 3, 9));
    calls[ended + 1].resolve();
  }
  await settle();
  expect([isDone, calls.map(({ index }) => index)]).toEqual([false, numbers(9)]);
  calls[0].resolve();
  expect(await done).toBe(true);
});

it('gives a result while the source has nothing more yet, and then closes that', async () => {
  let closed = false;
  const items = [1];
  const source = {
    [Symbol.asyncIterator]: () => ({
      next: async () => (items.length > 0 ? { value: items.pop(), done: false } : new Promise(() => {})),
      return: async () => {
        closed = true;
        return { done: true };
      },
    }),
  };
  expect(
    await fromAsync(source)
      .select((n) => sleep(2, n), { concurrency: 4 })
      .first(),
  ).toBe(1);
  expect(closed).toBe(true);
});

it.each(['select', 'forEach'])('%s starts no call after a failure, and reports the first in order', async (name) => {
  const { calls, call } = gated();
  const query = fromAsync(numbers(9))[name](call, { concurrency: 4 });
  const outcome = (name === 'select' ? query.toArray() : query).catch(self);
  await settle();
  calls[2].reject('third');
  await settle();
  calls[0].resolve();
  await settle();
  calls[1].reject('second');
  expect(await outcome).toBe('second');
  // Vitest fails the run if this is left unhandled.
  calls[3].reject('fourth');
  await settle();
  expect(calls).toHaveLength(4);
});

it('gives the earlier results before an error of the source or of the callback itself', async () => {
  async function* failing() {
    yield* [0, 1];
    throw new Error('source');
  }
  const throwing = (n) => (n < 2 ? sleep(3, n) : expect.fail('callback'));
  for (const [source, message] of [
    [failing(), 'source'],
    [numbers(9), 'callback'],
  ]) {
    const results = [];
    const query = fromAsync(source).select(throwing, { concurrency: 8 });
    await expect(query.forEach((n) => void results.push(n))).rejects.toThrow(message);
    expect(results).toEqual([0, 1]);
  }
});

it('starts no call after an early end or an abort', async () => {
  const [ended, aborted] = [gated(), gated()];
  const first = fromAsync(numbers(9)).select(ended.call, { concurrency: 3 }).first();
  const controller = new AbortController();
  const all = fromAsync(slowly(numbers(9)), { signal: controller.signal })
    .forEach(aborted.call, { concurrency: 3 })
    .catch(self);
  while (aborted.calls.length < 3) await turn();
  ended.calls[0].resolve('a');
  controller.abort('enough');
  expect([await first, await all]).toEqual(['a', 'enough']);
  for (const { calls } of [ended, aborted]) {
    calls[1].resolve();
    calls[2].reject('late');
    await settle();
    expect(calls).toHaveLength(3);
  }
});

it('works between other operators, and twice in a row', async () => {
  const later = (n) => sleep(n % 3, n);
  const query = fromAsync(slowly(numbers(60)))
    .where((n) => n % 2 === 0)
    .select(later, { concurrency: 4 })
    .select(later, { concurrency: 7 })
    .join(fromAsync(numbers(30)).select(later, { concurrency: 5 }), self, self, self);
  expect(await query.toArray()).toEqual(numbers(15).map((n) => n * 2));
});

it.each([
  [{ concurrency: 0 }, RangeError, /concurrency must be one or more, but is 0/],
  [{ concurrency: -Infinity }, RangeError, /concurrency must be an integer/],
  [{ concurrency: 1.5 }, RangeError, /concurrency must be an integer/],
  [{ concurrency: NaN }, RangeError, /concurrency must be an integer/],
  [{ concurrency: '2' }, TypeError, /concurrency must be a number/],
  [{ concurency: 2 }, TypeError, /one of concurrency/],
  [2, TypeError, /options must be an object/],
])('refuses %o at the call', (options, type, message) => {
  for (const name of ['select', 'forEach']) {
    expect(() => fromAsync([])[name](self, options)).toThrow(type);
    expect(() => fromAsync([])[name](self, options)).toThrow(message);
  }
});

it('refuses a source that fills one row again, and takes one that repeats a row', async () => {
  function* refilled(row = { n: 0 }) {
    for (row.n = 0; row.n < 5; row.n++) yield row;
  }
  const later = (row) => sleep(1).then(() => row.n);
  const options = { concurrency: 3 };
  for (const open of [refilled, () => slowly(refilled())]) {
    await expect(fromAsync(open()).select(later, options).toArray()).rejects.toThrow('filled one object again');
    await expect(fromAsync(open()).forEach(later, options)).rejects.toThrow('filled one object again');
    const copies = fromAsync(open()).select((row) => ({ ...row }));
    expect(await copies.select(later, options).toArray()).toEqual([0, 1, 2, 3, 4]);
  }
  const counter = { n: 0 };
  const count = (row) => sleep(1).then(() => row.n++);
  await fromAsync(Array(9).fill(counter)).forEach(count, options);
  expect(counter.n).toBe(9);
});

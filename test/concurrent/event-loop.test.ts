import { BlockingCollection } from 'hashlinq/concurrent';
import { describe, expect, it, vi } from 'vitest';

/** Far more calls than fit between two turns of the event loop. */
const MANY = 1_500_000;

function filled(count: number) {
  const collection = new BlockingCollection();
  for (let n = 0; n < count; n++) collection.add(n);
  return collection;
}

describe('a timer fires during a loop that never has to wait:', () => {
  it.each([
    ['addAsync', (collection) => collection.addAsync(1)],
    ['takeAsync', (collection) => collection.tryAdd(1) && collection.takeAsync()],
    ['the iterator', (collection) => collection.tryAdd(1) && collection[Symbol.asyncIterator]().next()],
    ['calls that fail', (collection) => collection.takeAsync(AbortSignal.abort(0)).catch(() => {})],
  ])('%s', async (_, call) => {
    const collection = new BlockingCollection();
    for (let round = 0; round < 3; round++) {
      const timer = AbortSignal.timeout(1);
      for (let calls = 0; calls < MANY && !timer.aborted; calls++) await call(collection);
      expect(timer.aborted).toBe(true);
    }
  });
});

it('adds at the call, also when it settles in a later turn', async () => {
  const collection = new BlockingCollection();
  const calls = Array.from({ length: 100_000 }, (_, n) => collection.addAsync(n));
  collection.completeAdding();
  await Promise.all(calls);
  expect(collection.size).toBe(calls.length);
});

it('gives the consumers of one thread their items in order across turns', async () => {
  const collection = filled(150_000);
  let inOrder = 0;
  const consume = async () => {
    while (collection.size > 0) if ((await collection.takeAsync()) === inOrder) inOrder++;
  };
  await Promise.all([consume(), consume(), consume()]);
  expect(inOrder).toBe(150_000);
});

it('loses no item when a timer closes the iterator', async () => {
  const collection = filled(MANY);
  const iterator = collection[Symbol.asyncIterator]();
  let seen = 0;
  let seenAtClose = 0;
  setTimeout(() => {
    seenAtClose = seen;
    iterator.return();
  }, 5);
  while (!(await iterator.next()).done) seen++;
  expect([seen, seen + collection.size]).toEqual([seenAtClose, MANY]);
});

it('goes on under fake timers', async () => {
  vi.useFakeTimers();
  try {
    const collection = new BlockingCollection();
    for (let n = 0; n < MANY; n++) await collection.addAsync(n);
    expect(collection.size).toBe(MANY);
  } finally {
    vi.useRealTimers();
  }
});

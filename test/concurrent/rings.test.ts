import { getEventListeners } from 'node:events';
import { from, InvalidOperationError } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { BlockingCollection, ConcurrentBag, ConcurrentQueue, ConcurrentStack } from 'hashlinq/concurrent';
import { describe, expect, it } from 'vitest';
import { random } from '../support/keys.js';
import { METHODS } from './tasks.js';

describe.each([ConcurrentQueue, ConcurrentStack, ConcurrentBag])('%o', (Class) => {
  const [add, take] = METHODS[Class.name];
  const inOrder = (items) => (Class === ConcurrentQueue ? items : items.toReversed());

  it('is queried by its snapshot, whatever its size said a moment before', () => {
    const collection = new Class([1, 2, 3]);
    // As if another thread added two items between the two reads.
    Object.defineProperty(collection, 'size', { value: 1 });
    expect(from(collection).takeLast(1).toArray()).toEqual([[...collection].at(-1)]);
  });

  it('follows an array while it wraps, grows and shrinks', () => {
    const collection = new Class(['first']);
    const model = ['first'];
    const next = random(1);
    for (let i = 0; i < 16_000; i++) {
      if (next() < (i % 8000 < 3500 ? 0.8 : 0.2)) {
        model.push(i % 3 ? i : `${i}`);
        collection[add](model.at(-1));
      } else {
        const expected = Class === ConcurrentQueue ? model.shift() : model.pop();
        expect([collection.tryPeek(), collection[take]()]).toEqual([expected, expected]);
      }
      if (i % 1000 === 0) expect([collection.size, [...collection]]).toEqual([model.length, inOrder(model)]);
    }
  });

  it('iterates a snapshot', () => {
    const collection = new Class([1, undefined, null]);
    const iterator = collection[Symbol.iterator]();
    collection.clear();
    expect([[...iterator], collection.size, collection[take]()]).toEqual([inOrder([1, undefined, null]), 0, undefined]);
    expect(() => new Class({ maxBytes: 1 })).toThrow('items must be iterable');
  });
});

it('a stack takes ranges whole or not at all', () => {
  const stack = new ConcurrentStack([0]);
  expect(() => stack.pushRange([1, Symbol()])).toThrow(TypeError);
  stack.pushRange(Array.from({ length: 5000 }, (_, n) => n + 1));
  stack.pushRange([]);
  expect([stack.tryPopRange(0), stack.tryPopRange(2)]).toEqual([[], [5000, 4999]]);
  expect(stack.tryPopRange(2 ** 40)).toHaveLength(4999);
  expect(() => stack.tryPopRange(-1)).toThrow(RangeError);
});

describe('BlockingCollection', () => {
  it('gives up after a time-out, and not before', () => {
    const collection = new BlockingCollection({ capacity: 1 });
    const start = performance.now();
    expect([collection.tryTake(20), collection.tryAdd(1), collection.tryAdd(2, 20)]).toEqual([undefined, true, false]);
    expect(performance.now() - start).toBeGreaterThanOrEqual(40);
    expect(() => collection.tryTake(-1)).toThrow(RangeError);
    expect(() => new BlockingCollection({ capacity: 0 })).toThrow(RangeError);
  });

  it('gives its last items after adding is completed, and then says so', async () => {
    const collection = new BlockingCollection();
    collection.add(undefined);
    collection.completeAdding();
    expect([collection.isAddingCompleted, collection.isCompleted]).toEqual([true, false]);
    for (const add of ['add', 'tryAdd']) expect(() => collection[add](1)).toThrow(/adding has been completed/);
    await expect(collection.addAsync(1)).rejects.toThrow(InvalidOperationError);
    expect([[...collection], [...collection.consume()]]).toEqual([[undefined], [undefined]]);
    expect([collection.isCompleted, collection.tryTake(Infinity)]).toEqual([true, undefined]);
    expect(() => collection.take()).toThrow(InvalidOperationError);
    await expect(collection.takeAsync()).rejects.toThrow(InvalidOperationError);
  });

  it.each(['with', 'without'])('serves waiting calls in order, %s Atomics.waitAsync', async (mode) => {
    const { waitAsync } = Atomics;
    if (mode === 'without') Atomics.waitAsync = undefined;
    try {
      const collection = new BlockingCollection({ capacity: 2 });
      const numbers = Array.from({ length: 30 }, (_, n) => n);
      const early = numbers.slice(0, 10).map(() => collection.takeAsync());
      const item = [];
      const added = numbers.map((n) => collection.addAsync(Object.assign(item, [n])));
      const late = numbers.slice(10).map(() => collection.takeAsync());
      expect((await Promise.all([...early, ...late])).flat()).toEqual(numbers);
      await Promise.all(added);
    } finally {
      Atomics.waitAsync = waitAsync;
    }
  });

  it.each([(signal) => signal, (signal) => ({ signal })])(
    'neither takes nor adds after an abort (%#)',
    async (wrap) => {
      const collection = new BlockingCollection({ capacity: 1 });
      const controller = new AbortController();
      const taking = collection.takeAsync(wrap(controller.signal));
      const other = collection.takeAsync();
      collection.add('kept');
      const adding = collection.addAsync('dropped', wrap(controller.signal));
      controller.abort('stop');
      expect(await Promise.all([taking, adding, other].map((call) => call.catch(String)))).toEqual([
        'stop',
        'stop',
        'kept',
      ]);
      await expect(collection.addAsync(1, wrap(controller.signal))).rejects.toBe('stop');
      expect([collection.size, getEventListeners(controller.signal, 'abort')]).toEqual([0, []]);
      await expect(collection.takeAsync(wrap(100))).rejects.toThrow(TypeError);
    },
  );

  it('ends the wait of a closed iterator, which takes nothing more', async () => {
    const collection = new BlockingCollection();
    const iterator = collection[Symbol.asyncIterator]();
    const pending = iterator.next();
    await iterator.return();
    collection.add(1);
    expect([(await pending).done, (await iterator.next()).done, collection.size]).toEqual([true, true, 1]);
  });

  it('is a source for fromAsync', async () => {
    const collection = new BlockingCollection({ capacity: 1 });
    const total = fromAsync(collection).sum();
    for (const n of [1, 2, 3]) await collection.addAsync(n);
    collection.completeAdding();
    expect([await total, collection.size]).toEqual([6, 0]);
  });
});

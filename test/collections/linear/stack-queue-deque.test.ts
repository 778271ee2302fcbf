import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Deque, Queue, Stack } from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { checkAgainstModel, clearStep, filled, range, within } from '../model.js';

const sharedSteps = {
  get: [(c, i) => c.get(i), (m, i) => m[within(i, m.length)]],
  contains: [(c, a) => c.contains(a), (m, a) => m.includes(a)],
  toArray: [(c) => c.toArray(), (m) => [...m]],
  trimExcess: [(c) => c.trimExcess(), () => {}],
  clear: clearStep,
};

const addMany = (method, onModel) => [
  (c, _a, _b, _c, items) => {
    for (const item of items) c[method](item);
  },
  (m, _a, _b, _c, items) => {
    for (const item of items) m[onModel](item);
  },
];

/** The steps that take from, and look at, one end. */
function endSteps([take, tryTake, peek, tryPeek], onModel, position) {
  return {
    [take]: [(c) => c[take](), (m) => filled(m)[onModel]()],
    [tryTake]: [(c) => c[tryTake](), (m) => m[onModel]()],
    [peek]: [(c) => c[peek](), (m) => filled(m).at(position)],
    [tryPeek]: [(c) => c[tryPeek](), (m) => m.at(position)],
  };
}

describe('against an array', () => {
  it('Stack', () => {
    checkAgainstModel({
      create: (items) => [new Stack(items), [...items].reverse()],
      steps: {
        ...sharedSteps,
        ...endSteps(['pop', 'tryPop', 'peek', 'tryPeek'], 'shift', 0),
        push: addMany('push', 'unshift'),
      },
    });
  });

  it('Queue', () => {
    checkAgainstModel({
      create: (items) => [new Queue(items), [...items]],
      steps: {
        ...sharedSteps,
        ...endSteps(['dequeue', 'tryDequeue', 'peek', 'tryPeek'], 'shift', 0),
        enqueue: addMany('enqueue', 'push'),
      },
    });
  });

  it('Deque', () => {
    checkAgainstModel({
      create: (items) => [new Deque(items), [...items]],
      steps: {
        ...sharedSteps,
        ...endSteps(['removeFirst', 'tryRemoveFirst', 'peekFirst', 'tryPeekFirst'], 'shift', 0),
        ...endSteps(['removeLast', 'tryRemoveLast', 'peekLast', 'tryPeekLast'], 'pop', -1),
        addFirst: addMany('addFirst', 'unshift'),
        addLast: addMany('addLast', 'push'),
        set: [(c, i, a) => c.set(i, a), (m, i, a) => void m.splice(within(i, m.length), 1, a)],
      },
    });
  });
});

describe('a ring of many blocks', () => {
  it.each([0, 1, 4095, 4096, 5000])('keeps its order when it grows after turning %d slots', (turns) => {
    const queue = new Queue(range(8192));
    const deque = new Deque(range(8192));
    for (const n of range(turns + 30_000)) {
      if (n < turns) queue.dequeue();
      queue.enqueue(8192 + n);
      if (n < turns) deque.removeLast();
      deque.addFirst(-1 - n);
    }
    expect([...queue].filter((item, i) => item !== turns + i)).toEqual([]);
    expect(deque.toArray().filter((item, i) => item !== i - turns - 30_000)).toEqual([]);
    expect([queue.size, deque.size]).toEqual([38_192, 38_192]);
    while (queue.size > 0) queue.dequeue();
    expect(range(65_536).filter((slot) => queue._$at(slot) !== undefined)).toEqual([]);
  });
});

describe.each([
  [Stack, 'push', 'pop'],
  [Queue, 'enqueue', 'dequeue'],
  [Deque, 'addLast', 'removeFirst'],
  [Deque, 'addFirst', 'removeLast'],
])('%o with %s and %s', (Type, add, take) => {
  it('names the operation when it is empty', () => {
    expect(() => new Type()[take]()).toThrow(`${Type.name}.${take}: the collection is empty`);
  });

  it('holds undefined as an item', () => {
    const collection = new Type();
    collection[add](undefined);
    expect([collection.contains(undefined), collection[take](), collection.size]).toEqual([true, undefined, 0]);
    expect(collection.contains(undefined)).toBe(false);
  });

  it('releases a removed item', async () => {
    setFlagsFromString('--expose-gc');
    const collection = new Type();
    for (const id of range(20)) collection[add]({ id });
    const removed = new WeakRef(collection[take]());
    await new Promise((resolve) => setTimeout(resolve));
    runInNewContext('gc')();
    expect([removed.deref(), collection.size]).toEqual([undefined, 19]);
  });
});

import * as concurrent from '../node_modules/hashlinq/dist/bundle/concurrent.js';
import * as hashlinq from '../node_modules/hashlinq/dist/bundle/index.js';
import { lead, work } from '../threads.js';

function errorOf(action) {
  try {
    action();
  } catch (error) {
    return String(error);
  }
}

export const tasks = {
  threads: () =>
    lead(hashlinq, concurrent, (handles) => new Worker(import.meta.url, { type: 'module' }).postMessage(handles)),
  async blocking() {
    const collection = new concurrent.BlockingCollection();
    const calls = [
      (c) => c.add(1),
      (c) => c.tryAdd(1, 5),
      (c) => c.take(),
      (c) => c.tryTake(5),
      (c) => [...c.consume()],
    ];
    const errors = calls.map((call) => errorOf(() => call(collection)));
    return { errors, short: [collection.tryAdd('a'), collection.tryTake()] };
  },
  constructors: async () => Object.values(concurrent).map((Class) => errorOf(() => new Class())),
  async 'many-collections'() {
    const queues = [];
    const error = errorOf(() => {
      while (queues.length < 20_000) queues.push(new concurrent.ConcurrentQueue([queues.length]));
    });
    return { error, made: queues.length, intact: queues.every((queue, i) => queue.tryDequeue() === i) };
  },
};

if (typeof document === 'undefined') globalThis.onmessage = ({ data }) => work(concurrent, data);

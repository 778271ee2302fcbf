// Runs one scenario on the built package, and prints its result. A scenario's workers run the functions of `jobs`.
import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import {
  BlockingCollection,
  ConcurrentBag,
  ConcurrentDictionary,
  ConcurrentQueue,
  ConcurrentStack,
} from 'hashlinq/concurrent';

const megabytesOf = (collection) => collection.handle.memory.buffer.byteLength / 2 ** 20;

const CHUNK = new Uint8Array(2 ** 16);
const FILLERS = {
  ConcurrentDictionary: [ConcurrentDictionary, (table) => table.set(table.size, CHUNK)],
  ConcurrentQueue: [ConcurrentQueue, (queue) => queue.enqueue(CHUNK)],
  ConcurrentStack: [ConcurrentStack, (stack) => stack.push(CHUNK)],
  ConcurrentBag: [ConcurrentBag, (bag) => bag.add(CHUNK)],
  BlockingCollection: [BlockingCollection, (collection) => collection.add(CHUNK)],
};

function fill(collection, megabytes) {
  const [, add] = FILLERS[collection.handle.type];
  for (let i = 0; i < megabytes * 15; i++) add(collection);
  return collection;
}

const peak = () => ({ megabytes: process.resourceUsage().maxRSS / 1024 });

const jobs = {
  serve() {
    parentPort.on('message', ({ handle, megabytes }) => {
      parentPort.postMessage(fill(ConcurrentDictionary.attach(handle), megabytes).size);
    });
  },
  overwrite(table, id) {
    for (let i = 0; i < 1_000_000; i++) {
      table.set(i % 1000, 'x'.repeat((i * 31) % 200));
      table.set(`${id} ${i}`, [i]).delete(`${id} ${i - 500}`);
    }
  },
  // Each thread reads what the others have just put into new pages.
  grow(table, id) {
    let wrong = 0;
    for (let i = 0; i < 300; i++) {
      table.set([id, i], new Int32Array(20_000).fill(i));
      table.set(id, i);
      const other = (id + 1) % 4;
      const latest = table.get(other);
      if (latest !== undefined && table.get([other, latest]).at(-1) !== latest) wrong++;
    }
    return wrong;
  },
};

function onFourThreads(job, table) {
  const start = (id) => new Worker(new URL(import.meta.url), { workerData: { job, id, handle: table.handle } });
  return Promise.all([0, 1, 2, 3].map(async (id) => (await once(start(id), 'message'))[0]));
}

const scenarios = {
  async overwrite() {
    const table = new ConcurrentDictionary();
    await onFourThreads('overwrite', table);
    return { size: table.size, megabytes: megabytesOf(table) };
  },
  async grow() {
    let wrong = 0;
    for (let round = 0; round < 20; round++) {
      for (const count of await onFourThreads('grow', new ConcurrentDictionary())) wrong += count;
    }
    return { wrong };
  },
  manyEntries() {
    const table = new ConcurrentDictionary(null, null, { maxBytes: Infinity });
    for (let key = 0; key < 20e6; key++) table.set(key, key & 1);
    let ones = 0;
    for (const value of table.values()) ones += value;
    return { size: table.size, ones };
  },
  twoGigabytes() {
    const table = new ConcurrentDictionary(null, null, { maxBytes: Infinity });
    const value = new Int32Array(2 ** 18);
    try {
      for (;;) table.set(table.size, value.fill(table.size));
    } catch (error) {
      const wrong = [...table.keys()].filter((key) => table.get(key).at(-1) !== key).length;
      return { error: error.name, size: table.size, wrong };
    }
  },
  droppedCollections() {
    let sum = 0;
    for (let i = 0; i < 30_000; i++) sum += new ConcurrentQueue([1]).tryDequeue();
    return { sum };
  },
  droppedLarge(type, megabytes) {
    const [Class] = FILLERS[type];
    for (let total = 0; total < 1500; total += Number(megabytes)) fill(new Class(), megabytes);
    return peak();
  },
  async droppedByTwoThreads(filler) {
    const worker = new Worker(new URL(import.meta.url), {
      workerData: { job: 'serve', handle: new ConcurrentDictionary().handle },
    });
    await once(worker, 'message');
    for (let round = 0; round < 50; round++) {
      const table = fill(new ConcurrentDictionary(), filler === 'creator' ? 30 : 0);
      worker.postMessage({ handle: table.handle, megabytes: filler === 'worker' ? 30 : 0 });
      const [size] = await once(worker, 'message');
      if (table.size !== size) throw new Error('The threads disagree');
    }
    await worker.terminate();
    return peak();
  },
};

if (isMainThread) console.log(JSON.stringify(await scenarios[process.argv[2]](...process.argv.slice(3))));
else parentPort.postMessage(jobs[workerData.job](ConcurrentDictionary.attach(workerData.handle), workerData.id));

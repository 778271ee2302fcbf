// A worker thread of the concurrent cells. It is plain JavaScript, so that it runs without a build of its own.
import { parentPort } from 'node:worker_threads';
import { ConcurrentDictionary } from 'hashlinq/concurrent';

let table;
let ownKeys;

const orders = {
  get: (key) => table.get(key),
  set(key, value) {
    table.set(key, value);
  },
  /** Makes a private table, in which a key's value is its position. */
  own(keys) {
    table = new Map();
    for (let i = 0; i < keys.length; i++) table.set(keys[i], i);
  },
  attach(handle) {
    table = ConcurrentDictionary.attach(handle);
  },
  keep(keys) {
    ownKeys = keys;
  },
  sum() {
    let sum = 0;
    for (let i = 0; i < ownKeys.length; i++) sum = (sum + table.get(ownKeys[i])) | 0;
    return sum;
  },
  collect: () => globalThis.gc(),
};

parentPort.on('message', ([order, first, second]) => parentPort.postMessage(orders[order](first, second)));

import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { configure } from 'hashlinq';
import { report } from '../by-name.js';

if (isMainThread) {
  // Each thread has an engine of its own, so this must not reach the worker.
  configure({ engine: 'js' });
  new Worker(new URL(import.meta.url)).on('message', (message) => console.log(JSON.stringify(message)));
} else {
  parentPort.postMessage(await report());
}

import { isMainThread, Worker, workerData } from 'node:worker_threads';
import * as hashlinq from 'hashlinq';
import * as concurrent from 'hashlinq/concurrent';
import { lead, work } from '../threads.js';

if (isMainThread) {
  // The workers do not keep the process alive, so the pending waits must.
  const start = (handles) => new Worker(new URL(import.meta.url), { workerData: handles }).unref();
  console.log(JSON.stringify(await lead(hashlinq, concurrent, start)));
} else {
  work(concurrent, workerData);
}

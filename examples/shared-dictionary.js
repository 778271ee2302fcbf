// Threads that count words in one dictionary, with no message to an owner.
//
//   npm run build && node examples/shared-dictionary.js
import { once } from 'node:events';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { StringComparer } from 'hashlinq';
import { ConcurrentDictionary } from 'hashlinq/concurrent';

if (isMainThread) {
  const counts = new ConcurrentDictionary(StringComparer.ordinalIgnoreCase);
  const workers = ['To be or not', 'to be', 'let it BE'].map(
    (text) => new Worker(new URL(import.meta.url), { workerData: { handle: counts.handle, text } }),
  );
  await Promise.all(workers.map((worker) => once(worker, 'exit')));
  console.log(`to: ${counts.get('to')}, be: ${counts.get('be')}`);
} else {
  const counts = ConcurrentDictionary.attach(workerData.handle);
  for (const word of workerData.text.split(' ')) counts.addOrUpdate(word, 1, (_word, count) => count + 1);
}

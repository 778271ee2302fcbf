import { workerData } from 'node:worker_threads';
import {
  BlockingCollection,
  ConcurrentBag,
  ConcurrentDictionary,
  ConcurrentQueue,
} from '../../src/concurrent/index.js';
import { EqualityComparer, from, StringComparer } from '../../src/index.js';

const stock = new ConcurrentDictionary([['a', 1]], StringComparer.ordinalIgnoreCase, { maxBytes: 1e6 });
const attached = ConcurrentDictionary.attach(structuredClone(stock.handle));
export const count: number | undefined = attached.get('b');
export const made: number = attached.addOrUpdate(
  'b',
  (key) => key.length,
  (_key, current) => current + 1,
);
export const named = ConcurrentDictionary.attach<string, number>(workerData).getOrAdd('a', 1) satisfies number;
export const untyped = ConcurrentDictionary.attach(workerData).addOrUpdate('a', 1, (_key, current) => current + 1);
export const pairs = new ConcurrentDictionary<[string, number], Date>(
  EqualityComparer.tuple(StringComparer.ordinal, EqualityComparer.default),
);
export const line: Promise<string> = BlockingCollection.attach(new BlockingCollection<string>().handle).takeAsync();
export const joined: [string, number][] = from(['a'])
  .joinTo(stock, (key) => key)
  .toArray();

// @ts-expect-error The keys are strings.
attached.get(1);
// @ts-expect-error The handle is of another class.
ConcurrentQueue.attach(new ConcurrentBag<number>().handle);
// @ts-expect-error The handle is of other values.
ConcurrentDictionary.attach<string, string>(stock.handle);
// @ts-expect-error The comparer is for strings.
new ConcurrentDictionary<number, number>([], StringComparer.ordinal);

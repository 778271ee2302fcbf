import { Bag, from, HashSet, SortedDictionary, SortedSet } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';

export * from './collections.types.js';

export const lengths: number[] = new HashSet(['a'])
  .values()
  .map((text) => text.length)
  .toArray();
export const firstKeys: string[] = new SortedDictionary([['a', 1]]).keys().take(1).toArray();
export const total: number = new Bag('aa').entries().reduce((sum, [, count]) => sum + count, 0);
export const native: Set<string> = new Set(['a']).union(new SortedSet(['b']));
export const doubled: number[] = from([1])
  [Symbol.iterator]()
  .map((n) => n * 2)
  .toArray();
export async function firstOf(): Promise<IteratorResult<number>> {
  await using iterator = fromAsync([1])[Symbol.asyncIterator]();
  return await iterator.next();
}

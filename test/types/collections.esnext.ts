import { Bag, HashSet, SortedDictionary, SortedSet } from 'hashlinq';

export * from './collections.types.js';

export const lengths: number[] = new HashSet(['a'])
  .values()
  .map((text) => text.length)
  .toArray();
export const firstKeys: string[] = new SortedDictionary([['a', 1]]).keys().take(1).toArray();
export const total: number = new Bag('aa').entries().reduce((sum, [, count]) => sum + count, 0);
export const native: Set<string> = new Set(['a']).union(new SortedSet(['b']));

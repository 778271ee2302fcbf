import { Dictionary, HashSet, List, type SetCollection, SortedDictionary, SortedSet, StringComparer } from 'hashlinq';

// Compiled with and without the library that has iterator helpers and the methods of a `Set`.

const loose = new HashSet(['a'], StringComparer.ordinalIgnoreCase);
const sorted = new SortedSet(['a']);

export const readonlySets: ReadonlySet<string>[] = [loose, sorted, loose as SetCollection<string>];
export const readonlyMaps: ReadonlyMap<string, number>[] = [
  new Dictionary([['a', 1]]),
  new SortedDictionary([['a', 1]]),
];
export const family: SetCollection<string>[] = [loose, sorted];

export const sameKind: typeof loose = loose
  .union(new Set(['b']))
  .intersection(['a'])
  .difference(sorted);
export const stillSorted: string | undefined = sorted.symmetricDifference(new Map([['b', 1]])).min;
export const answers: boolean[] = [loose.isSubsetOf(new Map([['a', 1]])), loose.isDisjointFrom('abc')];

// @ts-expect-error The items are of another type.
loose.union([1]);
// @ts-expect-error The items are of another type.
loose.unionWith(new Set([1]));

export const first: string = loose.values().next().value;
export const iterators: IterableIterator<string>[] = [loose.keys(), new List(['a'])[Symbol.iterator]()];

export class Backwards extends List<string> {
  override *[Symbol.iterator]() {
    yield* this.toArray().reverse();
  }
}

// A library that exports these without annotations must be able to name their types in its own declarations.
import { Comparer, Dictionary, EqualityComparer, from, HashSet, SortedSet, StringComparer } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { gather, groupIds, joinIndices } from 'hashlinq/columns';

export const dictionary = new Dictionary<string, number>();
export const keys = dictionary.keys();
export const names = new HashSet(['a'], StringComparer.ordinalIgnoreCase);
export const sorted = new SortedSet([1]);
export const equality = EqualityComparer.by((text: string) => text.length);
export const order = Comparer.by((text: string) => text.length);
export const groups = from(['a']).groupBy((text) => text.length);
export const lookup = from(['a']).toLookup((text) => text.length);
export const ordered = from([1]).order();
export const stream = fromAsync([1]).orderBy((n) => n);
export const columns = [joinIndices([1], [1]), groupIds([1]), gather(new Int32Array(1), [0])] as const;

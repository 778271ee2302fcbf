import { Comparer } from '../../comparers/comparer.js';
import { isComparerLike, toCompareFunction } from '../../comparers/order.js';
import type { ComparerLike } from '../../comparers/types.js';
import { splitArguments } from '../checks.js';

/** The constructor arguments of a sorted collection, with the order both as a function and as a comparer. */
export function readSortedArguments<T, K>(
  operation: string,
  itemsOrComparer: Iterable<T> | ComparerLike<K> | undefined,
  lastComparer: ComparerLike<K> | undefined,
): { items: Iterable<T>; compare: (a: K, b: K) => number; comparer: Comparer<K> } {
  const [items, given] = splitArguments(operation, itemsOrComparer, lastComparer, isComparerLike);
  const compare = toCompareFunction(operation, given);
  return {
    items,
    compare,
    comparer: typeof given === 'function' ? Comparer.create(given) : (given ?? Comparer.default),
  };
}

import { Comparer } from '../comparers/comparer.js';
import { isComparerLike, toBareCompare } from '../comparers/order.js';
import type { ComparerLike } from '../comparers/types.js';
import { splitArguments } from './checks.js';

/** The constructor arguments of a collection that takes an order, which it gives as a bare function and as a comparer. */
export function readOrderArguments<T, K>(
  operation: string,
  itemsOrComparer: Iterable<T> | ComparerLike<K> | undefined,
  lastComparer: ComparerLike<K> | undefined,
): { items: Iterable<T>; compare: (a: K, b: K) => number; comparer: Comparer<K> } {
  const [items, given] = splitArguments(operation, itemsOrComparer, lastComparer, isComparerLike);
  const compare = toBareCompare(operation, given);
  return {
    items,
    compare,
    comparer: typeof given === 'function' ? { compare: given } : (given ?? Comparer.default),
  };
}

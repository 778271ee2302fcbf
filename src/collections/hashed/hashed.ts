import { checkCount } from '../../checks/arguments.js';
import { isEqualityComparer, toEqualityComparer } from '../../comparers/equality.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { BLOCK_SIZE } from '../../engine/block-size.js';
import type { KeyIndex, Usage } from '../../engine/keys/key-index.js';
import { splitArguments } from '../checks.js';

// What Dictionary and HashSet share.

export const COLLECTION_USAGE: Usage = { lasting: true, keys: 0, blockWork: 0 };

/** `unknown` unless the type names a particular comparer: then no argument that would mean another one fits. */
export type AnyComparerFits<T, C> = [EqualityComparer<T> extends C ? unknown : never][0];

/** Ends an overload that may mean the default comparer. Where that does not fit, it asks for the impossible. */
export type DefaultComparerOnly<T, C> = [EqualityComparer<T> extends C ? [] : [comparerIsRequired: never]][0];

export function readArguments<T, K>(
  operation: string,
  itemsOrComparer: Iterable<T> | EqualityComparer<K> | null | undefined,
  lastComparer: EqualityComparer<K> | undefined,
): [items: Iterable<T>, comparer: EqualityComparer<K>] {
  const [items, comparer] = splitArguments(operation, itemsOrComparer ?? undefined, lastComparer, isEqualityComparer);
  return [items, toEqualityComparer(operation, comparer)];
}

/** The items as an array, if they are many and may be read ahead: a stream may reuse what it yields. */
export function bulkItems<T>(items: Iterable<T>): readonly T[] | null {
  if (Array.isArray(items))
    return items.length >= 64 && items[Symbol.iterator] === Array.prototype.values ? items : null;
  return items instanceof Set || items instanceof Map ? bulkItems([...items]) : null;
}

export function forEachBlock<T>(items: readonly T[], use: (block: T[]) => void): void {
  for (let start = 0; start < items.length; start += BLOCK_SIZE) use(items.slice(start, start + BLOCK_SIZE));
}

export function ensureCapacity<K, V>(operation: string, index: KeyIndex<K, V>, capacity: number): number {
  checkCount(operation, 'capacity', capacity);
  index.expect(capacity);
  return Math.max(capacity, index.size);
}

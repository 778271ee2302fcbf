import { defaultEquals } from '../../comparers/default-equality.js';
import { areEqual, checkEqualityComparer, isEqualityComparer } from '../../comparers/equality.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { splitArguments } from '../checks.js';

// The collections that search by scanning never hash, so they keep `undefined` for the default
// comparer and leave its hashing code out of their bundles.

/** The constructor arguments of a collection that searches by scanning: a copy of the items, and the comparer. */
export function readItems<T>(
  operation: string,
  itemsOrComparer: Iterable<T> | EqualityComparer<T> | undefined,
  lastComparer: EqualityComparer<T> | undefined,
): [items: T[], comparer: EqualityComparer<T> | undefined] {
  const [items, comparer] = splitArguments(operation, itemsOrComparer, lastComparer, isEqualityComparer);
  const equality = optionalEquality(operation, comparer);
  return [[...items], equality];
}

/** Checks a comparer argument; `null` and `undefined` mean the default. */
export function optionalEquality<T>(
  operation: string,
  comparer: EqualityComparer<T> | undefined,
): EqualityComparer<T> | undefined {
  if (comparer === undefined || comparer === null) return undefined;
  checkEqualityComparer(operation, 'comparer', comparer);
  return comparer;
}

/** A test for the items that equal `wanted`. */
export function equalTo<T>(wanted: T, comparer: EqualityComparer<T> | undefined): (item: T) => boolean {
  return comparer === undefined ? (item) => defaultEquals(item, wanted) : (item) => areEqual(comparer, item, wanted);
}

/** Whether `===` finds exactly the items that equal `wanted`. */
export function matchesByIdentity<T>(wanted: T, comparer: EqualityComparer<T> | undefined): boolean {
  return comparer === undefined && typeof wanted !== 'object' && !Number.isNaN(wanted);
}

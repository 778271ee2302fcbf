import { checkCount, checkInteger, checkIterable, isIterable, outOfRange, wrongType } from '../checks/arguments.js';
import { checkLength } from '../checks/capacity.js';
import { InvalidOperationError } from '../checks/errors.js';
import type { KeyWatch } from '../comparers/key-watch.js';

/** Checks that an index lies in `0 … limit - 1`. */
export function checkIndex(operation: string, argument: string, index: number, limit: number): void {
  if (!(Number.isInteger(index) && index >= 0 && index < limit)) throw badIndex(operation, argument, index, limit);
}

function badIndex(operation: string, argument: string, index: number, limit: number): RangeError {
  checkInteger(operation, argument, index);
  const expected = limit > 0 ? `from 0 to ${limit - 1}` : 'the index of an item (there are none)';
  return outOfRange(operation, argument, expected, index);
}

/** Checks that `count` items from `index` on lie within `size` items. */
export function checkRange(operation: string, index: number, count: number, size: number): void {
  checkIndex(operation, 'index', index, size + 1);
  checkIndex(operation, 'count', count, size - index + 1);
}

export function emptyCollection(operation: string): InvalidOperationError {
  return new InvalidOperationError(`${operation}: the collection is empty`);
}

export function changedByCallback(operation: string): InvalidOperationError {
  return new InvalidOperationError(`${operation}: a callback changed the collection`);
}

/**
 * A copy to work from, so that an iterable that throws, or that reads the collection itself, does no harm. Items that
 * will be keys need a `watch`.
 */
export function snapshot<T>(operation: string, argument: string, items: Iterable<T>, watch?: KeyWatch): T[] {
  checkIterable(operation, argument, items);
  if (Array.isArray(items)) return [...items];
  const copy: T[] = [];
  for (const item of items) {
    watch?.follow(item);
    checkLength(copy.push(item));
  }
  return copy;
}

/** Sorts out `(items?, comparer?)`, where the comparer may also stand alone. */
export function splitArguments<T, C>(
  operation: string,
  items: Iterable<T> | C | null | undefined,
  comparer: C | undefined,
  isComparer: (value: unknown) => boolean,
): [items: Iterable<T>, comparer: C | undefined] {
  if (items === undefined || items === null) return [[], comparer];
  if (comparer === undefined && !isIterable(items) && isComparer(items)) return [[], items as C];
  if (!isIterable(items)) {
    throw wrongType(
      operation,
      'items',
      typeof items === 'object' ? 'iterable, or the right kind of comparer' : 'iterable',
      items,
    );
  }
  return [items as Iterable<T>, comparer];
}

/** Overwrites part of an array, which must have room: .NET's `CopyTo`. */
export function copyInto<T>(operation: string, items: readonly T[], target: WritableArray<T>, start: number): void {
  checkCount(operation, 'target.length', target?.length);
  checkCount(operation, 'targetIndex', start);
  const needed = start + items.length;
  if (target.length < needed) throw outOfRange(operation, 'target.length', `at least ${needed}`, target.length);
  for (let i = 0; i < items.length; i++) target[start + i] = items[i];
}

/** An array or a typed array. */
export type WritableArray<T> = { readonly length: number; [index: number]: T };

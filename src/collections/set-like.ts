import { isIterable, outOfRange, wrongType } from '../checks/arguments.js';

/**
 * What the methods of a `Set` take as the other set. A map is one, of its keys.
 *
 * @example
 * ```ts
 * const inStock: SetLike<string> = new Map([['a', 3]]);
 * [...new HashSet(['a', 'b']).difference(inStock)]; // => ['b']
 * ```
 */
export interface SetLike<T> {
  readonly size: number;
  has(item: T): boolean;
  keys(): Iterator<T>;
}

type Operand = Iterable<unknown> | SetLike<unknown>;

export function isSetLike(value: unknown): value is SetLike<unknown> {
  const candidate = value as Partial<SetLike<unknown>> | null | undefined;
  return (
    typeof candidate?.size === 'number' && typeof candidate.has === 'function' && typeof candidate.keys === 'function'
  );
}

/** A set-like such as "the even numbers", which can be asked but not listed. */
export function isEndless(value: unknown): value is SetLike<unknown> {
  return isSetLike(value) && value.size === Infinity;
}

/** The items of an operand, as .NET's methods read it: a map gives its entries. */
export function itemsOf<T>(operation: string, other: Operand): Iterable<T> {
  if (isIterable(other)) return other as Iterable<T>;
  if (!isSetLike(other)) throw wrongType(operation, 'other', 'iterable, or have size, has and keys', other);
  return keysOf(operation, other);
}

/** The items of an operand, as the methods of a `Set` read it: a map gives its keys. */
export function keysOf<T>(operation: string, other: Operand): Iterable<T> {
  if (!isSetLike(other)) return itemsOf(operation, other);
  if (other.size === Infinity) throw outOfRange(operation, 'other.size', 'finite', other.size);
  return { [Symbol.iterator]: () => other.keys() as Iterator<T> };
}

/**
 * For the methods that both .NET and `Set` have, the ways to read an operand: its keys, and also a map's entries if a
 * set holds only pairs. The set's comparer may refuse a value of another shape than its items, so in the place of such
 * a one stands `UNLIKE`.
 */
export function readingsOf(set: Iterable<unknown>, other: Operand): unknown[][] | null {
  if (!isMap(other) || isEndless(other)) return null;
  const depths = new Set<number>();
  for (const item of set) {
    if (!Array.isArray(item) || item.length !== 2) return null;
    depths.add(depthOf(item));
  }
  return [keysOf('', other), other].map((items) =>
    Array.from(items, (item) => (depths.has(depthOf(item)) ? item : UNLIKE)),
  );
}

export const UNLIKE: unique symbol = /* @__PURE__ */ Symbol('unlike');

export function isMap(value: unknown): value is SetLike<unknown> & Iterable<unknown> {
  return isSetLike(value) && isIterable(value) && 'get' in value;
}

function depthOf(value: unknown): number {
  let depth = 0;
  // The limit ends a cycle.
  for (let part = value; Array.isArray(part) && depth < 256; part = part[0]) depth++;
  return depth;
}

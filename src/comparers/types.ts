/**
 * Says which keys are the same. Equal keys must have equal hash codes; any number serves as a hash code.
 *
 * @example
 * ```ts
 * const sameParity: EqualityComparer<number> = { equals: (a, b) => (a - b) % 2 === 0, hashCode: (n) => n & 1 };
 * from([1, 2, 3]).distinct(sameParity).toArray(); // => [1, 2]
 * ```
 */
export interface EqualityComparer<T> {
  equals: (a: T, b: T) => boolean;
  hashCode: (value: T) => number;
}

/**
 * Puts values in order: `compare` is negative when `a` comes first, positive when `b` does, and zero for a tie.
 *
 * @example
 * ```ts
 * const byLength: Comparer<string> = { compare: (a, b) => a.length - b.length };
 * from(['ccc', 'a']).order(byLength).toArray(); // => ['a', 'ccc']
 * ```
 */
export interface Comparer<T> {
  compare: (a: T, b: T) => number;
}

/**
 * An order, given as a comparer or as a bare function.
 *
 * @example
 * ```ts
 * const descending: ComparerLike<number> = (a, b) => b - a;
 * from([1, 2]).order(descending).toArray(); // => [2, 1]
 * ```
 */
export type ComparerLike<T> = Comparer<T> | ((a: T, b: T) => number);

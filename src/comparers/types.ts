import type { Comparer } from './comparer.js';

export type { EqualityComparer } from './equality-comparer.js';
export type { Comparer };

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

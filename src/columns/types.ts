import type { BigIntArray, NumberArray } from '../columnar/storage/chunk.js';

/**
 * A column in Apache Arrow's format: a `Vector` of `apache-arrow` 15 or later, or a `Column` of Flechette.
 *
 * @example
 * ```ts
 * const rowCount = (vector: ArrowVector): number => vector.length;
 * ```
 */
export interface ArrowVector<T = unknown> {
  readonly length: number;
  readonly type: { readonly typeId: number };
  readonly data: readonly object[];
  get(index: number): T | null;
}

/**
 * One value for each row: a typed array, an array or an Apache Arrow vector.
 *
 * @example
 * ```ts
 * const cities: Column = ['Oslo', 'Lima', 'Oslo'];
 * groupIds(cities).ids; // => Int32Array.of(0, 1, 0)
 * ```
 */
export type Column = NumberArray | BigIntArray | readonly unknown[] | ArrowVector;

/**
 * A key: one column, or an array of columns of the same length. An array whose elements are all columns is read
 * as the latter, unless they are `Buffer`s or Arrow decimals. So a column whose values are arrays is wrapped:
 * `[column]`.
 *
 * @example
 * ```ts
 * const cityAndYear: KeyColumns = [['Oslo', 'Oslo'], Int32Array.of(2024, 2025)];
 * groupIds(cityAndYear).ids; // => Int32Array.of(0, 1)
 * ```
 */
export type KeyColumns = Column | readonly Column[];

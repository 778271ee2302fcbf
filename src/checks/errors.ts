/**
 * The operation makes no sense in the current state: an empty sequence has no first element, or a
 * collection changed under an iterator.
 *
 * @example
 * ```ts
 * from([]).first(); // throws InvalidOperationError
 * ```
 */
export class InvalidOperationError extends Error {
  override name = 'InvalidOperationError';
}

/**
 * A key that had to be present is absent.
 *
 * @example
 * ```ts
 * new Dictionary([['a', 1]]).getOrThrow('b'); // throws KeyNotFoundError
 * ```
 */
export class KeyNotFoundError extends Error {
  override name = 'KeyNotFoundError';
}

/**
 * A key that had to be new is already present.
 *
 * @example
 * ```ts
 * new Dictionary([['a', 1]]).add('a', 2); // throws DuplicateKeyError
 * ```
 */
export class DuplicateKeyError extends Error {
  override name = 'DuplicateKeyError';
}

/**
 * A collection or a result is too large to hold. What was stored before is intact.
 *
 * @example
 * ```ts
 * new HashSet().ensureCapacity(2 ** 40); // throws CapacityError
 * ```
 */
export class CapacityError extends Error {
  override name = 'CapacityError';
}

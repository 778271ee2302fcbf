/**
 * The parts of a composite key, or `null` if any is `null` or `undefined`. A join on it matches as SQL does, whereas in a
 * plain array two nulls match each other.
 *
 * @example
 * ```ts
 * const rows = [{ bank: 'a', reference: null }, { bank: 'a', reference: 7 }];
 * const keyOf = (row: (typeof rows)[number]) => keyOrNull(row.bank, row.reference);
 * rows.map(keyOf); // => [null, ['a', 7]]
 * from(rows).join(rows, keyOf, keyOf).count(); // => 1
 * ```
 */
export function keyOrNull<Parts extends unknown[]>(
  ...parts: Parts
): { [I in keyof Parts]: NonNullable<Parts[I]> } | null;
export function keyOrNull(...parts: unknown[]): unknown {
  for (let i = 0; i < parts.length; i++) if (parts[i] === null || parts[i] === undefined) return null;
  return parts;
}

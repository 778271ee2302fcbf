import { addDecimals, type Decimal, parseDecimal } from '../../engine/aggregates/decimal.js';
import type { Kind } from '../machine/vector.js';
import type { LongDecimal } from './decimal-chunk.js';
import { dateOf, type Instant } from './exact-dates.js';

// Decoded values. A decimal or an instant with more digits than a number keeps is a bigint or a `LongDecimal`.

/** The nearest number. */
export function toNumber(value: unknown): number | null {
  return value === null ? null : Number(typeof value === 'object' ? (value as LongDecimal).decimal : value);
}

/** A number stands for its shortest spelling. `NaN` and the infinities have none. */
export function toDecimal(value: unknown): Decimal | null {
  return parseDecimal('table', typeof value === 'object' ? (value as LongDecimal).decimal : String(value));
}

/** For two values of one kind that are not null. Gives `NaN` if one is. */
export function compareValues(a: unknown, b: unknown): number {
  if (typeof a !== 'object' && typeof b !== 'object') {
    const [x, y] = [a as number, b as number];
    return x < y ? -1 : x > y ? 1 : x <= y ? 0 : Number.NaN;
  }
  const rough = toNumber(a)! - toNumber(b)!;
  if (rough !== 0) return rough;
  const [units, places] = toDecimal(b)!;
  return Number(addDecimals(toDecimal(a)!, [-units, places])[0]);
}

/** The same in the default order, where null comes first and then `NaN`. */
export function orderValues(a: unknown, b: unknown): number {
  const rank = (value: unknown): number => (value === null ? 0 : Number.isNaN(value) ? 1 : 2);
  return rank(a) - rank(b) || (rank(a) === 2 ? compareValues(a, b) : 0);
}

/** Turns decoded values into those that a user sees, where they lie. */
export function toUserValues(values: unknown[], kind: Kind): unknown[] {
  if (kind !== 'date') return values;
  for (let i = 0; i < values.length; i++) if (values[i] !== null) values[i] = dateOf(values[i] as Instant);
  return values;
}

import {
  addDecimals,
  type Decimal,
  decimalText,
  type LongDecimal,
  parseDecimal,
} from '../../engine/aggregates/decimal.js';
import type { Unit } from './form.js';
import { asLatin1 } from './text.js';

/**
 * A number, a decimal or an instant, decoded. A number with a fraction stands for its shortest spelling. What no number
 * stands for is a bigint or a `LongDecimal`, so equal decimals are equal values, whatever their scales.
 */
export type Exact = number | bigint | LongDecimal;

export function decimalValue([allUnits, allPlaces]: Decimal): Exact {
  let [units, places] = [allUnits, allPlaces];
  for (; places > 0 && units % 10n === 0n; places--) units /= 10n;
  const number = Number(`${units}e${-places}`);
  if (places === 0 && Number.isSafeInteger(number)) return number;
  const isSpelt = number.toExponential().replace(/\.|e.*/g, '') === String(units).replace(/0+$/, '');
  if (places === 0) return isSpelt && BigInt(number) === units ? number : units;
  return isSpelt ? number : { decimal: decimalText([units, places]) };
}

/** Gives `null` for `NaN` and the infinities. */
export function toDecimal(value: Exact): Decimal | null {
  if (typeof value === 'bigint' || Number.isInteger(value)) return [BigInt(value as number), 0];
  return parseDecimal('table', typeof value === 'object' ? value.decimal : String(value));
}

/** The nearest number. */
export function toNumber(value: Exact): number {
  return Number(typeof value === 'object' ? value.decimal : value);
}

/** How many of a unit a decimal is, rounded down, and whether that left nothing over. */
export function inUnit([units, places]: Decimal, { step, scale }: Unit): [count: bigint, isExact: boolean] {
  const dividend = units * 10n ** BigInt(scale);
  const divisor = BigInt(step) * 10n ** BigInt(places);
  const rest = dividend % divisor;
  return [dividend / divisor - (rest < 0n ? 1n : 0n), rest === 0n];
}

export function fitsLong(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value;
}

/** A bigint as the number of just the same value, if there is one. */
export function byValue(value: unknown): unknown {
  if (typeof value !== 'bigint') return value;
  const number = Number(value);
  return Number.isFinite(number) && BigInt(number) === value ? number : value;
}

/** For two decoded values of one kind that are not null. Gives `NaN` if one is. */
export function compareValues(a: unknown, b: unknown): number {
  if (typeof a !== 'object' && typeof b !== 'object') {
    const [x, y] = [a as number, b as number];
    return x < y ? -1 : x > y ? 1 : x <= y ? 0 : Number.NaN;
  }
  if (ArrayBuffer.isView(a)) return compareValues(asLatin1(a as Uint8Array), asLatin1(b as Uint8Array));
  const rough = toNumber(a as Exact) - toNumber(b as Exact);
  if (rough !== 0) return rough;
  const [units, places] = toDecimal(b as Exact)!;
  return Number(addDecimals(toDecimal(a as Exact)!, [-units, places])[0]);
}

/** The same in the default order, where null comes first and then `NaN`. */
export function orderValues(a: unknown, b: unknown): number {
  const rank = (value: unknown): number => (value === null ? 0 : Number.isNaN(value) ? 1 : 2);
  return rank(a) - rank(b) || (rank(a) === 2 ? compareValues(a, b) : 0);
}

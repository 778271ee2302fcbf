import { isDate } from '../../comparers/key-kind.js';
import { decimalOfObject } from '../../engine/aggregates/decimal.js';
import { decimalValue, type Exact } from './exact.js';
import { dateOf, type Instant, instantOf } from './exact-dates.js';
import { isNumeric, type Kind } from './form.js';

// Between the values that users see and decoded ones, among which a date is its instant.

export function kindOfValue(value: unknown): Kind {
  const type = typeof value;
  if (type === 'number' || type === 'string' || type === 'boolean' || type === 'bigint') return type;
  if (value === null || value === undefined) return 'null';
  if (type !== 'object') return 'other';
  if (isDate(value)) return 'date';
  return (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array' ? 'binary' : 'other';
}

/** A decimal in any of the forms in which one comes out of a column, or `undefined` for any other value. */
export function asDecimal(value: unknown): Exact | undefined {
  if (typeof value === 'number') return value;
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? undefined : decimalValue([value, 0]);
  const decimal = typeof value === 'object' && value !== null ? decimalOfObject('table', value) : null;
  return decimal === null ? undefined : decimalValue(decimal);
}

/** The kind in which to encode values that are to meet those of some kind. Numbers, bigints and decimals may be mixed. */
export function kindFor(kind: Kind, values: readonly unknown[]): Kind {
  if (!isNumeric(kind)) return kind;
  return values.every((value) => typeof (value ?? 0) === 'number') ? 'number' : 'decimal';
}

/** These two change the values where they lie. */
export function toUserValues(values: unknown[], kind: Kind): unknown[] {
  if (kind !== 'date') return values;
  for (let i = 0; i < values.length; i++) if (values[i] !== null) values[i] = dateOf(values[i] as Instant);
  return values;
}

export function fromUserValues(values: unknown[], kind: Kind): unknown[] {
  if (kind !== 'date') return values;
  for (let i = 0; i < values.length; i++) if (values[i] !== null) values[i] = instantOf(values[i] as Date);
  return values;
}

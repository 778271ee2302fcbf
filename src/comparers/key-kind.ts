/** How default equality treats an object. */
export type KeyKind = 'equatable' | 'array' | 'record' | 'date' | 'typedArray' | 'unhashable' | 'reference';

export interface Equatable {
  equals(other: unknown): unknown;
  hashCode(): number;
}

export type TypedArray = ArrayLike<number | bigint> & ArrayBufferView & { readonly [Symbol.toStringTag]: string };

export const MAX_KEY_DEPTH = 256;
export const MAX_KEY_PARTS = 10_000_000;

export function kindOf(key: object): KeyKind {
  const hasEquals = typeof (key as Partial<Equatable>).equals === 'function';
  if (hasEquals && typeof (key as Partial<Equatable>).hashCode === 'function') return 'equatable';
  if (Array.isArray(key)) return 'array';
  if (!hasEquals && isPlain(key)) return 'record';
  if (ArrayBuffer.isView(key) && 'BYTES_PER_ELEMENT' in key) return 'typedArray';
  if (isDate(key)) return 'date';
  return hasEquals ? 'unhashable' : 'reference';
}

function isPlain(key: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(key);
  if (prototype === Object.prototype || prototype === null) return true;
  // The `Object.prototype` of another realm.
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, 'isPrototypeOf');
}

/** True for dates of any realm, and false for look-alikes, whose time could not be read. */
export function isDate(value: object): value is Date {
  if (typeof (value as Partial<Date>).getTime !== 'function') return false;
  if (!(value instanceof Date) && Object.prototype.toString.call(value) !== '[object Date]') return false;
  try {
    timeOf(value as Date);
    return true;
  } catch {
    return false;
  }
}

export function timeOf(date: Date): number {
  return Date.prototype.getTime.call(date);
}

import { isDate, timeOf } from './key-kind.js';
import { KeyWatch } from './key-watch.js';

type Fields = Record<string, unknown>;

const MAX_DEPTH = 3;
const MAX_LENGTH = 32;

/** An order has no hash, so this remembers a key by a copy, and asks the comparer whether a change matters. */
export class OrderWatch<K = unknown> extends KeyWatch {
  constructor(private readonly compare: (a: K, b: K) => number) {
    super();
  }

  protected remember(key: object): unknown {
    return copyOf(key, 0);
  }

  protected differs(key: object, copy: unknown): boolean {
    if (isCopy(copy, key)) return false;
    const { compare } = this;
    // A comparer that goes by reference, or by private fields, cannot judge a copy.
    const order = Number(compare(copy as K, key as K));
    return Math.abs(order) > 0 && Number(compare(copyOf(key, 0) as K, key as K)) === 0;
  }
}

/** The parts of a key may lead to all of a program's data, so a copy stops at long arrays and at the objects in fields. */
function copyOf(value: unknown, depth: number, isField = false): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (depth === MAX_DEPTH || (depth > 0 && (value as unknown[]).length > MAX_LENGTH)) return value;
  if (Array.isArray(value)) return value.map((part) => copyOf(part, depth + 1, isField));
  if (isDate(value)) return new Date(timeOf(value));
  // The `slice` of a `Buffer` makes no copy.
  if (ArrayBuffer.isView(value)) return Uint8Array.prototype.slice.call(value);
  if (isField) return value;
  const copy: Fields = { ...value };
  for (const name of Object.keys(copy)) copy[name] = copyOf(copy[name], depth + 1, true);
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(value));
}

function isCopy(copy: unknown, value: unknown): boolean {
  if (Object.is(copy, value)) return true;
  if (typeof copy !== 'object' || typeof value !== 'object' || copy === null || value === null) return false;
  if (Array.isArray(copy)) {
    return copy.length === (value as unknown[]).length && copy.every((part, i) => isCopy(part, (value as Fields)[i]));
  }
  if (isDate(copy)) return isDate(value) && Object.is(timeOf(copy), timeOf(value));
  return Object.keys(value).every((name) => isCopy((copy as Fields)[name], (value as Fields)[name]));
}

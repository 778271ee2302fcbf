import { wrongType } from '../checks/arguments.js';
import { describe } from '../checks/describe.js';
import { checkSynchronous, settled } from '../checks/promises.js';
import { isDate, MAX_KEY_DEPTH, MAX_KEY_PARTS, timeOf } from './key-kind.js';
import { checkedOrder, watchedOrder } from './mistakes.js';

type Compare<T> = (a: T, b: T) => number;

/** The shape of the public `ComparerLike`, which is declared above this file. */
type Order<T> = Compare<T> | { compare: Compare<T> };

interface Comparable {
  compareTo(other: unknown): number;
}

/** The default order. `null` and `undefined` tie, ahead of everything else. */
export function defaultCompare(a: unknown, b: unknown): number {
  if (typeof a === 'number' && typeof b === 'number') return compareNumbers(a, b);
  if (typeof a === 'string' && typeof b === 'string') return compareOrdinal(a, b);
  return compareOthers(a, b, 0);
}

export function compareOrdinal(a: string, b: string): number {
  return a < b ? -1 : a === b ? 0 : 1;
}

function compareNumbers(a: number, b: number): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return a === b ? 0 : Number(Number.isNaN(b)) - Number(Number.isNaN(a));
}

/** Orders two values of which at least one is `null` or `undefined`. */
export function compareNullish(a: unknown, b: unknown): number {
  return Number(a !== null && a !== undefined) - Number(b !== null && b !== undefined);
}

function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

function compareOthers(a: unknown, b: unknown, depth: number): number {
  if (a === null || a === undefined || b === null || b === undefined) return compareNullish(a, b);
  if (isNumeric(a) && isNumeric(b)) {
    return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(b)) - Number(Number.isNaN(a));
  }
  if (typeof a === 'string' && typeof b === 'string') return compareOrdinal(a, b);
  if (typeof a === 'boolean' && typeof b === 'boolean') return Number(a) - Number(b);
  if (typeof a === 'object' && typeof b === 'object') {
    if (isComparable(a) && isComparable(b)) return settled('compareTo', a.compareTo(b));
    if (Array.isArray(a) && Array.isArray(b)) return compareArrays(a, b, depth);
    if (isDate(a) && isDate(b)) return compareNumbers(timeOf(a), timeOf(b));
  }
  for (const key of [a, b]) settled('A selector of keys to order by', key);
  throw new TypeError(
    `Cannot order ${describe(a)} and ${describe(b)}: they are of unlike kinds, or of a kind that has no default ` +
      'order. Pass a comparer',
  );
}

function isComparable(value: object): value is Comparable {
  return typeof (value as Partial<Comparable>).compareTo === 'function';
}

/** The parts of the nested arrays of one comparison. Keys that share subtrees can have more than could ever be read. */
let nestedParts = 0;

function compareArrays(a: readonly unknown[], b: readonly unknown[], depth: number): number {
  const length = Math.min(a.length, b.length);
  nestedParts = depth === 0 ? 0 : nestedParts + length;
  if (depth >= MAX_KEY_DEPTH || nestedParts > MAX_KEY_PARTS) {
    throw new RangeError(
      `Cannot order a key that is cyclic, nested deeper than ${MAX_KEY_DEPTH} or of more than ${MAX_KEY_PARTS} parts. Pass a comparer`,
    );
  }
  for (let i = 0; i < length; i++) {
    const order = compareOthers(a[i], b[i], depth + 1);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

export function isComparerLike(value: unknown): value is Order<unknown> {
  return typeof value === 'function' || typeof (value as { compare?: unknown } | null)?.compare === 'function';
}

/** The default order of nulls and of primitives of one kind. A table has no other keys, so it needs no more of it. */
export function flatCompare(a: unknown, b: unknown): number {
  if (a === null || b === null) return compareNullish(a, b);
  return typeof a === 'string' ? compareOrdinal(a, b as string) : compareNumbers(a as number, b as number);
}

/** By each function that is marked: whether it is the default order. */
const builtIn = /* @__PURE__ */ new WeakMap<object, boolean>();

export function isDefaultOrder(compare: object): boolean {
  return builtIn.get(compare) === true;
}

/** Marks a `compare` that needs no `this`, so that it is called directly and a sort can recognise it. */
export function standalone<T>(compare: (a: T, b: T) => number): (a: T, b: T) => number {
  builtIn.set(compare, compare === defaultCompare);
  return compare;
}

/** Checks an order argument and gives it as a function. Leaving it out or passing `null` means the default order. */
export function toCompareFunction<T>(operation: string, comparer: Order<T> | undefined): Compare<T> {
  const compare = toBareCompare(operation, comparer);
  return compare === defaultCompare ? compare : (a, b) => checkedOrder(compare(a, b), compare, a, b);
}

/** The same for a caller that sees to `checkedOrder` itself: one more call for each comparison slows a sort by a fifth. */
export function toBareCompare<T>(operation: string, comparer: Order<T> | undefined, argument?: string): Compare<T> {
  return comparer === undefined || comparer === null ? defaultCompare : compareOfGiven(operation, comparer, argument);
}

/** The same for one that is there. */
export function compareOfGiven<T>(operation: string, comparer: Order<T>, argument = 'comparer'): Compare<T> {
  if (!isComparerLike(comparer)) {
    throw wrongType(operation, argument, 'a function or an object with compare(a, b)', comparer);
  }
  const compare = typeof comparer === 'function' ? comparer : comparer.compare;
  checkSynchronous(operation, argument, compare);
  return watchedOrder(
    operation,
    typeof comparer === 'function' || builtIn.has(compare) ? compare : compare.bind(comparer),
  );
}

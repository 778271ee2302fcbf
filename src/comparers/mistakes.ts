import { describe } from '../checks/describe.js';
import { checkSynchronous, unpromised } from '../checks/promises.js';

// A comparer in the place of a key selector sorts wrongly in silence, and so does the reverse. The number of parameters
// cannot tell them apart, since `parseInt` has two and `(a, b = 0) => a - b` has one. So it only says whom to watch,
// and a function is refused for what it answers.

type Compare<T> = (a: T, b: T) => number;

/** Passes on what `compare(a, b)` returned, unless that is a promise, a boolean that is never negative, or a false tie. */
export function checkedOrder<T>(order: number, compare: Compare<T>, a: T, b: T): number {
  return typeof order === 'number' && !Number.isNaN(order) ? order : oddOrder(order, compare, a, b);
}

function oddOrder<T>(order: number, compare: Compare<T>, a: T, b: T): number {
  // `a - b` gives NaN for two infinities, which do tie. But each of those gives it against itself too.
  if (Number.isNaN(order) && Number.isNaN(compare(a, a)) !== Number.isNaN(compare(b, b))) {
    throw new TypeError(
      `The comparer gave NaN for ${describe(a)} and ${describe(b)}: give a missing value a place, as in (a ?? 0) - (b ?? 0)`,
    );
  }
  if (typeof order === 'boolean' && (compare(b, a) as unknown) === !order) {
    throw new TypeError('A comparer must return a number, not a boolean: write (a, b) => a - b');
  }
  return unpromised('A comparer', order);
}

/** An order gives the same for every value against itself, where a selector gives that value's key. */
export function watchedOrder<T>(operation: string, compare: Compare<T>): Compare<T> {
  if (compare.length !== 1) return compare;
  return (a, b) => {
    if ((compare(a, a) || 0) === (compare(b, b) || 0)) return compare(a, b);
    throw new TypeError(
      `${operation}: the comparer must take (a, b), but selects a key: write orderBy(selector) or Comparer.by(selector)`,
    );
  };
}

/** Checks an argument that selects keys to order by. */
export function orderSelector<F>(operation: string, argument: string, given: F): F {
  checkSynchronous(operation, argument, given);
  const select = given as (item: unknown, second?: unknown) => unknown;
  if (select.length !== 2) return given;
  const attempt = (a: unknown, b: unknown): number => {
    try {
      return Number(select(a, b));
    } catch {
      return Number.NaN;
    }
  };
  const refuse = (): never => {
    throw new TypeError(
      `${operation}: ${argument} must select a key, but compares two items: write ${operation}((x) => x, compare)`,
    );
  };
  let lastItem: unknown;
  let lastKey: unknown;
  let rare = 0;
  let same = 0;
  return ((item: unknown) => {
    let key: unknown;
    try {
      key = select(item);
    } catch (error) {
      if (error instanceof TypeError && attempt(item, item) === 0) refuse();
      throw error;
    }
    if (Number.isNaN(key) && !Number.isNaN(item) && attempt(item, item) === 0) refuse();
    // Asking again is for answers that a selector seldom gives: two such in a row, or 16 of the commoner ones.
    rare = key === -1 ? rare + 1 : 0;
    same = key === lastKey && [0, 1, false, true].includes(key as 0) ? same + 1 : 0;
    if (
      (rare > 1 || same > 15) &&
      attempt(item, item) === attempt(lastItem, lastItem) &&
      attempt(item, lastItem) - attempt(lastItem, item)
    )
      refuse();
    lastItem = item;
    lastKey = key;
    return key;
  }) as F;
}

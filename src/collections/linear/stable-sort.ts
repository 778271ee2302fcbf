import { checkedOrder } from '../../comparers/mistakes.js';
import { defaultCompare } from '../../comparers/order.js';

/** The items in order, in a new array; ties keep their order. */
export function stableSort<T>(items: readonly T[], compare: (a: T, b: T) => number): T[] {
  if (compare === defaultCompare && items.length > 32 && items.every(isPlainNumber)) {
    const numbers = new Float64Array(items as readonly number[]).sort();
    const sorted = items.slice();
    for (let i = 0; i < numbers.length; i++) {
      // Whole numbers go back as small integers, which keeps the array compact.
      const whole = numbers[i] | 0;
      sorted[i] = (whole === numbers[i] ? whole : numbers[i]) as T;
    }
    return sorted;
  }
  // Checking every answer would slow the built-in sort, so one says whether there is a need.
  const first = items.length > 1 ? compare(items[1], items[0]) : 0;
  checkedOrder(first, compare, items[1], items[0]);
  const order = typeof first === 'number' ? compare : (a: T, b: T) => checkedOrder(compare(a, b), compare, a, b);
  // `Array.prototype.sort` moves `undefined` to the end without asking the comparer, so it sorts positions then.
  if (!items.includes(undefined as T)) return items.slice().sort(order);
  return items
    .map((_, position) => position)
    .sort((a, b) => order(items[a], items[b]))
    .map((position) => items[position]);
}

/** A typed array puts NaN last and -0 before 0, which the default order does not. */
function isPlainNumber(item: unknown): boolean {
  return typeof item === 'number' && !Number.isNaN(item) && !Object.is(item, -0);
}

import { checkSynchronous, settled } from '../checks/promises.js';
import { orderSelector } from './mistakes.js';
import { defaultCompare, standalone, toBareCompare } from './order.js';
import { OrderWatch } from './order-watch.js';

/**
 * Puts values in order: `compare` is negative when `a` comes first, positive when `b` does, and zero for a tie.
 *
 * @example
 * ```ts
 * const byLength: Comparer<string> = { compare: (a, b) => a.length - b.length };
 * from(['ccc', 'a']).order(byLength).toArray(); // => ['a', 'ccc']
 * ```
 */
export interface Comparer<T> {
  compare: (a: T, b: T) => number;
}

/**
 * An order, given as a comparer or as a bare function.
 *
 * @example
 * ```ts
 * const descending: ComparerLike<number> = (a, b) => b - a;
 * from([1, 2]).order(descending).toArray(); // => [2, 1]
 * ```
 */
export type ComparerLike<T> = Comparer<T> | ((a: T, b: T) => number);

type Comparers = {
  /**
   * The order that holds when none is given: `null` and `undefined` first; numbers and bigints by value, `NaN`
   * before the others; strings by code unit; `false` before `true`; dates by time; arrays element by element;
   * objects by `compareTo(other)`. Unlike kinds throw a `TypeError`.
   *
   * @example
   * ```ts
   * [10, 9, Number.NaN].sort(Comparer.default.compare); // => [Number.NaN, 9, 10]
   * ```
   */
  readonly default: Comparer<unknown>;

  /**
   * A comparer from a function.
   *
   * @example
   * ```ts
   * Comparer.create((a: number, b: number) => a - b).compare(1, 3); // => -2
   * ```
   */
  create<T>(compare: (a: T, b: T) => number): Comparer<T>;

  /**
   * Orders values by what a selector gives for them.
   *
   * @example
   * ```ts
   * from(['ccc', 'a']).order(Comparer.by((s: string) => s.length)).toArray(); // => ['a', 'ccc']
   * ```
   */
  by<T, K>(keySelector: (value: T) => K, keyComparer?: ComparerLike<K>): Comparer<T>;

  /**
   * The opposite order.
   *
   * @example
   * ```ts
   * from([1, 3, 2]).order(Comparer.reverse(Comparer.default)).toArray(); // => [3, 2, 1]
   * ```
   */
  reverse<T>(comparer: ComparerLike<T>): Comparer<T>;
};

function ordering<T>(compare: (a: T, b: T) => number): Comparer<T> {
  return Object.freeze({ compare: standalone(compare) });
}

function createComparers(): Comparers {
  return Object.freeze<Comparers>({
    default: ordering(defaultCompare),
    create(compare) {
      checkSynchronous('Comparer.create', 'compare', compare);
      return ordering(compare);
    },
    by(selector, keyComparer) {
      const keySelector = orderSelector('Comparer.by', 'keySelector', selector);
      const compare = toBareCompare('Comparer.by', keyComparer, 'keyComparer');
      const name = 'Comparer.by: keySelector';
      const watch = new OrderWatch(compare);
      return ordering((a, b) => {
        const first = settled(name, keySelector(a), a);
        const second = typeof first === 'object' ? watch.selectSecond(first, keySelector, b) : keySelector(b);
        return compare(first, settled(name, second, b));
      });
    },
    reverse(comparer) {
      const compare = toBareCompare('Comparer.reverse', comparer);
      return ordering((a, b) => compare(b, a));
    },
  });
}

/**
 * The default order, and ways to build an order from others.
 *
 * @example
 * ```ts
 * const longestFirst = Comparer.reverse(Comparer.by((s: string) => s.length));
 * from(['a', 'ccc']).order(longestFirst).first(); // => 'ccc'
 * ```
 */
export const Comparer: Comparers = /* @__PURE__ */ createComparers();

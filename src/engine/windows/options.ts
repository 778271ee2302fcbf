import { checkOptions, outOfRange, wrongType } from '../../checks/arguments.js';
import type { ComparerLike } from '../../comparers/types.js';
import type { Ordering, orderingOf } from '../sort/level.js';
import type { Direction, Nearness } from './timeline.js';

// The options that `over` and `asofJoin` have on rows and on tables alike.

export interface WindowOptions {
  readonly partitionBy?: unknown;
  readonly orderBy?: unknown;
  readonly descending?: unknown;
  readonly orderComparer?: unknown;
  readonly comparer?: unknown;
}

/** Checks them all, and gives an ordering for each of `descending`, or none without an `orderBy`. */
export function windowOrderings(options: WindowOptions, toOrdering: typeof orderingOf): Ordering[] {
  checkOptions('over', 'options', options, ['partitionBy', 'orderBy', 'descending', 'comparer', 'orderComparer']);
  const { partitionBy, orderBy, descending = false, orderComparer, comparer } = options;
  const directions: unknown[] = [descending].flat();
  if (directions.length === 0 || directions.some((each) => typeof each !== 'boolean'))
    throw wrongType('over', 'descending', 'a boolean, or an array of them', descending);
  if ((descending || orderComparer) && orderBy === undefined) {
    throw new TypeError(`over: ${descending ? 'descending' : 'orderComparer'} needs an orderBy`);
  }
  if (comparer !== undefined && partitionBy === undefined) {
    throw new TypeError('over: comparer is for the partition key, and needs a partitionBy');
  }
  const orderingFor = (each: unknown): Ordering =>
    toOrdering('over', orderComparer as ComparerLike<unknown>, each as boolean);
  return orderBy === undefined ? [] : directions.map(orderingFor);
}

/** For the key of an `orderBy` whose `descending` is an array. */
export function checkParts(key: unknown, parts: number): asserts key is unknown[] {
  if (!Array.isArray(key) || key.length !== parts)
    throw wrongType('over', 'the result of orderBy', `an array of ${parts}, as descending is`, key);
}

export interface NearnessOptions {
  /**
   * `'backward'`, the default, takes the last row at or before the time; `'forward'` the first at or after it; and
   * `'nearest'` the nearer of the two, or the backward one on a tie.
   */
  readonly direction?: Direction | undefined;
  /** Whether an equal time is no match. */
  readonly strict?: boolean | undefined;
  /** The largest distance that still matches, in milliseconds for dates. */
  readonly tolerance?: number | bigint | undefined;
}

export const ASOF_SELECTORS = ['outerTime', 'innerTime', 'outerKey', 'innerKey'] as const;

export function nearnessOf(options: NearnessOptions): Nearness {
  checkOptions('asofJoin', 'options', options, [...ASOF_SELECTORS, 'comparer', 'direction', 'tolerance', 'strict']);
  const { direction = 'backward', tolerance = Infinity, strict = false } = options;
  if (direction !== 'backward' && direction !== 'forward' && direction !== 'nearest') {
    throw outOfRange('asofJoin', 'direction', '"backward", "forward" or "nearest"', direction);
  }
  if (typeof tolerance !== 'number' && typeof tolerance !== 'bigint') {
    throw wrongType('asofJoin', 'tolerance', 'a number or a bigint', tolerance);
  }
  if (typeof strict !== 'boolean') throw wrongType('asofJoin', 'strict', 'a boolean', strict);
  if (!(tolerance >= 0)) throw outOfRange('asofJoin', 'tolerance', 'zero or more', tolerance);
  return { direction, tolerance, strict };
}

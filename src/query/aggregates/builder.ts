import { checkFunction } from '../../checks/arguments.js';
import { checkSynchronous } from '../../checks/promises.js';
import { toPlan } from '../../comparers/equality.js';
import { orderSelector } from '../../comparers/mistakes.js';
import { toCompareFunction } from '../../comparers/order.js';
import type { Comparer, ComparerLike, EqualityComparer } from '../../comparers/types.js';
import { DecimalSum } from '../../engine/aggregates/decimal-sum.js';
import { Accumulation, Best, BestBy, Pick, ValueLists } from '../../engine/aggregates/picks.js';
import { checkQuantile, Quantile } from '../../engine/aggregates/quantile.js';
import { Average, Count, Sum } from '../../engine/aggregates/sums.js';
import { Covariance, Variance } from '../../engine/aggregates/variance.js';
import { identity } from '../blocks.js';
import { type Field, FieldList, type Fields, newField, type ValuesOf } from '../fields.js';
import type { DecimalLike, Extreme, Nullish } from '../operators/types.js';
import { DistinctCount, NestedSummary } from './subgroups.js';
import { always, type Key, type Measure, type Recipe } from './summary.js';

type Numeric = number | bigint;
/** The `this` of a method that asks something of the items. */
type Of<T> = { first(): Field<T | null> };

/**
 * The `g` of `summarizeBy` and `summarize`. Each method describes what the terminal of its name gives on a group.
 * With no values, the counts and sums give zero, `toArray` and `summarizeBy` give `[]`,
 * `aggregate` its seed, and the others `null`.
 *
 * @typeParam Empty `null` where a group can be empty, as in `summarize`.
 * @example
 * ```ts
 * const range = (g: SummaryBuilder<number>) => ({ low: g.min(), high: g.max() });
 * from([3, 1, 2]).summarizeBy((n) => n % 2, range).first(); // => { key: 1, low: 1, high: 3 }
 * ```
 */
export class SummaryBuilder<out T, out Empty = never> {
  /** The number of items, or of those that satisfy a predicate. */
  count(predicate?: (item: T) => unknown): Field<number> {
    return field(this, 'count', predicate === undefined ? always : predicate, () => new Count('count'));
  }

  /** The number of distinct values, without the nulls. It keeps the distinct values. */
  countDistinct(comparer?: EqualityComparer<NonNullable<T>>): Field<number>;
  /** Of what a selector gives. */
  countDistinct<K>(selector: ((item: T) => K | Nullish) | undefined, comparer?: EqualityComparer<K>): Field<number>;
  countDistinct(first?: unknown, second?: unknown): unknown {
    const [selector = identity, comparer] = selectorAndComparer(first, second);
    const key = keyOf('countDistinct', 'selector', selector, comparer);
    return field(this, 'countDistinct', undefined, (_, expected) => new DistinctCount('countDistinct', key, expected));
  }

  /** The sum of the values that are not null. */
  sum(this: Of<number | Nullish>): Field<number>;
  /** Of what a selector gives. */
  sum(selector: (item: T) => number | Nullish): Field<number>;
  /** Of bigints. With nothing to add, the sum is the number 0. */
  sum(this: Of<bigint | Nullish>): Field<bigint | 0>;
  /** Of the bigints that a selector gives. */
  sum(selector: (item: T) => bigint | Nullish): Field<bigint | 0>;
  /** Of integers among bigints: a bigint if there is one. */
  sum(this: Of<Numeric | Nullish>): Field<Numeric>;
  /** Of the integers and bigints that a selector gives. */
  sum(selector: (item: T) => Numeric | Nullish): Field<Numeric>;
  sum(selector?: unknown): unknown {
    return field(this, 'sum', selector, () => new Sum('sum'));
  }

  /** The exact sum of decimal strings, numbers, bigints or decimal objects, as a string. It skips nulls. */
  sumDecimal(this: Of<DecimalLike | Nullish>): Field<string>;
  /** Of what a selector gives. */
  sumDecimal(selector: (item: T) => DecimalLike | Nullish): Field<string>;
  sumDecimal(selector?: unknown): unknown {
    return field(this, 'sumDecimal', selector, () => new DecimalSum('sumDecimal'));
  }

  /** The mean of the values that are not null. */
  average<V extends Numeric | Nullish>(this: Of<V>): Field<Mean<V> | Empty>;
  /** Of what a selector gives. */
  average<V extends Numeric | Nullish>(selector: (item: T) => V): Field<Mean<V> | Empty>;
  average(selector?: unknown): unknown {
    return field(this, 'average', selector, () => new Average('average'));
  }

  /** The smallest of what a selector gives, without the nulls. */
  min<R>(selector: (item: T) => R, comparer?: ComparerLike<NonNullable<R>>): Field<Extreme<R> | Empty>;
  /** Of the items themselves. */
  min(comparer?: Comparer<NonNullable<T>>): Field<Extreme<T> | Empty>;
  min(first?: unknown, second?: unknown): unknown {
    return extreme(this, 'min', first, second);
  }

  /** The largest of what a selector gives, without the nulls. */
  max<R>(selector: (item: T) => R, comparer?: ComparerLike<NonNullable<R>>): Field<Extreme<R> | Empty>;
  /** Of the items themselves. */
  max(comparer?: Comparer<NonNullable<T>>): Field<Extreme<T> | Empty>;
  max(first?: unknown, second?: unknown): unknown {
    return extreme(this, 'max', first, second);
  }

  /** The first item with the smallest key. */
  minBy<K>(key: (item: T) => K | Nullish, comparer?: ComparerLike<K>): Field<T | Empty> {
    return extremeBy(this, 'minBy', key, comparer);
  }

  /** The first item with the largest key. */
  maxBy<K>(key: (item: T) => K | Nullish, comparer?: ComparerLike<K>): Field<T | Empty> {
    return extremeBy(this, 'maxBy', key, comparer);
  }

  /** What a selector gives for the first item. Unlike the terminal, it takes no predicate. */
  first<R>(selector: (item: T) => R): Field<R | Empty>;
  /** The first item. */
  first(): Field<T | Empty>;
  first(selector?: unknown): unknown {
    return field(this, 'first', selector, () => new Pick('first'));
  }

  /** What a selector gives for the last item. Unlike the terminal, it takes no predicate. */
  last<R>(selector: (item: T) => R): Field<R | Empty>;
  /** The last item. */
  last(): Field<T | Empty>;
  last(selector?: unknown): unknown {
    return field(this, 'last', selector, () => new Pick('last'));
  }

  /** The 0.5 quantile. It keeps the values. */
  median<V extends Numeric | Nullish>(this: Of<V>): Field<Mean<V> | Empty>;
  /** Of what a selector gives. */
  median<V extends Numeric | Nullish>(selector: (item: T) => V): Field<Mean<V> | Empty>;
  median(selector?: unknown): unknown {
    return field(this, 'median', selector, () => new Quantile('median', 0.5));
  }

  /** The `q` quantile of the values that are not null, interpolated linearly. It keeps the values. */
  quantile<V extends Numeric | Nullish>(this: Of<V>, q: number): Field<Mean<V> | Empty>;
  /** Of what a selector gives. */
  quantile<V extends Numeric | Nullish>(q: number, selector: (item: T) => V): Field<Mean<V> | Empty>;
  quantile(q: number, selector?: unknown): unknown {
    checkQuantile('quantile', 'q', q);
    return field(this, 'quantile', selector, () => new Quantile('quantile', q));
  }

  /** The sample variance of the values that are not null; `null` for fewer than two. */
  variance(this: Of<Numeric | Nullish>): Field<number | null>;
  /** Of what a selector gives. */
  variance(selector: (item: T) => Numeric | Nullish): Field<number | null>;
  variance(selector?: unknown): unknown {
    return field(this, 'variance', selector, () => new Variance('variance'));
  }

  /** The square root of the variance. */
  standardDeviation(this: Of<Numeric | Nullish>): Field<number | null>;
  /** Of what a selector gives. */
  standardDeviation(selector: (item: T) => Numeric | Nullish): Field<number | null>;
  standardDeviation(selector?: unknown): unknown {
    return field(this, 'standardDeviation', selector, () => new Variance('standardDeviation'));
  }

  /** The sample covariance, over the items for which neither value is null; `null` for fewer than two. */
  covariance(x: (item: T) => Numeric | Nullish, y: (item: T) => Numeric | Nullish): Field<number | null> {
    return paired(this, 'covariance', x, y);
  }

  /** Pearson's correlation, likewise. It is `null` too if either value is constant. */
  correlation(x: (item: T) => Numeric | Nullish, y: (item: T) => Numeric | Nullish): Field<number | null> {
    return paired(this, 'correlation', x, y);
  }

  /** What a selector gives for each item, in source order. */
  toArray<R>(selector: (item: T) => R): Field<R[]>;
  /** The items themselves. */
  toArray(): Field<T[]>;
  toArray(selector?: unknown): unknown {
    return field(this, 'toArray', selector, () => new ValueLists('toArray'));
  }

  /** The group's own summary by a further key, from the same pass: subtotals, or the cells of a pivot. It nests. */
  summarizeBy<K, F extends Fields<F>>(
    key: (item: T) => K,
    fields: (g: SummaryBuilder<T>) => F & { key?: never },
    comparer?: EqualityComparer<K>,
  ): Field<ValuesOf<{ key: Field<K> } & F>[]>;
  summarizeBy(key: unknown, fields: unknown, comparer?: unknown): unknown {
    const recipe = byKey(key, fields, comparer);
    const start: Measure['start'] = (_, expected) => new NestedSummary(recipe.key!, { ...recipe, key: null }, expected);
    return field(this, 'summarizeBy', undefined, start);
  }

  /** Folds the items of each group, starting with a seed of its own. */
  aggregate<A>(makeSeed: () => A, accumulate: (total: A, item: T) => A): Field<A> {
    checkFunction('aggregate', 'makeSeed', makeSeed);
    checkSynchronous('aggregate', 'accumulate', accumulate);
    return field(this, 'aggregate', undefined, () => new Accumulation(() => makeSeed(), accumulate as never));
  }
}

/** A number, or `null` too if the values can be null. */
export type Mean<V> = [V extends null | undefined ? null : number][0];

function field<V>(maker: object, operation: string, selector: unknown, start: Measure['start']): Field<V> {
  if (selector !== undefined) checkSynchronous(operation, operation === 'count' ? 'predicate' : 'selector', selector);
  return newField(maker, operation, { selector: selector ?? identity, start });
}

function paired<T, V>(maker: object, operation: string, x: (item: T) => unknown, y: (item: T) => unknown): Field<V> {
  checkSynchronous(operation, 'x', x);
  checkSynchronous(operation, 'y', y);
  return field(
    maker,
    operation,
    (item: T) => [x(item), y(item)],
    () => new Covariance(operation),
  );
}

function keyOf(operation: string, argument: string, selector: unknown, comparer: unknown): Key<unknown> {
  checkSynchronous(operation, argument, selector);
  return { selector: selector as Key<unknown>['selector'], plan: toPlan(operation, comparer) };
}

/** Reads the arguments of `summarizeBy`. */
export function byKey(selector: unknown, fields: unknown, comparer: unknown): Recipe<unknown, object> {
  const key = keyOf('summarizeBy', 'keySelector', selector, comparer);
  const list = new FieldList<Measure>('summarizeBy', fields, new SummaryBuilder(), true);
  return { key, measures: list.recipes, results: (states, count) => list.records(states, count) };
}

/** A function in first place is a selector, whatever its parameters: wrappers change those. An object is a comparer. */
export function selectorAndComparer(first: unknown, second: unknown): [selector: unknown, comparer: unknown] {
  return second === undefined && typeof first === 'object' && first !== null ? [undefined, first] : [first, second];
}

function extreme(maker: object, operation: string, first: unknown, second: unknown): unknown {
  const [selector, comparer] = selectorAndComparer(first, second);
  const compare = toCompareFunction(operation, comparer as ComparerLike<unknown>);
  const watched = selector && orderSelector(operation, 'selector', selector);
  return field(maker, operation, watched, () => new Best(operation, compare));
}

function extremeBy<V>(maker: object, operation: string, key: unknown, comparer: unknown): Field<V> {
  const selector = orderSelector(operation, 'key', key);
  const compare = toCompareFunction(operation, comparer as ComparerLike<unknown>);
  return field(maker, operation, selector, () => new BestBy(operation, compare));
}

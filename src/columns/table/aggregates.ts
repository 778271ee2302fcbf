import { textOf } from '../../columnar/expressions/spelling.js';
import { natureOf } from '../../columnar/expressions/term.js';
import { flatPlanOf } from '../../columnar/keys/flat-equality.js';
import { measuredNature } from '../../columnar/operators/summary/measures.js';
import type { MeasureName } from '../../columnar/plan/plan.js';
import type { Relation, WrittenMeasure } from '../../columnar/plan/query.js';
import type { ComparerLike, EqualityComparer } from '../../comparers/types.js';
import { checkQuantile } from '../../engine/aggregates/quantile.js';
import { flatOrderingOf } from '../../engine/sort/level.js';
import { ask } from './callbacks.js';
import { Expression } from './expression.js';
import { guardMethods } from './methods.js';
import type { Columns } from './row.js';
import { columnOf } from './terms.js';
import type { TableRow } from './types.js';

type Numeric = number | bigint | null;
type Selector<Row, V> = (row: TableRow<Row>) => Expression<V>;
/** A number, or `null` too if the values can be null. */
type Mean<V> = V extends null ? null : number;

/**
 * The `g` of a table's `summarizeBy` and `summarize`. Each method gives an expression for what its namesake gives on
 * rows. With no values, the counts and `sum` give 0, and the others `null`.
 *
 * @typeParam Empty `null` where a group can be empty, as in `summarize`.
 * @example
 * ```ts
 * const range = (g: TableAggregates<{ n: number }>) => ({ span: g.max((r) => r.n).minus(g.min((r) => r.n)) });
 * table([{ k: 'a', n: 1 }, { k: 'a', n: 4 }]).summarizeBy((r) => r.k, range).toArray(); // => [{ key: 'a', span: 3 }]
 * ```
 */
export class TableAggregates<Row, Empty = never> {
  /** @internal */
  constructor(
    /** @internal */
    readonly input: Columns,
    /** @internal */
    readonly summary: Relation,
  ) {}

  /** The number of rows, or of those in which a condition is true. */
  count(condition?: Selector<Row, boolean | null>): Expression<number> {
    if (condition !== undefined) return measured(this, { name: 'count' }, condition);
    return new Expression(
      columnOf(this.summary, 'count()', natureOf('number', { isWhole: true, isInt32: true }), [null], {
        name: 'count',
      }),
    );
  }

  /** The number of distinct values, without the nulls. It keeps the distinct values. */
  countDistinct<V>(selector: Selector<Row, V>, comparer?: EqualityComparer<NonNullable<V>>): Expression<number> {
    return measured(this, { name: 'countDistinct', comparer: flatPlanOf('countDistinct', comparer) }, selector);
  }

  /** The sum of the values that are not null. That of decimals is exact; that of bigints too, or a `RangeError`. */
  sum<V extends Numeric>(
    selector: Selector<Row, V>,
  ): Expression<V extends bigint ? bigint : V extends null ? never : number> {
    return measured(this, { name: 'sum' }, selector);
  }

  /** The mean of the values that are not null. */
  average<V extends Numeric>(selector: Selector<Row, V>): Expression<Mean<V> | Empty> {
    return measured(this, { name: 'average' }, selector);
  }

  /** The smallest value that is not null. */
  min<V>(selector: Selector<Row, V>, comparer?: ComparerLike<NonNullable<V>>): Expression<V | Empty> {
    return measured(this, { name: 'min', comparer: flatOrderingOf('min', comparer, false) }, selector);
  }

  /** The largest value that is not null. */
  max<V>(selector: Selector<Row, V>, comparer?: ComparerLike<NonNullable<V>>): Expression<V | Empty> {
    return measured(this, { name: 'max', comparer: flatOrderingOf('max', comparer, false) }, selector);
  }

  /** The value in the first row, even if it is null. */
  first<V>(selector: Selector<Row, V>): Expression<V | Empty> {
    return measured(this, { name: 'first' }, selector);
  }

  /** The value in the last row, even if it is null. */
  last<V>(selector: Selector<Row, V>): Expression<V | Empty> {
    return measured(this, { name: 'last' }, selector);
  }

  /** The 0.5 quantile. It keeps the values. */
  median<V extends Numeric>(selector: Selector<Row, V>): Expression<Mean<V> | Empty> {
    return measured(this, { name: 'median', q: 0.5 }, selector);
  }

  /** The `q` quantile of the values that are not null, interpolated linearly. It keeps the values. */
  quantile<V extends Numeric>(q: number, selector: Selector<Row, V>): Expression<Mean<V> | Empty> {
    checkQuantile('quantile', 'q', q);
    return measured(this, { name: 'quantile', q }, selector);
  }

  /** The sample variance of the values that are not null; `null` for fewer than two. */
  variance(selector: Selector<Row, Numeric>): Expression<number | null> {
    return measured(this, { name: 'variance' }, selector);
  }

  /** The square root of the variance. */
  standardDeviation(selector: Selector<Row, Numeric>): Expression<number | null> {
    return measured(this, { name: 'standardDeviation' }, selector);
  }

  /** The sample covariance, over the rows in which neither value is null; `null` for fewer than two. */
  covariance(x: Selector<Row, Numeric>, y: Selector<Row, Numeric>): Expression<number | null> {
    return measured(this, { name: 'covariance' }, x, y);
  }

  /** Pearson's correlation, likewise. It is `null` too if either value is constant. */
  correlation(x: Selector<Row, Numeric>, y: Selector<Row, Numeric>): Expression<number | null> {
    return measured(this, { name: 'correlation' }, x, y);
  }
}

guardMethods(TableAggregates.prototype, true);

function measured<V>(
  { input, summary }: { input: Columns; summary: Relation },
  measure: WrittenMeasure & { readonly name: MeasureName },
  ...selectors: unknown[]
): Expression<V> {
  const { name } = measure;
  const argument = name === 'count' ? 'condition' : 'selector';
  const terms = selectors.map((selector) => ask(name, argument, selector, 'value', input).terms[0]);
  const [nature] = terms.map((term) => measuredNature(name, term));
  const spelling = `${name}(${terms.map((term) => textOf(term)).join(', ')})`;
  return new Expression(columnOf(summary, spelling, nature, terms, measure));
}

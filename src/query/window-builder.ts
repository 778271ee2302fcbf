import { checkCount } from '../checks/arguments.js';
import { checkSynchronous, settled } from '../checks/promises.js';
import { defaultCompare } from '../comparers/order.js';
import { Best, Latest, Pick } from '../engine/aggregates/picks.js';
import { Average, Count, Sum } from '../engine/aggregates/sums.js';
import { Variance } from '../engine/aggregates/variance.js';
import { ABSENT } from '../engine/keys/key-index.js';
import type { Ordering, SortLevel } from '../engine/sort/level.js';
import { boundsOf, edgesOf, type Frame, type IfEmpty } from '../engine/windows/frames.js';
import type { Partitions } from '../engine/windows/partitions.js';
import { neighboursOf, type Ranking, ranksOf } from '../engine/windows/places.js';
import { type Reusable, slide } from '../engine/windows/slide.js';
import type { Mean } from './aggregates/builder.js';
import { selectColumn } from './blocks.js';
import { type Field, newField } from './fields.js';
import type { Extreme, Nullish } from './operators/types.js';

/** All rows of a window query, in source order, and how they are arranged. */
export interface Window {
  readonly partitions: Partitions;
  readonly rows: readonly unknown[];
  /** What they are ordered by, by slot. */
  readonly levels: readonly SortLevel[];
}

/** Computes one field, and gives its value by row. */
export type Recipe = (window: Window) => (row: number) => unknown;

/**
 * The `w` of `over`. Each method describes a value for each row. An aggregate covers its `frame`, which under an `orderBy`
 * may be left out for all rows up to this one. It skips nulls; with no values `sum` gives 0, and the others `null`.
 *
 * @example
 * ```ts
 * const totals = (w: WindowBuilder<number>) => ({ total: w.sum((n) => n, 'partition') });
 * from([1, 2]).over({}, totals).toArray(); // => [[1, { total: 3 }], [2, { total: 3 }]]
 * ```
 */
export class WindowBuilder<out T> {
  /** @internal Those of `orderBy`. */
  orderings: readonly Ordering[] = [];

  /** The row's place in its partition, from 1. */
  rowNumber(): Field<number> {
    return ranking(this, 'rowNumber');
  }

  /** One more than the number of rows that come strictly before it: ties share a rank, and leave a gap. */
  rank(): Field<number> {
    return ranking(this, 'rank');
  }

  /** The same without gaps. */
  denseRank(): Field<number> {
    return ranking(this, 'denseRank');
  }

  /** What a selector gives for the row `offset` places earlier in the partition, or `undefined` if there is none. */
  lag<R>(selector: (row: T) => R, offset?: number): Field<R | undefined>;
  /** With a value of your own where there is no such row. */
  lag<R, D>(selector: (row: T) => R, offset: number | undefined, fallback: D): Field<R | D>;
  lag(selector: unknown, offset = 1, fallback?: unknown): unknown {
    return neighbour(this, 'lag', selector, offset, -1, fallback);
  }

  /** The same for a later row. */
  lead<R>(selector: (row: T) => R, offset?: number): Field<R | undefined>;
  /** With a value of your own where there is no such row. */
  lead<R, D>(selector: (row: T) => R, offset: number | undefined, fallback: D): Field<R | D>;
  lead(selector: unknown, offset = 1, fallback?: unknown): unknown {
    return neighbour(this, 'lead', selector, offset, 1, fallback);
  }

  /** The latest value that is not null, up to the row itself; `null` if there is none yet. */
  fillDown<R>(selector: (row: T) => R): Field<Extreme<R>> {
    return framed(this, 'fillDown', selector, {}, Latest);
  }

  /** What a selector gives for the first row of the frame, even if that is null. */
  first<R, const F extends Frame = Frame>(selector: (row: T) => R, frame?: F): Field<R | IfEmpty<F>> {
    return framed(this, 'first', selector, frame === undefined ? {} : frame, Pick);
  }

  /** The same for the last row. It needs a frame, such as `'partition'`. */
  last<R, const F extends Frame = Frame>(selector: (row: T) => R, frame: F): Field<R | IfEmpty<F>> {
    return framed(this, 'last', selector, frame, Pick);
  }

  /** The number of rows in the frame. */
  count(frame?: Frame): Field<number> {
    return framed(this, 'count', () => 1, frame, Count);
  }

  /** The sum over the frame. A value that has left the frame leaves no rounding error behind. */
  sum(selector: (row: T) => number | Nullish, frame?: Frame): Field<number>;
  /** The same of bigints. With nothing to add, it is the number 0. */
  sum(selector: (row: T) => bigint | Nullish, frame?: Frame): Field<bigint | 0>;
  /** The same of integers among bigints. */
  sum(selector: (row: T) => number | bigint | Nullish, frame?: Frame): Field<number | bigint>;
  sum(selector: unknown, frame?: Frame): unknown {
    return framed(this, 'sum', selector, frame, Sum);
  }

  /** The mean over the frame. */
  average<V extends number | bigint | Nullish, const F extends Frame = Frame>(
    selector: (row: T) => V,
    frame?: F,
  ): Field<Mean<V> | IfEmpty<F>> {
    return framed(this, 'average', selector, frame, Average);
  }

  /** The smallest value in the frame, in the default order. */
  min<R, const F extends Frame = Frame>(selector: (row: T) => R, frame?: F): Field<Extreme<R> | IfEmpty<F>> {
    return framed(this, 'min', selector, frame, Best);
  }

  /** The largest value in the frame, in the default order. */
  max<R, const F extends Frame = Frame>(selector: (row: T) => R, frame?: F): Field<Extreme<R> | IfEmpty<F>> {
    return framed(this, 'max', selector, frame, Best);
  }

  /** The sample variance over the frame; `null` for fewer than two values. */
  variance(selector: (row: T) => number | bigint | Nullish, frame?: Frame): Field<number | null> {
    return framed(this, 'variance', selector, frame, Variance);
  }

  /** The square root of the variance. */
  standardDeviation(selector: (row: T) => number | bigint | Nullish, frame?: Frame): Field<number | null> {
    return framed(this, 'standardDeviation', selector, frame, Variance);
  }
}

const field: <V>(maker: object, operation: string, recipe: Recipe) => Field<V> = newField;

function framed<V>(
  maker: WindowBuilder<unknown>,
  operation: string,
  selector: unknown,
  frame: Frame | undefined,
  State: new (operation: string) => Reusable,
): Field<V> {
  checkSynchronous(operation, 'selector', selector);
  const bounds = boundsOf(operation, frame, maker.orderings);
  return field(maker, operation, ({ rows, partitions, levels }) => {
    const state = new State(operation);
    const order = state instanceof Best ? defaultCompare : undefined;
    const values = selectColumn(rows, selector as (row: unknown) => unknown, true, order);
    settled('A selector', values[0], rows[0], values);
    const filled = slide(state, values, partitions, bounds, edgesOf(operation, partitions, levels, bounds));
    return (row) => (filled?.[row] === 0 ? null : values[row]);
  });
}

function ranking(maker: object, kind: Ranking): Field<number> {
  return field(maker, kind, ({ partitions, levels }) => {
    const ranks = ranksOf(partitions, levels, kind);
    return (row) => ranks[row];
  });
}

function neighbour<V>(
  maker: object,
  operation: string,
  selector: unknown,
  offset: number,
  sign: number,
  fallback: unknown,
): Field<V> {
  checkSynchronous(operation, 'selector', selector);
  checkCount(operation, 'offset', offset);
  return field(maker, operation, ({ rows, partitions }) => {
    const values = selectColumn(rows, selector as (row: unknown) => unknown, true);
    const neighbours = neighboursOf(partitions, sign * offset);
    return (row) => (neighbours[row] === ABSENT ? fallback : values[neighbours[row]]);
  });
}

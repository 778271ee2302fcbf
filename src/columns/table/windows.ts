import { checkCount } from '../../checks/arguments.js';
import { commonKind } from '../../columnar/expressions/kinds.js';
import { textOf } from '../../columnar/expressions/spelling.js';
import { type Nature, natureOf } from '../../columnar/expressions/term.js';
import { measuredNature } from '../../columnar/operators/summary/measures.js';
import type { MeasureName } from '../../columnar/plan/plan.js';
import type { WrittenMeasure, WrittenTerm, WrittenWindow } from '../../columnar/plan/query.js';
import { type Bounds, boundsOf, type Frame, type IfEmpty } from '../../engine/windows/frames.js';
import { ask } from './callbacks.js';
import { Expression } from './expression.js';
import { guardMethods } from './methods.js';
import type { Columns } from './row.js';
import { applied, columnOf, constantTerm } from './terms.js';
import type { TableRow } from './types.js';

type Numeric = number | bigint | null;
type Selector<Row, V> = (row: TableRow<Row>) => Expression<V>;
type Mean<V> = V extends null ? null : number;

const COUNTS = /* @__PURE__ */ natureOf('number', { isWhole: true, isInt32: true });

/**
 * The `w` of a table's `over`. Each method gives an expression for what its namesake gives on rows, with `null` for
 * `undefined`. An aggregate covers its `frame`, which under an `orderBy` may be left out for all rows up to this one.
 *
 * @example
 * ```ts
 * const soFar = (w: TableWindow<{ n: number }>) => ({ total: w.sum((r) => r.n) });
 * table({ n: [2, 1] }).over({ orderBy: (r) => r.n }, soFar).toArray(); // => [{ n: 2, total: 3 }, { n: 1, total: 1 }]
 * ```
 */
export class TableWindow<Row> {
  /** @internal */
  constructor(
    /** @internal */
    readonly input: Columns,
    /** @internal */
    readonly window: WrittenWindow,
  ) {}

  /** The row's place in its partition, from 1. */
  rowNumber(): Expression<number> {
    return new Expression(measured(this, { name: 'rowNumber' }, null, COUNTS));
  }

  /** One more than the number of rows that come strictly before it: ties share a rank, and leave a gap. */
  rank(): Expression<number> {
    return new Expression(measured(this, { name: 'rank' }, null, COUNTS));
  }

  /** The same without gaps. */
  denseRank(): Expression<number> {
    return new Expression(measured(this, { name: 'denseRank' }, null, COUNTS));
  }

  /** The value in the row `offset` places earlier in the partition, or null if there is none. */
  lag<V>(selector: Selector<Row, V>, offset?: number): Expression<V | null>;
  /** With a plain value of the same kind where there is no such row. */
  lag<V, D>(selector: Selector<Row, V>, offset: number | undefined, fallback: D): Expression<V | D>;
  lag(selector: unknown, offset?: number, fallback?: unknown): unknown {
    return neighbour(this, 'lag', selector, offset, fallback);
  }

  /** The same for a later row. */
  lead<V>(selector: Selector<Row, V>, offset?: number): Expression<V | null>;
  /** With a plain value of the same kind where there is no such row. */
  lead<V, D>(selector: Selector<Row, V>, offset: number | undefined, fallback: D): Expression<V | D>;
  lead(selector: unknown, offset?: number, fallback?: unknown): unknown {
    return neighbour(this, 'lead', selector, offset, fallback);
  }

  /** The latest value that is not null, up to the row itself. */
  fillDown<V>(selector: Selector<Row, V>): Expression<V> {
    return framed(this, 'fillDown', selector, {});
  }

  /** The value in the first row of the frame, even if that is null. */
  first<V, const F extends Frame = Frame>(selector: Selector<Row, V>, frame?: F): Expression<V | IfEmpty<F>> {
    return framed(this, 'first', selector, frame === undefined ? {} : frame);
  }

  /** The same for the last row. It needs a frame, such as `'partition'`. */
  last<V, const F extends Frame = Frame>(selector: Selector<Row, V>, frame: F): Expression<V | IfEmpty<F>> {
    return framed(this, 'last', selector, frame);
  }

  /** The number of rows in the frame. */
  count(frame?: Frame): Expression<number> {
    const nature = natureOf('number', { isWhole: true });
    return new Expression(measured(this, { name: 'count', frame: boundsIn(this, 'count', frame) }, null, nature));
  }

  /** The sum over the frame, without the nulls. That of decimals is exact; that of bigints too, or a `RangeError`. */
  sum<V extends Numeric>(
    selector: Selector<Row, V>,
    frame?: Frame,
  ): Expression<V extends bigint ? bigint : V extends null ? never : number> {
    return framed(this, 'sum', selector, frame);
  }

  /** The mean over the frame. */
  average<V extends Numeric, const F extends Frame = Frame>(
    selector: Selector<Row, V>,
    frame?: F,
  ): Expression<Mean<V> | IfEmpty<F>> {
    return framed(this, 'average', selector, frame);
  }

  /** The smallest value in the frame that is not null. */
  min<V, const F extends Frame = Frame>(selector: Selector<Row, V>, frame?: F): Expression<V | IfEmpty<F>> {
    return framed(this, 'min', selector, frame);
  }

  /** The largest value in the frame that is not null. */
  max<V, const F extends Frame = Frame>(selector: Selector<Row, V>, frame?: F): Expression<V | IfEmpty<F>> {
    return framed(this, 'max', selector, frame);
  }

  /** The sample variance over the frame; `null` for fewer than two values. */
  variance(selector: Selector<Row, Numeric>, frame?: Frame): Expression<number | null> {
    return framed(this, 'variance', selector, frame);
  }

  /** The square root of the variance. */
  standardDeviation(selector: Selector<Row, Numeric>, frame?: Frame): Expression<number | null> {
    return framed(this, 'standardDeviation', selector, frame);
  }
}

guardMethods(TableWindow.prototype, true);

type Maker = { readonly input: Columns; readonly window: WrittenWindow };

function measured({ window }: Maker, measure: WrittenMeasure, term: WrittenTerm | null, nature: Nature): WrittenTerm {
  return columnOf(window, `${measure.name}(${term === null ? '' : textOf(term)})`, nature, [term], measure);
}

function boundsIn({ window }: Maker, name: string, frame: Frame | undefined): Bounds {
  return boundsOf(
    name,
    frame,
    window.levels.map(({ ordering }) => ordering),
  );
}

function framed<V>(
  maker: Maker,
  name: MeasureName | 'fillDown',
  selector: unknown,
  given: Frame | undefined,
): Expression<V> {
  const frame = boundsIn(maker, name, given);
  const [term] = ask(name, 'selector', selector, 'value', maker.input).terms;
  return new Expression(
    measured(maker, { name, frame }, term, name === 'fillDown' ? term.nature : measuredNature(name, term)),
  );
}

function neighbour(
  maker: Maker,
  name: 'lag' | 'lead',
  selector: unknown,
  offset = 1,
  fallback?: unknown,
): Expression<unknown> {
  checkCount(name, 'offset', offset);
  const at = (term: WrittenTerm): WrittenTerm => measured(maker, { name, q: offset }, term, term.nature);
  const value = at(ask(name, 'selector', selector, 'value', maker.input).terms[0]);
  if (fallback === undefined || fallback === null) return new Expression(value);
  const other = fallback instanceof Expression ? fallback.term : constantTerm(name, 'fallback', fallback);
  commonKind(name, { terms: [value, other] });
  return new Expression(applied('choose', [at(constantTerm(name, 'mark', true)), value, other]));
}

import type { JoinKind } from '../../columnar/plan/plan.js';
import { type Planned, PlanWriter } from '../../columnar/plan/writer.js';
import { asDecimal } from '../../columnar/storage/values.js';
import type { Plan as Equality } from '../../comparers/plan.js';
import { positionIn, tableIn, WHOLE_NUMBERS } from '../bare-query.js';
import { isOfKind, type KeyReading, keyIn, shapeOf } from '../key-columns.js';
import { type Argument, isBigNum, type KeyArgument, lostScale } from '../read.js';

export const OPERATION = 'joinIndices';

/** The two keys of a join, which have as many columns. */
export interface Sides {
  readonly outer: KeyArgument;
  readonly inner: KeyArgument;
  readonly comparer: Equality;
}

function hasLostScale({ column }: Argument): boolean {
  const first = Array.isArray(column) ? column.find((value) => value !== null && value !== undefined) : undefined;
  return isBigNum(first) && asDecimal(first) === undefined;
}

/** How to read each column of a key, so that it meets that of the other side. */
export function readingsOf(key: KeyArgument, other: KeyArgument, comparer: Equality): KeyReading[] {
  const isTuple = shapeOf({ parts: key.parts, isList: key.isList || other.isList }, comparer) === 'array';
  return key.parts.map((part, i) => {
    const areDecimalsWords = hasLostScale(other.parts[i]);
    if (areDecimalsWords && comparer.kind === 'default' && isOfKind(part, 'decimal')) throw lostScale(OPERATION);
    const areDatesNumbers =
      comparer.kind === 'default' && Array.isArray(part.column) && isOfKind(other.parts[i], 'date');
    return {
      isUndefinedNull: !isTuple,
      areDatesNumbers,
      areDecimalsWords: areDecimalsWords && Array.isArray(part.column),
    };
  });
}

/** Its last node is the join, and its results are the positions of the outer and of the inner rows. */
export function joinPlan({ outer, inner, comparer }: Sides, kind: JoinKind): Planned {
  const writer = new PlanWriter();
  const sides = [outer, inner];
  const isList = outer.isList || inner.isList;
  const inputs = sides.map(({ length }) => tableIn(writer, OPERATION, length));
  const [first, second] = sides.map((key, side) =>
    keyIn(writer, inputs[side], { parts: key.parts, isList }, comparer, readingsOf(key, sides[1 - side], comparer)),
  );
  // As the row operators, it matches no null key, but does match nulls in a tuple.
  const join = writer.node({
    type: 'join',
    operator: OPERATION,
    inputs,
    kind,
    keys: [first, second],
    nullsMatch: first.shape === 'array',
  });
  const [outerRow, innerRow] = inputs.map((table) => positionIn(writer, table));
  return writer.finish([
    kind === 'full' ? writer.column(join, 'the outer row', WHOLE_NUMBERS, [outerRow, null]) : outerRow,
    writer.column(join, 'the inner row', WHOLE_NUMBERS, [null, innerRow]),
  ]);
}

import { wrongType } from '../../checks/arguments.js';
import { describing } from '../../checks/branching/describing.js';
import { traced } from '../../checks/branching/trace.js';
import { checkSynchronous } from '../../checks/promises.js';
import { ANY, checkKind } from '../../columnar/expressions/kinds.js';
import { textOf } from '../../columnar/expressions/spelling.js';
import { flatPlan, flatPlanOf } from '../../columnar/keys/flat-equality.js';
import type { Relation, WrittenKey, WrittenTerm } from '../../columnar/plan/query.js';
import { kindOf } from '../../comparers/key-kind.js';
import { review } from './branching/review.js';
import { Expression } from './expression.js';
import { type Columns, RowArgument } from './row.js';
import { checkOwner, constantTerm } from './terms.js';

// Runs the callbacks of operators, and reads the terms out of what they return.

/** What a callback returned: an expression, or an array or a record of them. */
export interface Result extends Pick<WrittenKey, 'terms' | 'shape'> {
  /** Whether it lists the fields of a row that is open. */
  readonly isOpen: boolean;
  /** Whether the fields of each row were listed. */
  readonly listed: readonly boolean[];
}

const EXPECTED = {
  value: 'an expression',
  record: 'a record of expressions, as in (r) => ({ total: r.price.times(r.quantity) })',
  any: 'an expression, or an array or a record of them',
};

export type Wanted = keyof typeof EXPECTED;

function termOf(operator: string, name: string, value: unknown, relation: Relation): WrittenTerm {
  if (!(value instanceof Expression)) {
    const advice = typeof value === 'boolean' ? 'use eq and not, for === and !' : 'wrap a plain value in constant()';
    throw wrongType(operator, name, `an expression (${advice})`, value);
  }
  checkOwner(operator, value.term, relation);
  return value.term;
}

export function readResult(
  operator: string,
  argument: string,
  value: unknown,
  wanted: Wanted,
  relation: Relation,
): Pick<WrittenKey, 'terms' | 'shape'> {
  const name = `the result of ${argument}`;
  const isObject = typeof value === 'object' && value !== null && !(value instanceof Expression);
  if (!isObject && wanted !== 'record') return { terms: [termOf(operator, name, value, relation)], shape: 'value' };
  if (Array.isArray(value) && wanted === 'any') {
    return {
      terms: Array.from(value, (part, i) => termOf(operator, `part ${i} of ${name}`, part, relation)),
      shape: 'array',
    };
  }
  if (!isObject || wanted === 'value' || kindOf(value) !== 'record')
    throw wrongType(operator, name, EXPECTED[wanted], value);
  const fields = Object.entries(value);
  return {
    terms: fields.map(([field, part]) => termOf(operator, `the field "${field}"`, part, relation)),
    shape: fields.map(([field]) => field),
  };
}

/** Whether a callback has no operator and makes no call, as `(l, r) => ({ ...l, id: r.id })` does. It cannot branch. */
function onlyPicks(text: string): boolean {
  return !/[^\w\s$.,:{}[\]()]|[\w$\])]\s*\(/.test(text.replace('=>', ','));
}

/** Calls a callback that builds expressions, and reads what it returns. */
export function expressionsOf<R>(
  operator: string,
  callback: unknown,
  call: () => unknown,
  read: (value: unknown) => R,
): R {
  if (onlyPicks(Function.prototype.toString.call(callback))) return read(traced(null, call));
  const refuse = (made: object, isRow: boolean): Error =>
    new TypeError(
      isRow
        ? `${operator}: the callback tests a row, which is there even for a missing side. Use isNull or orElse on a column`
        : `${operator}: the callback branches on ${textOf((made as Expression<unknown>).term)}, which is an expression, ` +
            'not yet a value. Use and for &&, or for ||, orElse for ??, choose for ? : and if, eq for ===, and isNull for === null',
    );
  return describing({ callback, call, read, refuse, review });
}

/** Calls a callback with a row for each of `sides`, which are columns of one relation. */
export function ask(
  operator: string,
  argument: string,
  callback: unknown,
  wanted: Wanted,
  ...sides: Columns[]
): Result {
  checkSynchronous(operator, argument, callback);
  const rows = sides.map((columns, side) => new RowArgument(operator, columns, side));
  const call = (): unknown => {
    const value = (callback as (...rows: object[]) => unknown)(...rows.map((row) => row.pass()));
    return rows.some(({ proxy }) => proxy === value) ? { ...(value as object) } : value;
  };
  return expressionsOf(operator, callback, call, (value) => ({
    ...readResult(operator, argument, value, wanted, sides[0].relation),
    isOpen: rows.some(({ isListed, columns }) => isListed && columns.isOpen),
    listed: rows.map(({ isListed }) => isListed),
  }));
}

export function columnsOf(relation: Relation, { terms, shape, isOpen }: Omit<Result, 'listed'>): Columns {
  return { relation, terms: new Map(terms.map((term, i) => [shape[i], term])), isOpen };
}

export function keyOf(
  operator: string,
  { terms, shape }: Pick<WrittenKey, 'terms' | 'shape'>,
  comparer: unknown,
): WrittenKey {
  const plan = flatPlanOf(operator, comparer);
  for (const term of terms) checkKind(operator, term, ANY);
  // All keys with no parts are equal.
  if (terms.length === 0) return { terms: [constantTerm(operator, 'key', 0)], shape: 'value', comparer: flatPlan };
  return { terms, shape, comparer: plan };
}

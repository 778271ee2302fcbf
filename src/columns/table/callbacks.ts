import { wrongType } from '../../checks/arguments.js';
import { checkSynchronous } from '../../checks/promises.js';
import { toPlan } from '../../comparers/equality.js';
import { kindOf } from '../../comparers/key-kind.js';
import { ANY, checkKind } from '../../engine/tables/kinds.js';
import type { Key, Relation, Term } from '../../engine/tables/plan.js';
import { noteCondition, withConditions } from './conditions.js';
import { Expression } from './expression.js';
import { checkOwner, constantTerm } from './terms.js';

// Runs the callbacks of operators, once each, and reads the terms out of what they return.

/** The columns of a table. */
export interface Columns {
  readonly relation: Relation;
  readonly terms: ReadonlyMap<string, Term>;
  /** Whether any other name is a column of nulls, as it is in a table made of no records. */
  readonly isOpen: boolean;
}

/** What a callback returned: an expression, or an array or a record of them. */
export interface Result extends Pick<Key, 'terms' | 'shape'> {
  /** Whether it lists the fields of a row that is open. */
  readonly isOpen: boolean;
}

/** The argument of a callback. */
class Row {
  isListed = false;
  /** The columns that were read by name. */
  readonly read = new Set<Term>();
  readonly proxy: object;

  constructor(
    operator: string,
    readonly columns: Columns,
  ) {
    const { terms, isOpen } = columns;
    const record = Object.fromEntries([...terms].map(([name, term]) => [name, new Expression(term)]));
    this.proxy = new Proxy(Object.freeze(record), {
      ownKeys: (target) => {
        this.isListed = true;
        return Reflect.ownKeys(target);
      },
      get: (target, name) => {
        if (typeof name === 'symbol') return undefined;
        if (terms.has(name)) {
          this.read.add(terms.get(name)!);
          return target[name];
        }
        if (isOpen) return new Expression(constantTerm(operator, name, null));
        throw new TypeError(
          `${operator}: there is no column "${name}". The columns are ${[...terms.keys()].join(', ')}`,
        );
      },
    });
  }
}

const EXPECTED = {
  value: 'an expression',
  record: 'a record of expressions, as in (r) => ({ total: r.price.times(r.quantity) })',
  any: 'an expression, or an array or a record of them',
};

export type Wanted = keyof typeof EXPECTED;

function termOf(operator: string, name: string, value: unknown, relation: Relation): Term {
  if (!(value instanceof Expression)) {
    const advice = typeof value === 'boolean' ? 'use eq and not, for === and !' : 'wrap a plain value in constant()';
    throw wrongType(operator, name, `an expression (${advice})`, value);
  }
  checkOwner(operator, value.term, relation);
  return value.term;
}

/** `isRow` says that it is a callback's own argument, which has none of the members that tell a record. */
export function readResult(
  operator: string,
  argument: string,
  value: unknown,
  wanted: Wanted,
  relation: Relation,
  isRow = false,
): Omit<Result, 'isOpen'> {
  const name = `the result of ${argument}`;
  const isObject = typeof value === 'object' && value !== null && !(value instanceof Expression);
  if (!isObject && wanted !== 'record') return { terms: [termOf(operator, name, value, relation)], shape: 'value' };
  if (Array.isArray(value) && wanted === 'any') {
    return {
      terms: Array.from(value, (part, i) => termOf(operator, `part ${i} of ${name}`, part, relation)),
      shape: 'array',
    };
  }
  if (!isObject || wanted === 'value' || !(isRow || kindOf(value) === 'record'))
    throw wrongType(operator, name, EXPECTED[wanted], value);
  const fields = Object.entries(value);
  return {
    terms: fields.map(([field, part]) => termOf(operator, `the field "${field}"`, part, relation)),
    shape: fields.map(([field]) => field),
  };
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
  const rows = sides.map((columns) => new Row(operator, columns));
  const call = (): Result => {
    const value = (callback as (...rows: object[]) => unknown)(...rows.map(({ proxy }) => proxy));
    const result = readResult(
      operator,
      argument,
      value,
      wanted,
      sides[0].relation,
      rows.some(({ proxy }) => proxy === value),
    );
    for (const { isListed, read } of rows) if (!isListed) read.forEach(noteCondition);
    return { ...result, isOpen: rows.some(({ isListed, columns }) => isListed && columns.isOpen) };
  };
  return withConditions(operator, call, ({ terms }) => terms);
}

export function columnsOf(relation: Relation, { terms, shape, isOpen }: Result): Columns {
  return { relation, terms: new Map(terms.map((term, i) => [shape[i], term])), isOpen };
}

export function keyOf(operator: string, { terms, shape }: Pick<Key, 'terms' | 'shape'>, comparer: unknown): Key {
  const plan = toPlan(operator, comparer);
  for (const term of terms) checkKind(operator, term, term.kind, ANY);
  // All keys with no parts are equal.
  if (terms.length === 0)
    return { terms: [constantTerm(operator, 'key', 0)], shape: 'value', plan: toPlan(operator, undefined) };
  return { terms, shape, plan };
}

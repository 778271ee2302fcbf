import { isDate } from '../../comparers/key-kind.js';
import type { Kind } from '../machine/vector.js';
import type { Measure, Operation, Term, TermKind } from './plan.js';
import { textOf } from './text.js';

// What each operation takes and gives. The same checks run when a query is written, on the kinds of its terms, and while
// it runs, on those of its vectors, which is when the results of `map` have one.

export const ANY: readonly Kind[] = ['number', 'bigint', 'string', 'boolean', 'date'];
const NUMERIC: readonly Kind[] = ['number', 'bigint'];
const NUMBER: readonly Kind[] = ['number'];
export const BOOLEAN: readonly Kind[] = ['boolean'];
const DATE: readonly Kind[] = ['date'];

/** Without `gives`, the result is of the kind of the operands. */
const RULES: Record<Operation, readonly [takes: readonly Kind[], gives?: Kind | 'unknown']> = {
  eq: [ANY, 'boolean'],
  ne: [ANY, 'boolean'],
  lt: [ANY, 'boolean'],
  le: [ANY, 'boolean'],
  gt: [ANY, 'boolean'],
  ge: [ANY, 'boolean'],
  isIn: [ANY, 'boolean'],
  isNull: [ANY, 'boolean'],
  map: [ANY, 'unknown'],
  orElse: [ANY],
  choose: [ANY],
  and: [BOOLEAN, 'boolean'],
  or: [BOOLEAN, 'boolean'],
  not: [BOOLEAN, 'boolean'],
  plus: [NUMERIC],
  minus: [NUMERIC],
  times: [NUMERIC],
  abs: [NUMERIC],
  dividedBy: [NUMBER, 'number'],
  modulo: [NUMBER, 'number'],
  floor: [NUMBER, 'number'],
  round: [NUMBER, 'number'],
  toNumber: [NUMERIC, 'number'],
  year: [DATE, 'number'],
  month: [DATE, 'number'],
  day: [DATE, 'number'],
  startOf: [DATE, 'date'],
};

export function kindOfValue(value: unknown): Kind {
  const type = typeof value;
  if (type === 'number' || type === 'string' || type === 'boolean' || type === 'bigint') return type;
  if (value === null || value === undefined) return 'null';
  return type === 'object' && isDate(value) ? 'date' : 'other';
}

const isOpen = (kind: TermKind): boolean => kind === 'null' || kind === 'unknown';

function told(term: Term, kind: TermKind, place?: string): string {
  const subject = place === undefined ? textOf(term) : `${textOf(term)} in ${place}`;
  return term.operation === 'constant' ? `${subject} is a ${kind}` : `${subject} holds ${kind}s`;
}

export function checkKind(operation: string, term: Term, kind: TermKind, takes: readonly Kind[]): void {
  if (isOpen(kind) || takes.includes(kind as Kind)) return;
  if (kind === 'other') {
    const oddity = term.oddity ?? 'map gave values that are not numbers, bigints, strings, booleans or dates';
    throw new TypeError(`${operation}: ${textOf(term)} can only be carried along, since ${oddity}`);
  }
  const advice = kind === 'bigint' && takes === NUMBER ? '. Use toNumber first' : '';
  throw new TypeError(`${operation}: it takes ${takes.join('s or ')}s, but ${told(term, kind)}${advice}`);
}

/** The kind of two terms whose values meet. With `byValue`, numbers meet bigints. `places` say where each is from. */
export function commonKind(
  operation: string,
  a: Term,
  aKind: TermKind,
  b: Term,
  bKind: TermKind,
  byValue: boolean,
  places?: readonly [string, string],
): TermKind {
  if (aKind === 'null' || aKind === bKind) return bKind;
  if (isOpen(bKind)) return aKind;
  const areNumeric = NUMERIC.includes(aKind as Kind) && NUMERIC.includes(bKind as Kind);
  if (aKind === 'unknown' || (byValue && areNumeric)) return bKind;
  const advice = areNumeric ? 'Use toNumber, or a bigint such as 1n' : 'Convert one of them with map';
  throw new TypeError(`${operation}: ${told(a, aKind, places?.[0])}, but ${told(b, bKind, places?.[1])}. ${advice}`);
}

/** Checks the operands of an operation, and gives the kind of its result. */
export function resultKind(operation: Operation, args: readonly Term[], kinds: readonly TermKind[]): TermKind {
  const [takes, gives] = RULES[operation];
  const first = Number(operation === 'choose');
  for (const [i, arg] of args.entries()) checkKind(operation, arg, kinds[i], i < first ? BOOLEAN : takes);
  const last = args.length - 1;
  const kind = commonKind(operation, args[first], kinds[first], args[last], kinds[last], gives === 'boolean');
  return gives ?? kind;
}

/** The same for an aggregate. */
export function measuredKind(name: Measure['name'], term: Term, kind: TermKind): TermKind {
  if (name === 'first' || name === 'last') return kind;
  const keepsValues = name === 'min' || name === 'max';
  checkKind(name, term, kind, name === 'count' ? BOOLEAN : keepsValues || name === 'countDistinct' ? ANY : NUMERIC);
  return keepsValues || (name === 'sum' && kind !== 'null') ? kind : 'number';
}

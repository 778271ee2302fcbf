import { isNumeric, type Kind } from '../storage/form.js';
import { textOf } from './spelling.js';
import { type Nature, natureOf, type Operation, type Term, type TermKind } from './term.js';

// What each operation takes and gives. The same checks run when a query is written, on the kinds of its terms, and while
// it runs, on those of its vectors, which is when the results of `map` have one. To the checks, a decimal is a number.

const VALUES: readonly Kind[] = ['number', 'bigint', 'string', 'boolean', 'date'];
/** What can be a key. */
export const ANY: readonly Kind[] = [...VALUES, 'binary'];
const CARRIED: readonly Kind[] = [...ANY, 'other'];
export const NUMERIC: readonly Kind[] = ['number', 'bigint'];
export const BOOLEAN: readonly Kind[] = ['boolean'];
const NUMBER: readonly Kind[] = ['number'];
const STRING: readonly Kind[] = ['string'];
const DATE: readonly Kind[] = ['date'];

/** Without `gives`, the result is of the kind of the operands. */
const RULES: Record<Operation, readonly [takes: readonly Kind[], gives?: TermKind]> = {
  eq: [VALUES, 'boolean'],
  ne: [VALUES, 'boolean'],
  lt: [VALUES, 'boolean'],
  le: [VALUES, 'boolean'],
  gt: [VALUES, 'boolean'],
  ge: [VALUES, 'boolean'],
  isIn: [VALUES, 'boolean'],
  isNull: [CARRIED, 'boolean'],
  map: [CARRIED, 'unknown'],
  orElse: [VALUES],
  choose: [VALUES],
  and: [BOOLEAN, 'boolean'],
  or: [BOOLEAN, 'boolean'],
  not: [BOOLEAN, 'boolean'],
  plus: [NUMERIC],
  minus: [NUMERIC],
  times: [NUMERIC],
  abs: [NUMERIC],
  dividedBy: [NUMBER, 'number'],
  modulo: [NUMERIC],
  floor: [NUMBER, 'number'],
  round: [NUMBER, 'number'],
  ceil: [NUMBER, 'number'],
  sqrt: [NUMBER, 'number'],
  toDecimal: [['number', 'string'], 'decimal'],
  toNumber: [NUMERIC, 'number'],
  includes: [STRING, 'boolean'],
  startsWith: [STRING, 'boolean'],
  endsWith: [STRING, 'boolean'],
  matches: [STRING, 'boolean'],
  slice: [STRING, 'string'],
  trim: [STRING, 'string'],
  toLowerCase: [STRING, 'string'],
  toUpperCase: [STRING, 'string'],
  year: [DATE, 'number'],
  month: [DATE, 'number'],
  day: [DATE, 'number'],
  weekday: [DATE, 'number'],
  hour: [DATE, 'number'],
  minute: [DATE, 'number'],
  startOf: [DATE, 'date'],
};

const isOpen = (kind: TermKind): boolean => kind === 'null' || kind === 'unknown';

function told(term: Term, kind: TermKind, place?: string): string {
  const subject = place === undefined ? textOf(term) : `${textOf(term)} in ${place}`;
  return term.operation === 'constant' ? `${subject} is a ${kind}` : `${subject} holds ${kind}s`;
}

export function checkKind(operation: string, term: Term, takes: readonly Kind[], kind = term.nature.kind): void {
  if (isOpen(kind) || takes.includes(kind === 'decimal' ? 'number' : (kind as Kind))) return;
  if (kind === 'other' || kind === 'binary') {
    const unknown = 'map gave values that are not numbers, bigints, strings, booleans or dates';
    const oddity = kind === 'binary' ? 'it holds binary values' : (term.nature.oddity ?? unknown);
    if (oddity instanceof Error) throw oddity;
    throw new TypeError(
      `${operation}: ${textOf(term)} can only be carried along, since ${oddity}. Convert it with map`,
    );
  }
  const advice = kind === 'bigint' && takes === NUMBER ? '. Use toNumber first' : '';
  throw new TypeError(`${operation}: it takes ${takes.join('s or ')}s, but ${told(term, kind)}${advice}`);
}

/** Two terms whose values meet, and their kinds. */
export interface Meeting {
  readonly terms: readonly [Term, Term];
  readonly kinds?: readonly [TermKind, TermKind];
  /** Whether numbers meet bigints. */
  readonly byValue?: boolean;
  /** Where each is from, for messages. */
  readonly places?: readonly [string, string];
}

export function commonKind(operation: string, { terms: [a, b], kinds, byValue, places }: Meeting): TermKind {
  const [aKind, bKind] = kinds ?? [a.nature.kind, b.nature.kind];
  if (aKind === 'null' || aKind === bKind) return bKind;
  if (isOpen(bKind)) return aKind;
  const areNumeric = isNumeric(aKind) && isNumeric(bKind);
  if (areNumeric && (aKind === 'decimal' || bKind === 'decimal')) return 'decimal';
  if (aKind === 'unknown' || (byValue && areNumeric)) return bKind;
  const advice = areNumeric ? 'Use toNumber, or a bigint such as 1n' : 'Convert one of them with map';
  throw new TypeError(`${operation}: ${told(a, aKind, places?.[0])}, but ${told(b, bKind, places?.[1])}. ${advice}`);
}

/** That of a term which has the values of any of these. */
export function mergedNature(kind: TermKind, natures: readonly Nature[]): Nature {
  return natureOf(kind, {
    isWhole: natures.every(({ isWhole }) => isWhole),
    isInt32: natures.every(({ isInt32 }) => isInt32),
    isComputed: natures.some(({ isComputed }) => isComputed),
    oddity: natures.find(({ oddity }) => oddity !== undefined)?.oddity,
    zone: natures.find(({ zone }) => zone !== undefined)?.zone,
  });
}

/** The result of a `plus` or a `minus` whose first operand is a date, or may turn out to be one. */
function resultOnDates(operation: Operation, [a, b]: readonly Term[], [aKind, bKind]: readonly TermKind[]): Nature {
  const subtracts = operation === 'minus';
  checkKind(operation, b, subtracts ? [...NUMBER, ...DATE] : NUMBER, bKind);
  if (bKind === 'date') return natureOf('number');
  return natureOf(subtracts && aKind === 'date' && isOpen(bKind) ? bKind : aKind, { zone: a.nature.zone });
}

/** Checks the operands of an operation, and gives the nature of its result. */
export function resultOf(
  operation: Operation,
  args: readonly Term[],
  kinds = args.map(({ nature }) => nature.kind),
): Nature {
  const mayBeDate = kinds[0] === 'date' || (isOpen(kinds[0]) && kinds[1] !== 'bigint');
  if (mayBeDate && (operation === 'plus' || operation === 'minus')) return resultOnDates(operation, args, kinds);
  const [takes, gives] = RULES[operation];
  const first = Number(operation === 'choose');
  for (const [i, arg] of args.entries()) checkKind(operation, arg, i < first ? BOOLEAN : takes, kinds[i]);
  const last = args.length - 1;
  const terms = [args[first], args[last]] as const;
  const kind = commonKind(operation, { terms, kinds: [kinds[first], kinds[last]], byValue: gives === 'boolean' });
  const natures = terms.map(({ nature }) => nature);
  const { isWhole, isComputed, zone } = mergedNature(kind, natures);
  if (gives !== undefined) {
    const isCounted = gives === 'number' && operation !== 'dividedBy' && operation !== 'sqrt';
    return natureOf(gives, {
      isWhole: operation === 'toNumber' ? isWhole || kind === 'bigint' : isCounted,
      zone: gives === 'date' ? zone : undefined,
    });
  }
  // Decimals stay exact among decimals and whole numbers. A constant that meets one has become one.
  const isExact = natures.every((nature) => nature.isWhole || nature.kind === 'decimal' || nature.kind === 'bigint');
  const picks = operation === 'choose' || operation === 'orElse';
  return kind === 'decimal' && isExact && operation !== 'modulo'
    ? natureOf(kind, { isComputed: isComputed || !picks })
    : natureOf(kind === 'decimal' ? 'number' : kind, { isWhole, zone });
}

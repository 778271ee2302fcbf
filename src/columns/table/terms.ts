import { checkInteger, outOfRange, wrongType } from '../../checks/arguments.js';
import { resultOf } from '../../columnar/expressions/kinds.js';
import { textOf } from '../../columnar/expressions/spelling.js';
import { type DatePart, type Nature, natureOf, type Operation } from '../../columnar/expressions/term.js';
import { offsetsOf } from '../../columnar/expressions/zone.js';
import type { Relation, WrittenTerm } from '../../columnar/plan/query.js';
import { decimalValue } from '../../columnar/storage/exact.js';
import { asDecimal, fromUserValues, kindOfValue } from '../../columnar/storage/values.js';
import { parseDecimal } from '../../engine/aggregates/decimal.js';

// Makes the terms of a query, and checks them as it does.

const NONE: readonly never[] = [];

function termOf(
  operation: WrittenTerm['operation'],
  args: readonly WrittenTerm[],
  value: unknown,
  nature: Nature,
): WrittenTerm {
  const relation = args.find((arg) => arg.relation !== null)?.relation ?? null;
  return { operation, args, value, nature, relation, inputs: NONE, detail: undefined };
}

export function constantTerm(operation: string, argument: string, value: unknown): WrittenTerm {
  const kind = kindOfValue(value);
  const decimal = kind === 'other' ? asDecimal(value) : undefined;
  if (decimal !== undefined) return termOf('constant', NONE, decimal, natureOf('decimal'));
  if (kind === 'other' || kind === 'binary' || value === undefined) {
    throw wrongType(operation, argument, 'an expression, or a number, bigint, string, boolean or date', value);
  }
  return termOf(
    'constant',
    NONE,
    fromUserValues([value], kind)[0],
    natureOf(kind, { isWhole: kind === 'null' || Number.isInteger(value) }),
  );
}

/** A number that meets a decimal stands for its shortest spelling. */
export function spelt(value: unknown): unknown {
  return typeof value === 'number' && Number.isFinite(value)
    ? decimalValue(parseDecimal('table', String(value))!)
    : value;
}

function amongDecimals(term: WrittenTerm): WrittenTerm {
  const isNumber = term.operation === 'constant' && term.nature.kind === 'number' && Number.isFinite(term.value);
  return isNumber ? termOf('constant', NONE, spelt(term.value), natureOf('decimal')) : term;
}

export function applied(
  operation: Operation,
  given: readonly WrittenTerm[],
  value?: unknown,
  nature?: Nature,
): WrittenTerm {
  const args = given.some((arg) => arg.nature.kind === 'decimal') ? given.map(amongDecimals) : given;
  const term = termOf(operation, args, value, nature ?? resultOf(operation, args));
  for (const arg of args) checkOwner(operation, arg, term.relation);
  return term;
}

/** @param settings Its arguments before the zone. */
export function datePartTerm(
  operation: DatePart,
  date: WrittenTerm,
  given: unknown,
  ...settings: string[]
): WrittenTerm {
  const zone = given === undefined ? date.nature.zone : given;
  if (zone === undefined) return applied(operation, [date], settings);
  if (typeof zone !== 'string') throw wrongType(operation, 'zone', 'a plain string', zone);
  if (zone !== 'UTC') offsetsOf(operation, zone);
  return applied(operation, [date], [...settings, zone]);
}

const PLACES = { round: [-22, 22], toDecimal: [0, 38] };

export function placesTerm(operation: keyof typeof PLACES, term: WrittenTerm, places: number): WrittenTerm {
  const [least, most] = PLACES[operation];
  checkInteger(operation, 'places', places);
  if (places < least || places > most) throw outOfRange(operation, 'places', `from ${least} to ${most}`, places);
  const nature = resultOf(operation, [term]);
  return applied(operation, [term], [places], { ...nature, isWhole: nature.isWhole && places <= 0 });
}

export function checkOwner(operation: string, term: WrittenTerm, relation: Relation | null): void {
  if (term.relation === null || term.relation === relation) return;
  throw new TypeError(
    `${operation}: ${textOf(term)} belongs to another table, or to another step of this query. ` +
      "Use the columns of the callback's own row, and join to reach another table",
  );
}

export function columnOf(
  relation: Relation,
  name: string,
  nature: Nature,
  inputs: WrittenTerm['inputs'],
  detail?: WrittenTerm['detail'],
): WrittenTerm {
  return { operation: 'column', args: NONE, value: name, nature, relation, inputs, detail };
}

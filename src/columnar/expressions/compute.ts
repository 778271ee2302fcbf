import { ALL } from '../machine/protocol.js';
import { both, flagVector, negated, nullVector, trueRows, type Vector } from '../machine/vector.js';
import type { Kind } from '../storage/form.js';
import { calculateBigints, calculateDecimals, calculateFloats, roundToPlaces, toNumbers } from './calculate.js';
import { compare, textSet, ValueSet } from './compare.js';
import { Constant } from './constant.js';
import { datePart } from './dates.js';
import { Editor } from './edit.js';
import { resultOf } from './kinds.js';
import { asKind, Choice, connect } from './logic.js';
import { Mapping } from './mapping.js';
import { stateOf, type TermScope } from './scope.js';
import { matching, searched } from './search.js';
import type { Calculation, Comparison, Operation, PlannedTerm, TermKind } from './term.js';
import { Threshold } from './threshold.js';
import { toDecimals } from './to-decimal.js';

/** Computes one term that is no column, from its operands. */
export function compute(scope: TermScope, term: PlannedTerm): Vector {
  const { context, count } = scope;
  const { machine } = context;
  const { operation, args, value } = term;
  if (operation === 'constant') {
    return stateOf(context, term, () => new Constant(machine, value, term.nature.kind as Kind)).vector(count);
  }
  const kind = checkedKind(scope, term);
  switch (operation) {
    case 'eq':
    case 'ne':
    case 'lt':
    case 'le':
    case 'gt':
    case 'ge':
      return compared(scope, term, operation);
    case 'and':
    case 'or':
      return connect(machine, operation === 'and', scope.get(args[0]), scope.get(args[1]));
    case 'choose':
    case 'orElse':
      return chosen(scope, term, kind);
  }
  const first = scope.get(args[0]);
  if (operation === 'isNull') return flagVector(count, negated(machine, first.valid, count));
  if (first.form.kind === 'null') return first;
  switch (operation) {
    case 'not':
      return flagVector(count, negated(machine, first.data, count), first.valid);
    case 'isIn':
      if (first.form.kind !== 'string')
        return stateOf(context, term, () => new ValueSet(machine, value as unknown[], first.form.kind)).test(first);
      return flagVector(
        count,
        stateOf(context, term, () => textSet(machine, value as string[])).of(first),
        first.valid,
      );
    case 'map': {
      const convert = context.externals[term.slot] as (value: unknown) => unknown;
      const values = asKind(machine, first, first.form.kind === 'decimal' ? 'number' : first.form.kind);
      return stateOf(context, term, () => new Mapping(machine, term, convert)).of(
        whereNeeded(scope, values),
        scope.expected,
      );
    }
    case 'includes':
    case 'startsWith':
    case 'endsWith':
      return searched(scope, term, first);
    case 'matches':
      return flagVector(count, stateOf(context, term, () => matching(machine, value as RegExp)).of(first), first.valid);
    case 'slice':
    case 'trim':
    case 'toLowerCase':
    case 'toUpperCase':
      return stateOf(context, term, () => new Editor(machine, operation, value as number[])).of(first);
    case 'toNumber':
      return toNumbers(machine, term, whereNeeded(scope, first));
    case 'toDecimal':
      return toDecimals(context, term, whereNeeded(scope, first));
    case 'year':
    case 'month':
    case 'day':
    case 'weekday':
    case 'hour':
    case 'minute':
    case 'startOf':
      return datePart(context, term, first);
    default:
      return calculated(scope, term, kind);
  }
}

/** The kinds of the other operands were checked when the query was written. */
function checkedKind(scope: TermScope, { operation, args, nature }: PlannedTerm): TermKind {
  if (!args.some((arg) => arg.nature.kind === 'unknown')) return nature.kind;
  const kinds = args.map((arg) => (arg.nature.kind === 'unknown' ? scope.get(arg).form.kind : arg.nature.kind));
  return resultOf(operation as Operation, args, kinds).kind;
}

function whereNeeded({ context, needed, count }: TermScope, vector: Vector): Vector {
  return needed === ALL ? vector : vector.like(count, vector.data, both(context.machine, vector.valid, needed, count));
}

function calculated(scope: TermScope, term: PlannedTerm, kind: TermKind): Vector {
  const { machine } = scope.context;
  const operation = term.operation as Calculation;
  const operands = term.args.map((arg) => scope.get(arg));
  if (operands.some(({ form }) => form.kind === 'null')) return nullVector(machine, scope.count);
  if (kind === 'bigint')
    return calculateBigints(
      machine,
      term,
      operands.map((operand) => whereNeeded(scope, operand)),
    );
  if (kind === 'decimal' || operands[0].form.kind === 'date')
    return asKind(machine, calculateDecimals(machine, operation, operands, kind === 'date' ? kind : 'decimal'), kind);
  const [places] = (term.value ?? []) as number[];
  return places ? roundToPlaces(machine, operands[0], places) : calculateFloats(machine, operation, operands);
}

function chosen(scope: TermScope, term: PlannedTerm, kind: TermKind): Vector {
  const { context } = scope;
  const { machine } = context;
  const operand = (place: number): Vector => asKind(machine, scope.get(term.args[place]), kind);
  const choice = stateOf(context, term, () => new Choice());
  if (term.operation === 'choose')
    return choice.of(machine, trueRows(machine, scope.get(term.args[0])), operand(1), operand(2));
  const first = operand(0);
  if (first.valid === ALL) return first;
  const fallback = operand(1);
  const result = choice.of(machine, first.valid, first, fallback);
  return fallback.valid === ALL ? result.like(result.count, result.data, ALL) : result;
}

function compared(scope: TermScope, term: PlannedTerm, comparison: Comparison): Vector {
  const { context, count } = scope;
  const { machine } = context;
  const [subject, other] = term.args;
  const { kind } = other.nature;
  if (other.operation !== 'constant' || kind === 'null')
    return compare(machine, comparison, scope.get(subject), scope.get(other));
  const threshold = stateOf(context, term, () => new Threshold(machine, comparison, other.value, kind as Kind));
  // The bounds of a chunk may spare reading it.
  const chunk = scope.chunkOf(subject);
  const hasBounds = chunk !== null && chunk.form.entries === null && chunk.valid === null && chunk.low <= chunk.high;
  const verdict = hasBounds ? threshold.verdictOn(chunk.form, chunk.low, chunk.high, count) : undefined;
  return verdict === undefined ? threshold.test(scope.get(subject)) : flagVector(count, verdict);
}

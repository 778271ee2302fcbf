import { addDecimals, type Decimal } from '../../engine/aggregates/decimal.js';
import { commonLongs, exactFloats, exactLongs, nearestFloats } from '../machine/convert.js';
import type { Machine } from '../machine/machine.js';
import { ABS, CEIL, DIVIDED_BY, FLOOR, MINUS, MODULO, PLUS, ROUND, SQRT, TIMES } from '../machine/protocol.js';
import { valuesOf, vectorOf } from '../machine/transfer.js';
import { both, Vector } from '../machine/vector.js';
import { decimalValue, type Exact, fitsLong, toDecimal, toNumber } from '../storage/exact.js';
import { FLOATS, integersOf, POWERS_OF_TEN } from '../storage/form.js';
import { textOf } from './spelling.js';
import type { Calculation, Term } from './term.js';

const STEPS: Record<Calculation, number> = {
  plus: PLUS,
  minus: MINUS,
  times: TIMES,
  abs: ABS,
  dividedBy: DIVIDED_BY,
  modulo: MODULO,
  floor: FLOOR,
  round: ROUND,
  ceil: CEIL,
  sqrt: SQRT,
};

/** A result with more digits is rounded to a number, so that a chain of products stays cheap. */
const MAX_UNITS = 10n ** 38n;

export function beyond64Bits(operation: string, subject: string, value: string): RangeError {
  return new RangeError(`${operation}: ${subject} does not fit in a signed integer of 64 bits, with ${value}`);
}

export function calculateFloats(machine: Machine, operation: Calculation, operands: readonly Vector[]): Vector {
  const [a, b = a] = operands.map((operand) => nearestFloats(machine, operand));
  const { count } = a;
  const out = machine.take(count * 8);
  machine.steps.calculateFloats(STEPS[operation], out, a.data, b.data, count);
  return new Vector(FLOATS, count, out, both(machine, a.valid, b.valid, count));
}

export function roundToPlaces(machine: Machine, vector: Vector, places: number): Vector {
  const { data, count, valid } = nearestFloats(machine, vector);
  const out = machine.take(count * 8);
  machine.steps.roundFloats(out, data, count, POWERS_OF_TEN[-places] ?? 1, POWERS_OF_TEN[places] ?? 1);
  return new Vector(FLOATS, count, out, valid);
}

/** Gives the result, and the first row for which that is wrong since it has more than 64 bits or divides by 0, or -1. */
function calculateLongs(
  machine: Machine,
  operation: Calculation,
  a: Vector,
  b: Vector,
  scale: number,
): [Vector, number] {
  const { count } = a;
  const [out, valid] = [machine.take(count * 8), both(machine, a.valid, b.valid, count)];
  const row = machine.steps.calculateLongs(STEPS[operation], out, a.data, b.data, valid, count);
  return [new Vector(integersOf(a.form.kind, 'longs', { step: 1, scale }), count, out, valid), row];
}

export function calculateBigints(machine: Machine, term: Term, operands: readonly Vector[]): Vector {
  const operation = term.operation as Calculation;
  const [a, b = a] = operands.map((operand, i) => {
    const longs = exactLongs(machine, operand);
    if (longs !== null) return longs;
    const values = valuesOf(machine, operand) as (bigint | null)[];
    const large = values.find((value) => value !== null && !fitsLong(value));
    if (large !== undefined) throw beyond64Bits(operation, textOf(term.args[i]), `${large}n`);
    const vector = vectorOf(machine, values, 'bigint');
    return exactLongs(machine, vector.inForm(vector.form.ofKind('bigint'), vector.data))!;
  });
  const [result, row] = calculateLongs(machine, operation, a, b, 0);
  if (row < 0) return result;
  if (operation === 'modulo') throw new RangeError(`modulo: ${textOf(term)} divides by 0n`);
  throw beyond64Bits(
    operation,
    textOf(term),
    operands.map((operand) => `${valuesOf(machine, operand)[row]}n`).join(' and '),
  );
}

/** Instants are decimals too, of milliseconds. `kind` is that of the result. */
export function calculateDecimals(
  machine: Machine,
  operation: Calculation,
  [a, b = a]: readonly Vector[],
  kind: 'decimal' | 'date',
): Vector {
  // Floats become longs in their own scale first, since in a finer one they may be too large to tell.
  const own = [exactLongs(machine, a), exactLongs(machine, b)];
  const [x, y] = operation === 'times' ? own : (commonLongs(machine, own[0] ?? a, own[1] ?? b) ?? []);
  const scale = x && y ? x.form.scale + (operation === 'times' ? y.form.scale : 0) : Infinity;
  if (scale < POWERS_OF_TEN.length) {
    const [result, row] = calculateLongs(machine, operation, x!, y!, scale);
    if (row < 0) return result.inForm(result.form.ofKind(kind), result.data);
  }
  const [left, right] = [valuesOf(machine, a), valuesOf(machine, b)] as (Exact | null)[][];
  const rough = valuesOf(machine, calculateFloats(machine, operation, [a, b]));
  const results = rough.map((number, row) => {
    const [first, second] = number === null ? [] : [toDecimal(left[row]!), toDecimal(right[row]!)];
    const exact = first && second && calculateExactly(operation, first, second);
    if (!exact) return number;
    const value = decimalValue(exact);
    return exact[0] < MAX_UNITS && exact[0] > -MAX_UNITS ? value : toNumber(value);
  });
  return vectorOf(machine, results, kind);
}

function calculateExactly(operation: Calculation, [a, aPlaces]: Decimal, [b, bPlaces]: Decimal): Decimal {
  if (operation === 'times') return [a * b, aPlaces + bPlaces];
  if (operation === 'abs') return [a < 0n ? -a : a, aPlaces];
  return addDecimals([a, aPlaces], [operation === 'minus' ? -b : b, bPlaces]);
}

export function toNumbers(machine: Machine, term: Term, vector: Vector): Vector {
  if (vector.form.kind === 'bigint' && exactFloats(machine, vector) === null) {
    const large = valuesOf(machine, vector).find((value) => value !== null && !Number.isSafeInteger(Number(value)));
    if (large !== undefined)
      throw new RangeError(`toNumber: ${textOf(term.args[0])} has ${large}n, which is no safe integer`);
  }
  return vector.form.kind === 'number' ? vector : nearestFloats(machine, vector);
}

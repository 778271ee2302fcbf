import type { Registers } from '../machine/machine.js';
import {
  ABS,
  DAY,
  DIVIDED_BY,
  FLOOR,
  MINUS,
  MODULO,
  MONTH,
  PLUS,
  ROUND,
  START_OF_YEAR,
  TIMES,
  YEAR,
} from '../machine/protocol.js';
import { bothValid, exactFloats, nullVector, Vector, valuesOf, vectorOf } from '../machine/vector.js';
import { type Calculation, type DatePart, PERIODS, type Term } from '../plan/plan.js';
import { textOf } from '../plan/text.js';
import { toNumber, toUserValues } from '../storage/values.js';

const CALCULATIONS: Record<Calculation, number> = {
  plus: PLUS,
  minus: MINUS,
  times: TIMES,
  abs: ABS,
  dividedBy: DIVIDED_BY,
  modulo: MODULO,
  floor: FLOOR,
  round: ROUND,
};

const DATE_PARTS: Record<DatePart, number> = { year: YEAR, month: MONTH, day: DAY, startOf: START_OF_YEAR };

/** The nearest floats. */
export function toFloats(registers: Registers, vector: Vector): Vector {
  return (
    exactFloats(registers, vector) ?? vectorOf(registers, valuesOf(registers.machine, vector).map(toNumber), 'number')
  );
}

/** For bigints. */
export function toLongs(registers: Registers, vector: Vector, operation: string, term: Term): Vector {
  if (vector.lane === 'longs') return vector;
  const values = valuesOf(registers.machine, vector) as (bigint | null)[];
  const large = values.find((value) => value !== null && BigInt.asIntN(64, value) !== value);
  if (large !== undefined) throw beyond64Bits(operation, textOf(term), `${large}n`);
  return vectorOf(registers, values, 'bigint');
}

export function beyond64Bits(operation: string, subject: string, value: string): RangeError {
  return new RangeError(`${operation}: ${subject} does not fit in a signed integer of 64 bits, with ${value}`);
}

export function calculate(registers: Registers, term: Term, operands: readonly Vector[]): Vector {
  const { machine } = registers;
  const operation = term.operation as Calculation;
  const [{ kind, count }] = operands;
  if (operands.some((operand) => operand.kind === 'null')) return nullVector(machine, count);
  const vectors = operands.map((operand, i) =>
    kind === 'bigint' ? toLongs(registers, operand, operation, term.args[i]) : toFloats(registers, operand),
  );
  const [a, b = a] = vectors;
  const out = registers.take();
  const valid = bothValid(registers, a.valid, b.valid, count);
  if (kind !== 'bigint') machine.steps.calculateFloats(CALCULATIONS[operation], out, a.data, b.data, count);
  else {
    const row = machine.steps.calculateLongs(CALCULATIONS[operation], out, a.data, b.data, valid, count);
    if (row >= 0) {
      throw beyond64Bits(
        operation,
        textOf(term),
        vectors.map((vector) => `${valuesOf(machine, vector)[row]}n`).join(' and '),
      );
    }
  }
  return a.like(count, out, valid);
}

export function toNumbers(registers: Registers, term: Term, vector: Vector): Vector {
  if (vector.kind !== 'bigint') return vector;
  const floats = exactFloats(registers, vector);
  if (floats !== null) return new Vector('number', 'floats', floats.count, floats.data, floats.valid);
  const values = valuesOf(registers.machine, vector);
  const large = values.find((value) => value !== null && !Number.isSafeInteger(Number(value)));
  if (large !== undefined)
    throw new RangeError(`toNumber: ${textOf(term.args[0])} has ${large}n, which is no safe integer`);
  return vectorOf(registers, values.map(toNumber), 'number');
}

export function datePart(registers: Registers, { operation, value }: Term, vector: Vector): Vector {
  const { machine } = registers;
  if (vector.kind === 'null') return vector;
  const times = vector.lane === 'floats' ? null : toUserValues(valuesOf(machine, vector), 'date');
  const { count, data, valid } =
    times === null
      ? vector
      : vectorOf(
          registers,
          times.map((date) => date && Number(date)),
          'date',
        );
  const isStart = operation === 'startOf';
  const out = registers.take();
  machine.steps.dateParts(
    DATE_PARTS[operation as DatePart] + (isStart ? PERIODS.indexOf(value as never) : 0),
    out,
    data,
    count,
  );
  return new Vector(isStart ? 'date' : 'number', 'floats', count, out, valid);
}

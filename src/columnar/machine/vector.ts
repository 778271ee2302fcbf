import { FLAGS, type Form, INTS, NULLS } from '../storage/form.js';
import type { Machine } from './machine.js';
import { ALL, AND, AND_NOT, NOT } from './protocol.js';

/** Some rows of one column, in a machine's memory. It is to a register what a `Chunk` is to an array. */
export class Vector {
  /** The same numbers as floats, once they have been asked for. */
  floats: Vector | null = null;
  /** Set if its ints are `low`, `low + 1` … `high`. */
  isSequence = false;

  constructor(
    readonly form: Form,
    readonly count: number,
    readonly data: number,
    readonly valid: number = ALL,
    readonly low: number = Number.NaN,
    readonly high: number = Number.NaN,
  ) {}

  /** Other rows with the same form and bounds. */
  like(count: number, data: number, valid: number): Vector {
    return new Vector(this.form, count, data, valid, this.low, this.high);
  }

  inForm(form: Form, data: number): Vector {
    return new Vector(form, this.count, data, this.valid, this.low, this.high);
  }

  slice(start: number, count: number): Vector {
    return this.like(count, this.data + start * this.form.width, this.valid && this.valid + start);
  }
}

export function nullVector(machine: Machine, count: number): Vector {
  const zeros = machine.zeros(count);
  return new Vector(NULLS, count, zeros, zeros, 0, 0);
}

export function flagVector(count: number, flags: number, valid = ALL): Vector {
  return new Vector(FLAGS, count, flags, valid, 0, 1);
}

export function intVector(count: number, ints: number, low?: number, high?: number): Vector {
  return new Vector(INTS, count, ints, ALL, low, high);
}

/** A step on two registers of flags. */
export function combined(machine: Machine, operation: number, a: number, b: number, count: number): number {
  const out = machine.take(count);
  machine.steps.combine(operation, out, a, b, count);
  return out;
}

/** Either may be `ALL`. */
export function both(machine: Machine, a: number, b: number, count: number): number {
  return a === ALL || b === ALL || a === b ? a || b : combined(machine, AND, a, b, count);
}

export function negated(machine: Machine, flags: number, count: number): number {
  return flags === ALL ? machine.zeros(count) : combined(machine, NOT, flags, flags, count);
}

/** Flags in a register, also for `ALL`. */
export function spelledOut(machine: Machine, flags: number, count: number): number {
  return flags || negated(machine, machine.zeros(count), count);
}

export function trueRows(machine: Machine, { data, valid, count }: Vector): number {
  return both(machine, data, valid, count);
}

export function falseRows(machine: Machine, { data, valid, count }: Vector): number {
  return valid === ALL ? negated(machine, data, count) : combined(machine, AND_NOT, valid, data, count);
}

/** Flags for the ids or rows that are not `ABSENT`. */
export function presentRows(machine: Machine, ids: number, count: number): number {
  const out = machine.take(count);
  machine.steps.between(out, ids, 4, 0, 2 ** 31 - 1, count);
  return out;
}

/** The ids, with `ABSENT` for each row whose flag is not set. */
export function idsWhere(machine: Machine, ids: number, flags: number, count: number): number {
  if (flags === ALL) return ids;
  const out = machine.take(count * 4);
  machine.steps.dropRows(out, ids, flags, count);
  return out;
}

export function numbered(machine: Machine, first: number, count: number, step = 1): number {
  const out = machine.take(count * 4);
  machine.steps.sequence(out, first, step, count);
  return out;
}

/** Lists the `found` rows whose flag is set. */
export function rowsWhere(machine: Machine, flags: number, count: number, found: number): number {
  const out = machine.take(found * 4);
  machine.steps.rowsWhere(out, flags, count, found);
  return out;
}

export function gathered(machine: Machine, width: number, values: number, rows: number, count: number): number {
  const out = machine.take(count * width);
  machine.steps.gather(width, out, values, rows, count);
  return out;
}

export function blended(machine: Machine, width: number, flags: number, a: number, b: number, count: number): number {
  const out = machine.take(count * width);
  machine.steps.blend(width, out, flags, a, b, count);
  return out;
}

/** The rows of a vector that a register lists. */
export function rowsOf(machine: Machine, vector: Vector, rows: number, count: number): Vector {
  if (vector.form.kind === 'null') return nullVector(machine, count);
  const valid = vector.valid && gathered(machine, 1, vector.valid, rows, count);
  return vector.like(count, gathered(machine, vector.form.width, vector.data, rows, count), valid);
}

/** A vector of nulls in the form of another, whose first value lies under them. */
export function blank(machine: Machine, like: Vector, { count, valid }: Vector): Vector {
  return like.like(count, gathered(machine, like.form.width, like.data, machine.zeros(count * 4), count), valid);
}

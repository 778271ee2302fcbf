import { boxed } from '../storage/encode.js';
import { type Exact, toNumber } from '../storage/exact.js';
import { FLOATS, Form, integersOf, MAX_FLOAT_UNITS, POWERS_OF_TEN } from '../storage/form.js';
import type { Machine } from './machine.js';
import { TIMES } from './protocol.js';
import { load, valuesOf, vectorOf } from './transfer.js';
import { Vector } from './vector.js';

// From one form of a vector to another. Only `nearestFloats` changes a value.

/** The most places that are tried for floats which stand for decimals. */
const MAX_TRIED_SCALE = 6;

/** For ints: as int32s with no base. */
export function widened(machine: Machine, vector: Vector, offset = 0): Vector {
  const { form, count, data, valid, low, high } = vector;
  if (form.width === 4 && form.base + offset === 0) return vector;
  const out = machine.take(count * 4);
  machine.steps.widen(out, data, form.width, form.base + offset, count);
  return new Vector(form.inLane('ints'), count, out, valid, low + offset, high + offset);
}

/** For ints: with bounds that are known. */
export function bounded(machine: Machine, vector: Vector): Vector {
  return Number.isNaN(vector.low) ? tightlyBounded(machine, vector) : vector;
}

export function tightlyBounded(machine: Machine, vector: Vector): Vector {
  const { form, count, data, valid } = widened(machine, vector);
  const out = machine.take(8);
  machine.steps.bounds(out, data, count);
  return new Vector(form, count, data, valid, machine.words[out >>> 2], machine.words[(out >>> 2) + 1]);
}

/** Gives `null` if that would round a value, or the vector is boxed. */
export function exactFloats(machine: Machine, vector: Vector): Vector | null {
  const { form, count, data, valid } = vector;
  if (form.lane === 'floats') return vector;
  if (vector.floats !== null || form.entries !== null) return vector.floats;
  const { width, base, step, scale } = form;
  const out = machine.take(count * 8);
  let isExact = form.lane === 'ints';
  if (isExact) machine.steps.intsToFloats(out, data, width, base, count, step, POWERS_OF_TEN[scale]);
  // Nanoseconds often are whole microseconds.
  for (let zeros = 0; !isExact && zeros <= Math.min(scale, 18); zeros += 3) {
    const limit = zeros === scale ? Number.MAX_SAFE_INTEGER + 1 : MAX_FLOAT_UNITS;
    const [unit, divisor] = [POWERS_OF_TEN[zeros], POWERS_OF_TEN[scale - zeros]];
    isExact = machine.steps.longsToFloats(out, data, valid, count, unit, limit, divisor) === 1;
  }
  if (isExact)
    vector.floats = new Vector(form.kind === 'number' ? FLOATS : new Form(form.kind, 'floats'), count, out, valid);
  return vector.floats;
}

export function nearestFloats(machine: Machine, vector: Vector): Vector {
  const exact = exactFloats(machine, vector);
  if (exact !== null) return exact.form.kind === 'number' ? exact : exact.inForm(FLOATS, exact.data);
  const numbers = valuesOf(machine, vector).map((value) => (value === null ? null : toNumber(value as Exact)));
  return exactFloats(machine, vectorOf(machine, numbers, 'number'))!;
}

/** As longs with no step, and with at least this scale. Gives `null` if they do not hold every value. */
export function exactLongs(machine: Machine, vector: Vector, least = 0): Vector | null {
  const { form, count, data, valid } = vector;
  const { steps } = machine;
  if (form.entries !== null) return null;
  if (form.lane === 'longs' && form.scale >= least) return vector;
  const out = machine.take(count * 8);
  const result = (scale: number): Vector =>
    new Vector(integersOf(form.kind, 'longs', { step: 1, scale }), count, out, valid);
  if (form.lane === 'floats') {
    const misfits = machine.take(count);
    for (let scale = least; scale <= Math.max(least, MAX_TRIED_SCALE); scale++) {
      if (steps.floatsToLongs(out, misfits, data, valid, count, 1, POWERS_OF_TEN[scale]) === 0) return result(scale);
    }
    return null;
  }
  const scale = Math.max(form.scale, least);
  const factor = BigInt(form.step) * 10n ** BigInt(scale - form.scale);
  if (form.lane === 'ints') steps.intsToLongs(out, widened(machine, vector).data, count);
  if (factor === 1n) return result(scale);
  if (factor >= 2n ** 63n) return null;
  const factors = machine.take(count * 8);
  machine.longs.fill(factor, factors >>> 3, (factors >>> 3) + count);
  return steps.calculateLongs(TIMES, out, form.lane === 'ints' ? out : data, factors, valid, count) < 0
    ? result(scale)
    : null;
}

/** Both as longs of one scale, or `null`. */
export function commonLongs(machine: Machine, a: Vector, b: Vector): [Vector, Vector] | null {
  const first = exactLongs(machine, a, b.form.scale);
  const second = first && exactLongs(machine, b, first.form.scale);
  const again = second && exactLongs(machine, first!, second.form.scale);
  return again && [again, second!];
}

/** Two vectors with no entries in one form, or `null` if no lane holds the values of both. */
export function inOneLane(machine: Machine, a: Vector, b: Vector): [Vector, Vector] | null {
  const [x, y] = [a.form, b.form];
  if (x.entries !== null || y.entries !== null) return null;
  if (x.equals(y)) return [a, b];
  if (x.lane === 'ints' && y.lane === 'ints' && x.hasUnit(y)) return [widened(machine, a), widened(machine, b)];
  const prefersLongs = x.lane !== 'floats' && y.lane !== 'floats' && x.kind !== 'number' && x.kind !== 'date';
  const longs = prefersLongs ? commonLongs(machine, a, b) : null;
  if (longs !== null) return longs;
  const [first, second] = [exactFloats(machine, a), exactFloats(machine, b)];
  if (first !== null && second !== null && x.kind !== 'bigint') return [first, second];
  return prefersLongs ? null : commonLongs(machine, a, b);
}

/** With its values as entries. */
export function inEntries(machine: Machine, vector: Vector): Vector {
  if (vector.form.entries !== null) return vector;
  const codes = load(machine, boxed(valuesOf(machine, vector), null, vector.form.kind));
  return codes.like(codes.count, codes.data, vector.valid);
}

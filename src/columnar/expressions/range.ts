import type { Registers } from '../machine/machine.js';
import { flagVector, type Vector } from '../machine/vector.js';
import type { Term } from '../plan/plan.js';

// The commonest conditions compare numbers or dates with constants. Those of one term take a single pass together.

/** Both bounds are included. If one is `NaN`, nothing is. */
export interface Range {
  readonly subject: Term;
  readonly low: number;
  readonly high: number;
}

/** The smallest float that is greater. */
function after(value: number): number {
  if (!(value < Infinity)) return Number.NaN;
  const float = Float64Array.of(value + 0);
  new BigInt64Array(float.buffer)[0] += value < 0 ? -1n : 1n;
  return float[0];
}

/** The range in which a condition is true, if there is one. */
export function rangeOf({ operation, args: [a, b] }: Term): Range | null {
  if (operation === 'and') {
    const [first, second] = [a, b].map((part) => (part.operation === 'and' ? null : rangeOf(part)));
    if (first === null || first.subject !== second?.subject) return null;
    return { subject: first.subject, low: Math.max(first.low, second.low), high: Math.min(first.high, second.high) };
  }
  const value = b?.value;
  if (b?.operation !== 'constant' || typeof value !== 'number' || a.kind === 'unknown') return null;
  switch (operation) {
    case 'eq':
      return { subject: a, low: value, high: value };
    case 'lt':
    case 'le':
      return { subject: a, low: -Infinity, high: operation === 'le' ? value : -after(-value) };
    case 'gt':
    case 'ge':
      return { subject: a, low: operation === 'ge' ? value : after(value), high: Infinity };
    default:
      return null;
  }
}

/** Gives `null` for a vector of neither ints nor floats. */
export function within(registers: Registers, { lane, count, data, valid }: Vector, range: Range): Vector | null {
  if (lane !== 'ints' && lane !== 'floats') return null;
  const { machine } = registers;
  const low = lane === 'ints' ? Math.max(Math.ceil(range.low), -(2 ** 31)) : range.low;
  const high = lane === 'ints' ? Math.min(Math.floor(range.high), 2 ** 31 - 1) : range.high;
  if (!(low <= high)) return flagVector(count, machine.zeros, valid);
  const out = registers.take();
  machine.steps[lane === 'ints' ? 'intsBetween' : 'floatsBetween'](out, data, low, high, count);
  return flagVector(count, out, valid);
}

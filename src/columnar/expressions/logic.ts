import type { Registers } from '../machine/machine.js';
import { ALL_VALID, AND_NOT, NOT, OR } from '../machine/protocol.js';
import {
  blended,
  bothValid,
  combined,
  exactFloats,
  filled,
  flagVector,
  type Vector,
  valuesOf,
  vectorOf,
} from '../machine/vector.js';
import type { DistinctValues } from './distinct-values.js';

// Three-valued logic, and the choice between two vectors.

export function negated(registers: Registers, flags: number, count: number): number {
  return combined(registers, NOT, flags, flags, count);
}

/** Flags for the rows of a condition that are true. */
export function trueRows(registers: Registers, { data, valid, count }: Vector): number {
  return bothValid(registers, data, valid, count);
}

export function falseRows(registers: Registers, { data, valid, count }: Vector): number {
  return valid === ALL_VALID ? negated(registers, data, count) : combined(registers, AND_NOT, valid, data, count);
}

export function nullRows(registers: Registers, { valid, count }: Vector): number {
  return valid === ALL_VALID ? registers.machine.zeros : negated(registers, valid, count);
}

/** `and`, or else `or`. One operand settles it if it is false, or else true, whatever the other is. */
export function connect(registers: Registers, isAnd: boolean, a: Vector, b: Vector): Vector {
  const { count } = a;
  const valid = bothValid(registers, a.valid, b.valid, count);
  if (isAnd && valid === ALL_VALID) return flagVector(count, bothValid(registers, a.data, b.data, count), valid);
  const settling = isAnd ? falseRows : trueRows;
  const settled = combined(registers, OR, settling(registers, a), settling(registers, b), count);
  const data = isAnd ? negated(registers, settled, count) : settled;
  return flagVector(count, data, valid && combined(registers, OR, valid, settled, count));
}

/** The rows of `a` where the flag is set, and elsewhere those of `b`. `shared` gives strings the same codes. */
export function choose(
  registers: Registers,
  flags: number,
  a: Vector,
  b: Vector,
  shared: () => DistinctValues,
): Vector {
  const { machine } = registers;
  const { kind, count } = a;
  const [aValid, bValid] = [a, b].map(
    ({ valid }) => valid || (a.valid || b.valid ? filled(registers, 1, count) : ALL_VALID),
  );
  const valid = aValid && blended(registers, 4, flags, aValid, bValid, count);
  if (kind === 'null' || b.kind === 'null') {
    const other = kind === 'null' ? b : a;
    return other.like(count, other.data, valid);
  }
  const [x, y] = [a, b].map((vector) => {
    if (a.lane === b.lane && a.entries === b.entries) return vector;
    return kind === 'string' ? shared().recode(registers, vector) : exactFloats(registers, vector);
  });
  if (x !== null && y !== null) return x.like(count, blended(registers, x.width, flags, x.data, y.data, count), valid);
  const others = valuesOf(machine, b);
  const chosen = machine.intsAt(flags, count);
  return vectorOf(
    registers,
    valuesOf(machine, a).map((value, row) => (chosen[row] ? value : others[row])),
    kind,
  );
}

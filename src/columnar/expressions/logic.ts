import { inOneLane, nearestFloats, widened } from '../machine/convert.js';
import { EntryJoiner } from '../machine/entry-joiner.js';
import type { Machine } from '../machine/machine.js';
import { ALL, OR } from '../machine/protocol.js';
import {
  blended,
  both,
  combined,
  falseRows,
  flagVector,
  negated,
  spelledOut,
  trueRows,
  Vector,
} from '../machine/vector.js';
import { isNumeric } from '../storage/form.js';
import type { TermKind } from './term.js';

// Three-valued logic, and the choice between two vectors.

/** `and`, or else `or`. One operand settles it if it is false, or else true, whatever the other is. */
export function connect(machine: Machine, isAnd: boolean, a: Vector, b: Vector): Vector {
  const { count } = a;
  const valid = both(machine, a.valid, b.valid, count);
  if (isAnd && valid === ALL) return flagVector(count, both(machine, a.data, b.data, count));
  const settling = isAnd ? falseRows : trueRows;
  const settled = combined(machine, OR, settling(machine, a), settling(machine, b), count);
  const data = isAnd ? negated(machine, settled, count) : settled;
  return flagVector(count, data, valid && combined(machine, OR, valid, settled, count));
}

/** Where numbers and decimals meet, each becomes what the result is. */
export function asKind(machine: Machine, vector: Vector, kind: TermKind): Vector {
  const { form } = vector;
  if (form.kind === kind || !isNumeric(form.kind) || !isNumeric(kind)) return vector;
  return kind === 'number'
    ? nearestFloats(machine, vector)
    : vector.inForm(form.ofKind(kind as 'decimal'), vector.data);
}

/** `choose` and `orElse`. It keeps the entries that it has joined, so that its results share them from block to block. */
export class Choice {
  private joiner: EntryJoiner | null = null;

  /** The rows of `a` where the flag is set, and elsewhere those of `b`. */
  of(machine: Machine, flags: number, a: Vector, b: Vector): Vector {
    const { count } = a;
    const [aValid, bValid] = [a, b].map(({ valid }) => (a.valid || b.valid ? spelledOut(machine, valid, count) : ALL));
    const valid = aValid && blended(machine, 1, flags, aValid, bValid, count);
    const [x, y] = this.inOneForm(machine, a, b);
    const data = blended(machine, x.form.width, flags, x.data, y.data, count);
    return new Vector(x.form, count, data, valid, Math.min(x.low, y.low), Math.max(x.high, y.high));
  }

  private inOneForm(machine: Machine, a: Vector, b: Vector): readonly Vector[] {
    if (a.form.kind === 'null') return [b, b];
    if (b.form.kind === 'null') return [a, a];
    if (a.form.entries !== null && a.form.entries === b.form.entries) return [widened(machine, a), widened(machine, b)];
    const pair = inOneLane(machine, a, b);
    if (pair !== null) return pair;
    // Entries that rows do not share would pile up.
    if (this.joiner === null || !this.joiner.isShared) this.joiner = new EntryJoiner();
    return [this.joiner.recode(machine, a), this.joiner.recode(machine, b)];
  }
}

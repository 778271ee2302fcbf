import { flatPlan } from '../keys/flat-equality.js';
import { TextIndex } from '../keys/text-index.js';
import { VectorIndex } from '../keys/vector-index.js';
import { inOneLane, widened } from '../machine/convert.js';
import type { Machine } from '../machine/machine.js';
import { ALL, AT_MOST, EQUAL, FLOAT_LANE, INT_LANE, LESS, LONG_LANE, UNEQUAL } from '../machine/protocol.js';
import { EntryCache } from '../machine/text.js';
import { valuesOf, vectorOf } from '../machine/transfer.js';
import { both, flagVector, nullVector, presentRows, type Vector } from '../machine/vector.js';
import { cut } from '../storage/column.js';
import { compareValues } from '../storage/exact.js';
import type { Kind } from '../storage/form.js';
import { Page } from '../storage/page.js';
import { kindFor } from '../storage/values.js';
import type { Comparison } from './term.js';

const STEPS: Record<Comparison, number> = { eq: EQUAL, ne: UNEQUAL, lt: LESS, le: AT_MOST, gt: LESS, ge: AT_MOST };
const LANES = { ints: INT_LANE, longs: LONG_LANE, floats: FLOAT_LANE };

/** Whether a comparison holds for two values that are not null. As in JavaScript, `NaN` passes only `ne`. */
export function holds(comparison: Comparison, a: unknown, b: unknown): boolean {
  const order = comparison === 'gt' || comparison === 'ge' ? compareValues(b, a) : compareValues(a, b);
  const step = STEPS[comparison];
  return step === EQUAL ? order === 0 : step === UNEQUAL ? order !== 0 : step === LESS ? order < 0 : order <= 0;
}

export function compare(machine: Machine, comparison: Comparison, a: Vector, b: Vector): Vector {
  const { count } = a;
  if (a.form.kind === 'null' || b.form.kind === 'null') return nullVector(machine, count);
  const out = machine.take(count);
  const valid = both(machine, a.valid, b.valid, count);
  const pair = comparison === 'gt' || comparison === 'ge' ? inOneLane(machine, b, a) : inOneLane(machine, a, b);
  if (pair !== null) {
    const { lane } = pair[0].form;
    const [x, y] = lane === 'ints' ? pair.map((vector) => widened(machine, vector)) : pair;
    machine.steps.compare(LANES[lane], STEPS[comparison], out, x.data, y.data, count);
  } else {
    const [left, right] = [valuesOf(machine, a), valuesOf(machine, b)];
    const { bytes } = machine;
    for (let row = 0; row < count; row++) {
      bytes[out + row] = Number(left[row] !== null && right[row] !== null && holds(comparison, left[row], right[row]));
    }
  }
  return flagVector(count, out, valid);
}

/** Flags the texts that are among some strings. Those that lie as bytes are not decoded. */
export function textSet(machine: Machine, strings: readonly string[]): EntryCache {
  const set = new Set(strings);
  let index: TextIndex | undefined;
  return new EntryCache(machine, 1, (page, start, end, out) => {
    const { values } = page;
    const count = end - start;
    if (values !== null) {
      const { bytes } = machine;
      for (let i = 0; i < count; i++) bytes[out + i] = Number(set.has(values[start + i] as string));
      return;
    }
    if (index === undefined) {
      index = new TextIndex(machine, flatPlan);
      index.write(new Page(strings), 0, strings.length, machine.take(strings.length * 4), true);
    }
    const ids = machine.take(count * 4);
    index.write(page, start, end, ids, false);
    machine.copy(out, presentRows(machine, ids, count), count);
  });
}

/** The values of `isIn`, if they are no strings. */
export class ValueSet {
  private readonly index: VectorIndex;

  constructor(
    private readonly machine: Machine,
    values: readonly unknown[],
    kind: Kind,
  ) {
    this.index = new VectorIndex(machine, [flatPlan], false);
    const outlook = { rows: values.length, areDistinct: true };
    const mark = machine.mark();
    const add = (start: number, end: number): void => {
      this.index.add([vectorOf(machine, values.slice(start, end), kindFor(kind, values))], ALL, outlook);
      machine.release(mark);
    };
    cut(values.length, add);
  }

  test(vector: Vector): Vector {
    const { count, valid } = vector;
    return flagVector(count, presentRows(this.machine, this.index.find([vector]), count), valid);
  }
}

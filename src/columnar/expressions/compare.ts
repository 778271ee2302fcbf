import { defaultPlan } from '../../comparers/equality.js';
import { ColumnTable } from '../keys/column-table.js';
import { keyBlocks } from '../keys/key-table.js';
import type { Registers } from '../machine/machine.js';
import { AT_MOST, BLOCK_ROWS, EQUAL, LESS, UNEQUAL } from '../machine/protocol.js';
import type { Space } from '../machine/space.js';
import { bothValid, exactFloats, flagVector, nullVector, type Vector, valuesOf } from '../machine/vector.js';
import type { Comparison } from '../plan/plan.js';
import { ArrayChunk } from '../storage/chunk.js';
import { ChunkedColumn } from '../storage/column.js';
import { compareValues } from '../storage/values.js';

const STEPS: Record<Comparison, number> = { eq: EQUAL, ne: UNEQUAL, lt: LESS, le: AT_MOST, gt: LESS, ge: AT_MOST };

/** Whether a comparison holds for two values that are not null. As in JavaScript, `NaN` passes only `ne`. */
export function holds(comparison: Comparison, a: unknown, b: unknown): boolean {
  const order = comparison === 'gt' || comparison === 'ge' ? compareValues(b, a) : compareValues(a, b);
  const step = STEPS[comparison];
  return step === EQUAL ? order === 0 : step === UNEQUAL ? order !== 0 : step === LESS ? order < 0 : order <= 0;
}

export function compare(registers: Registers, comparison: Comparison, a: Vector, b: Vector): Vector {
  const { machine } = registers;
  const { count } = a;
  if (a.kind === 'null' || b.kind === 'null') return nullVector(machine, count);
  const out = registers.take();
  const valid = bothValid(registers, a.valid, b.valid, count);
  const [x, y] = (comparison === 'gt' || comparison === 'ge' ? [b, a] : [a, b]).map((vector) =>
    a.lane === b.lane ? vector : exactFloats(registers, vector),
  );
  if (x !== null && y !== null && (x.lane !== 'codes' || x.kind === 'boolean')) {
    const step = x.lane === 'floats' ? 'compareFloats' : x.lane === 'longs' ? 'compareLongs' : 'compareInts';
    machine.steps[step](STEPS[comparison], out, x.data, y.data, count);
  } else {
    const [left, right] = [valuesOf(machine, a), valuesOf(machine, b)];
    const flags = machine.intsAt(out, count);
    for (let row = 0; row < count; row++) {
      flags[row] = Number(left[row] !== null && right[row] !== null && holds(comparison, left[row], right[row]));
    }
  }
  return flagVector(count, out, valid);
}

/** The values of `isIn`, in a table of keys. */
export class ValueSet {
  private readonly table: ColumnTable;

  constructor(space: Space, registers: Registers, values: readonly unknown[]) {
    const { length } = values;
    const { used } = registers;
    const blockAt = keyBlocks([new ChunkedColumn([new ArrayChunk(values)])]);
    this.table = new ColumnTable(space, { plan: defaultPlan, nullsMatch: false, keys: length, rows: length });
    for (let start = 0; start < length; start += BLOCK_ROWS, registers.used = used) {
      this.table.write(registers, blockAt(start, Math.min(BLOCK_ROWS, length - start))[0], true);
    }
  }

  test(registers: Registers, vector: Vector, wanted: boolean): Vector {
    const { steps, zeros } = registers.machine;
    const { count, valid } = vector;
    const ids = this.table.write(registers, vector, false);
    if (wanted) steps.compareInts(AT_MOST, ids, zeros, ids, count);
    else steps.compareInts(LESS, ids, ids, zeros, count);
    return flagVector(count, ids, valid);
  }
}

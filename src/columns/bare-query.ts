import { natureOf, type PlannedTerm } from '../columnar/expressions/term.js';
import type { PlanWriter } from '../columnar/plan/writer.js';
import { deliver } from '../columnar/run/deliver.js';
import { newArray, writeFloats, writeInts } from '../columnar/run/outputs.js';
import type { Work } from '../columnar/run/pipelines.js';
import type { PlanRun } from '../columnar/run/run.js';

// The column functions write their plans themselves, and get typed arrays back.

export type Output = Int32ArrayConstructor | Float64ArrayConstructor;

export const WHOLE_NUMBERS = /* @__PURE__ */ natureOf('number', { isWhole: true, isInt32: true });

export function tableIn(writer: PlanWriter, operator: string, length: number): number {
  return writer.node({ type: 'table', operator, inputs: [], length });
}

export function positionIn(writer: PlanWriter, table: number): PlannedTerm {
  return writer.column(table, 'the position', WHOLE_NUMBERS, []);
}

/** The result of a run, in arrays of these kinds. A null is -1 among ints, and `NaN` among floats. */
export function* arraysOf(run: PlanRun, kinds: readonly Output[]): Work<(Int32Array | Float64Array)[]> {
  let arrays: (Int32Array | Float64Array)[] = [];
  yield* deliver(run, 0, (length) => {
    arrays = kinds.map((Kind) => newArray<Int32Array | Float64Array>(Kind, length));
    return (vectors, at) => {
      for (const [i, array] of arrays.entries()) {
        if (array instanceof Int32Array) writeInts(run.machine, vectors[i], array, at);
        else writeFloats(run.machine, vectors[i], array, at);
      }
    };
  });
  return arrays;
}

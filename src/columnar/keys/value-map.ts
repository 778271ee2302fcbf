import type { Machine } from '../machine/machine.js';
import { ALL } from '../machine/protocol.js';
import { fetchOrNull, HeldReader } from '../machine/readers.js';
import { valuesOf } from '../machine/transfer.js';
import { rowsOf, type Vector } from '../machine/vector.js';
import { VectorBuffer } from '../machine/vector-buffer.js';
import { toUserValues } from '../storage/values.js';
import { flatPlan } from './flat-equality.js';
import { VectorIndex } from './vector-index.js';

/** Runs a user's code once for each distinct value that is not null, when the first row has it, and keeps the results. */
export class ValueMap {
  private readonly index: VectorIndex;
  private readonly results: VectorBuffer;

  /** @param convert Gives a row for each of some values, which are as users see them. */
  constructor(
    private readonly machine: Machine,
    private readonly convert: (values: unknown[]) => Vector,
  ) {
    this.index = new VectorIndex(machine, [flatPlan], false);
    this.results = new VectorBuffer(machine);
  }

  /** A row that is not `live` gets a null. `rows` is a guess at how many will come in all. */
  of(vector: Vector, live: number, rows: number): Vector {
    const { machine, index, results } = this;
    const known = index.count;
    const ids = index.add([vector], live, { rows, areDistinct: false });
    if (index.count > known) {
      const values = valuesOf(machine, rowsOf(machine, vector, index.fresh, index.count - known));
      results.append(this.convert(toUserValues(values, vector.form.kind)), index.count * 2);
    }
    if (live === ALL && vector.valid === ALL) return rowsOf(machine, results.vector, ids, vector.count);
    return fetchOrNull(machine, new HeldReader(machine, results.vector), index.count, ids, vector.count);
  }
}

import { exactFloats, exactLongs } from '../machine/convert.js';
import type { Machine } from '../machine/machine.js';
import { vectorOf } from '../machine/transfer.js';
import { nullVector, rowsOf, type Vector } from '../machine/vector.js';
import { VectorBuffer } from '../machine/vector-buffer.js';
import type { Kind } from '../storage/form.js';

/** One value in every row, in the lane that arithmetic takes. It fills its memory once. */
export class Constant {
  private readonly buffer: VectorBuffer;

  constructor(
    private readonly machine: Machine,
    private readonly value: unknown,
    private readonly kind: Kind,
  ) {
    this.buffer = new VectorBuffer(machine);
  }

  vector(count: number): Vector {
    const { machine, buffer, kind } = this;
    if (kind === 'null') return nullVector(machine, count);
    const lacking = count - buffer.vector.count;
    if (lacking > 0) {
      const one = buffer.vector.count > 0 ? buffer.vector : this.first();
      buffer.append(rowsOf(machine, one, machine.zeros(lacking * 4), lacking), count);
    }
    return buffer.vector.slice(0, count);
  }

  private first(): Vector {
    const { machine, kind } = this;
    const one = vectorOf(machine, [this.value], kind);
    if (kind === 'number' || kind === 'date') return exactFloats(machine, one) ?? one;
    return (kind === 'bigint' || kind === 'decimal' ? exactLongs(machine, one) : null) ?? one;
  }
}

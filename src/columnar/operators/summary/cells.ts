import type { Aggregate } from '../../../engine/aggregates/aggregate.js';
import { BLOCK_SIZE } from '../../../engine/block-size.js';
import { GROUPS, NUMBERS, withNumbers } from '../../../engine/loops/numbers.js';
import type { Machine } from '../../machine/machine.js';
import type { AggregateStep } from '../../machine/steps.js';

// The commonest aggregates, as cells in a machine's memory. A null has the id `ABSENT` and any number, and falls into a
// cell before that of group 0, which nobody reads. So it takes no branch.
//
//   addCounts           | an int32 |
//   addSums, addTotal   | a float |
//   addLongs            | an integer of 128 bits |
//   addMaxima           | a float, which starts as NaN: the smallest number |
//   addMinima           | a float, in which a NaN stays | 1 once the group has had a value |

const WIDTHS: Record<AggregateStep, number> = {
  addCounts: 4,
  addSums: 8,
  addTotal: 8,
  addLongs: 16,
  addMaxima: 8,
  addMinima: 16,
};

export class Cells {
  private readonly width: number;
  private address = 0;
  private bytes = 0;

  constructor(
    private readonly machine: Machine,
    private readonly step: AggregateStep,
  ) {
    this.width = WIDTHS[step];
  }

  /** Makes room for this many groups. */
  start(groups: number): void {
    const { machine, step, bytes: known } = this;
    const bytes = (groups + 1) * this.width;
    if (bytes <= known) return;
    const address = machine.lengthen(this.address, known, bytes);
    if (step === 'addMaxima' || step === 'addMinima') {
      machine.floats.fill(Number.NaN, (address + known) / 8, (address + bytes) / 8);
    }
    this.address = address;
    this.bytes = bytes;
  }

  /** Takes registers of groups, and of their floats or longs. */
  update(ids: number, values: number, count: number, step = this.step): void {
    this.machine.steps[step](this.address + this.width, ids, values, count);
  }

  /** For sums: also updates other cells, with other floats. */
  updateWith(other: Cells, ids: number, values: number, otherValues: number, count: number): void {
    this.machine.steps.addPairs(ids, count, this.address + 8, values, other.address + 8, otherValues);
  }

  /** The cells of the first groups, for counts and for longs. */
  words(groups: number): Int32Array {
    const start = (this.address + this.width) / 4;
    return this.machine.words.slice(start, start + (groups * this.width) / 4);
  }

  floats(groups: number): Float64Array {
    const { floats } = this.machine;
    const start = (this.address + this.width) / 8;
    return this.width === 8 ? floats.slice(start, start + groups) : tabulate(groups, (id) => floats[start + id * 2]);
  }
}

/** `Cells.update` for the aggregates that rows use. */
export function feed(machine: Machine, aggregate: Aggregate, ids: number, values: number, count: number): void {
  const { words, floats } = machine;
  withNumbers(() => {
    for (let from = 0; from < count; from += BLOCK_SIZE) {
      const size = Math.min(BLOCK_SIZE, count - from);
      aggregate.updateNumbers(0, sendPresent(words, (ids >>> 2) + from, floats, (values >>> 3) + from, size));
    }
  });
}

function sendPresent(words: Int32Array, ids: number, floats: Float64Array, values: number, size: number): number {
  let count = 0;
  for (let row = 0; row < size; row++) {
    GROUPS[count] = words[ids + row];
    NUMBERS[count] = floats[values + row];
    count += ~words[ids + row] >>> 31;
  }
  return count;
}

/** A typed array has `NaN` where rows have `null`. */
export function tabulate(groups: number, valueOfGroup: (id: number) => unknown): Float64Array {
  const result = new Float64Array(groups);
  for (let id = 0; id < groups; id++) result[id] = (valueOfGroup(id) as number | null) ?? Number.NaN;
  return result;
}

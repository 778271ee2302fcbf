import type { Machine } from '../../machine/machine.js';
import { MAX_FLOAT_SUMS, MAX_INT_SUMS } from '../../machine/protocol.js';
import type { Grouped } from './tally.js';

/** With so few groups each addition waits for the last, so those of several sums are made in one pass, and overlap. */
const FEW_GROUPS = 32;

/** What waits to be added to the groups of one block. */
export class SumQueue {
  /** The cells of each sum, and then its values. */
  readonly floats: number[] = [];
  readonly ints: number[] = [];
  /** The cells that count the rows, or 0. */
  counts = 0;

  constructor(private readonly machine: Machine) {}

  flush({ ids, count, groups }: Grouped): void {
    const { machine, floats, ints } = this;
    const isFew = groups <= FEW_GROUPS;
    for (; floats.length + ints.length > 0; this.counts = isFew ? 0 : this.counts) {
      const list = machine.take((MAX_FLOAT_SUMS + MAX_INT_SUMS) * 8);
      const floatSums = this.move(floats, list, isFew ? MAX_FLOAT_SUMS : 1);
      const intSums = this.move(ints, list + floatSums * 8, isFew ? MAX_INT_SUMS : 1 - floatSums);
      machine.steps.addSums(ids, count, isFew ? this.counts : 0, list, floatSums, intSums);
    }
    if (this.counts !== 0) machine.steps.addCounts(this.counts, ids, count);
    this.counts = 0;
  }

  /** Takes up to `most` sums off the queue, and says how many. */
  private move(sums: number[], list: number, most: number): number {
    const size = Math.min(sums.length / 2, most);
    for (let i = size * 2 - 1; i >= 0; i--) this.machine.words[(list >>> 2) + i] = sums.pop()!;
    return size;
  }
}

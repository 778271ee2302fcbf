import type { Instance } from '../instances.js';

// The kernel's form of the commonest aggregates, whose loops are in assembly/columns/aggregates.ts. A null has the id
// `ABSENT` and any number, so the group `id` has the cell `id + 1`, and nulls fall into one that nobody reads, without
// a branch. `NaN` is the smallest number, and so what a maximum starts with. In a minimum it stays once it has come, so
// there a second cell says whether the group has had a value.

const LAYOUTS = {
  count: { loop: 'addCounts', Cells: Int32Array, width: 1, initial: 0 },
  sum: { loop: 'addSums', Cells: Float64Array, width: 1, initial: 0 },
  max: { loop: 'addMaxima', Cells: Float64Array, width: 1, initial: Number.NaN },
  min: { loop: 'addMinima', Cells: Float64Array, width: 2, initial: Number.NaN },
} as const;

export type KernelKind = keyof typeof LAYOUTS;

export class KernelCells {
  private readonly layout: (typeof LAYOUTS)[KernelKind];
  private address = 0;
  private length = 0;

  constructor(
    private readonly instance: Instance,
    kind: KernelKind,
  ) {
    this.layout = LAYOUTS[kind];
  }

  start(groups: number): void {
    const { Cells, width, initial } = this.layout;
    const { address: old, length: known } = this;
    const length = (groups + 1) * width;
    if (length <= known) return;
    this.address = this.instance.exports.allocate(length * Cells.BYTES_PER_ELEMENT);
    this.length = length;
    this.instance.memory.bytes.copyWithin(this.address, old, old + known * Cells.BYTES_PER_ELEMENT);
    if (initial !== 0) this.view().fill(initial, known);
  }

  /** Takes the block that was sent to the instance. */
  update(rows: number): void {
    this.instance.exports[this.layout.loop](this.address, rows);
  }

  finish(groups: number): Int32Array | Float64Array {
    const cells = this.view();
    return this.layout.width === 1 ? cells.slice(1, groups + 1) : tabulate(groups, (id) => cells[(id + 1) * 2]);
  }

  private view(): Int32Array | Float64Array {
    return new this.layout.Cells(this.instance.memory.bytes.buffer as ArrayBuffer, this.address, this.length);
  }
}

/** A column has `NaN` where rows have `null`. */
export function tabulate(groups: number, valueOfGroup: (id: number) => unknown): Float64Array {
  const result = new Float64Array(groups);
  for (let id = 0; id < groups; id++) result[id] = (valueOfGroup(id) as number | null) ?? Number.NaN;
  return result;
}

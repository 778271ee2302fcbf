import { Threshold } from '../../columnar/expressions/threshold.js';
import { ALL, AND_NOT } from '../../columnar/machine/protocol.js';
import { HeldReader, ReorderedReader } from '../../columnar/machine/readers.js';
import { combined, intVector, rowsWhere, spelledOut, trueRows, type Vector } from '../../columnar/machine/vector.js';
import { VectorBuffer } from '../../columnar/machine/vector-buffer.js';
import type { Workspace } from '../../columnar/operators/block.js';
import { sortedPositions } from '../../columnar/operators/sort.js';
import type { OrderNode } from '../../columnar/plan/plan.js';
import type { Prepared, Work } from '../../columnar/run/pipelines.js';
import type { Ordering } from '../../engine/sort/level.js';
import type { Brief, Span } from '../task.js';

const BLOCK_ROWS = 2 ** 14;

/** A sort in pieces, each of the rows whose first key lies between two bounds. So the pieces need no merging. */
export class SortBrief implements Brief<Vector[]> {
  /** @param bounds Ascending values of the first key, none of them null or `NaN`. */
  constructor(
    private readonly node: OrderNode,
    private readonly keys: readonly Vector[],
    readonly bounds: readonly unknown[],
  ) {}

  open(workspace: Prepared): Span<Vector[]> {
    return new SortSpan(workspace, this);
  }

  /** The positions of a piece's rows, in order. */
  *sort(workspace: Workspace, piece: number): Work<Vector> {
    const { machine, externals } = workspace;
    const { node, keys, bounds } = this;
    const [first] = keys;
    const place = (externals[node.levels[0].ordering] as Ordering).descending ? bounds.length - piece : piece;
    // Null and NaN reach no bound, and so are in the piece of the smallest keys.
    const [lower, upper] = [place - 1, place].map((i) =>
      i in bounds ? new Threshold(machine, 'ge', bounds[i], first.form.kind) : null,
    );
    const rows = new VectorBuffer(machine);
    const mark = machine.mark();
    for (let start = 0; start < first.count; start += BLOCK_ROWS, machine.release(mark)) {
      const block = first.slice(start, Math.min(BLOCK_ROWS, first.count - start));
      const { count } = block;
      const above = lower === null ? spelledOut(machine, ALL, count) : trueRows(machine, lower.test(block));
      const flags =
        upper === null ? above : combined(machine, AND_NOT, above, trueRows(machine, upper.test(block)), count);
      const found = machine.steps.countFlags(flags, count);
      const listed = rowsWhere(machine, flags, count, found);
      machine.steps.widen(listed, listed, 4, start, found);
      rows.append(intVector(found, listed), (first.count * 1.25) / (bounds.length + 1));
      yield;
    }
    const { count, data } = rows.vector;
    const positions = new HeldReader(machine, rows.vector);
    const readers = keys.map((key) => new ReorderedReader(new HeldReader(machine, key), positions));
    const order = sortedPositions(workspace, node, readers, count);
    machine.steps.gather(4, order.data, data, order.data, count);
    return order;
  }
}

class SortSpan implements Span<Vector[]> {
  private readonly pieces: Vector[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly brief: SortBrief,
  ) {}

  *run(piece: number): Work {
    this.pieces.push(yield* this.brief.sort(this.workspace, piece));
  }

  part(): Vector[] {
    return this.pieces;
  }
}

import { defaultPlan } from '../../../comparers/equality.js';
import type { PlannedTerm } from '../../expressions/term.js';
import { VectorIndex } from '../../keys/vector-index.js';
import { ALL } from '../../machine/protocol.js';
import type { Vector } from '../../machine/vector.js';
import type { Workspace } from '../block.js';
import { RowSink } from '../sink.js';

/** Is done as soon as two rows have the same terms. */
export class RepeatSink extends RowSink {
  override rowBytes = 0;
  isDone = false;
  private readonly index: VectorIndex;

  constructor(workspace: Workspace, terms: readonly PlannedTerm[]) {
    super(workspace, terms);
    this.index = new VectorIndex(
      workspace.machine,
      terms.map(() => defaultPlan),
      true,
    );
  }

  protected add(vectors: readonly Vector[], count: number, expected: number): void {
    this.index.add(vectors, ALL, { rows: expected, areDistinct: this.rows > 0 });
    this.isDone ||= this.index.count < this.rows + count;
  }
}
